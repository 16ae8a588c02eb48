using System.Globalization;
using Harken.Signals;

namespace Harken.IO.Tests.Tables;

/// <summary>All samples of one sensor, as a reader gave them.</summary>
internal sealed record Samples(double RateHz, long[] Times, float[] Values)
{
    public int Count => Times.Length;

    public double[] Seconds => [.. Times.Select(time => Math.Round(Clock.Seconds(time - Times[0]), 6))];

    public void StartsWith(params double[] expected) =>
        Assert.All(expected.Zip(Values), pair => Assert.Equal(pair.First, pair.Second, 2e-3));
}

/// <summary>Writes small recordings and reads them back.</summary>
internal static class Reading
{
    public const double G = 9.80665;

    public const string Header = "time (s),acc_x (m/s^2),acc_y (m/s^2),acc_z (m/s^2)";

    /// <summary>A line for each index, with the header above.</summary>
    public static string Lines(string header, int count, Func<int, FormattableString> line) =>
        (header.Length > 0 ? header + "\n" : "") + string.Concat(Enumerable.Range(0, count).Select(i => line(i).ToString(CultureInfo.InvariantCulture) + "\n"));

    /// <summary>Three cells that wobble about gravity, starting from (0, -0.05, 1) times <paramref name="gravity"/>.</summary>
    public static string Wobble(int i, double gravity = 10, string format = "0.000") => string.Join(
        ',', new[] { 0.1 * Math.Sin(i / 3.0), -0.05 * Math.Cos(i / 2.0), 1 + (0.02 * Math.Sin(i / 5.0)) }.Select(v => ((gravity * v) + 0.0).ToString(format, CultureInfo.InvariantCulture)));

    /// <summary>A plain recording at 50 Hz.</summary>
    public static string Clean(int count = 120) => Lines(Header, count, i => $"{i / 50.0:0.00},{Wobble(i)}");

    public static RecordingSource Open(this TempFolder folder, string text, ReadOptions? options = null, string name = "data.csv") =>
        RecordingSource.Open(folder.Write(name, text), options);

    public static string Refusal(this TempFolder folder, string text, ReadOptions? options = null) =>
        Assert.ThrowsAny<HarkenException>(() => folder.Open(text, options).ReadBlocks().Count()).Message;

    public static Samples Of(this RecordingSource source, string sensor = "acc")
    {
        var track = Assert.Single(source.Tracks, track => track.Sensor.Name == sensor);
        List<long> times = [];
        List<float> values = [];
        foreach (var block in source.ReadBlocks().Where(block => block.Sensor.Equals(track.Sensor)))
        {
            times.AddRange(block.Times.Span);
            values.AddRange(block.Values.Span);
        }

        return new Samples(track.RateHz, [.. times], [.. values]);
    }

    public static string[] Sensors(this RecordingSource source) => [.. source.Tracks.Select(track => track.Sensor.Name)];

    public static string Start(this RecordingSource source) => source.Clock.Format(source.Of(source.Tracks[0].Sensor.Name).Times[0]);

    public static void Warns(this ReadingNotes notes, string part) => Assert.Contains(notes.Warnings, text => text.Contains(part, StringComparison.Ordinal));

    public static void Assumes(this ReadingNotes notes, string part) => Assert.Contains(notes.Assumptions, text => text.Contains(part, StringComparison.Ordinal));
}
