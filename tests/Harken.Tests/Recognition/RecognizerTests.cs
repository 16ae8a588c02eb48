using System.Text;
using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Tests.Recognition;

public class RecognizerTests
{
    private static readonly (string, double)[] Script = [("walking", 15), ("sitting", 15), ("running", 15)];
    private static readonly RecordingSource Day = Models.Simulator.Perform(100, Script);

    [Theory]
    [InlineData("fast", 1)]
    [InlineData("fast", 700)]
    [InlineData("butterworth/fast/mahalanobis-gate/hmm-smoothing:lag=100", 37)]
    public void A_stream_gives_exactly_what_a_file_does_however_it_is_chunked(string recipe, int chunk)
    {
        var model = Recipe.Parse(recipe).Fit(Models.People);
        var stream = model.OpenStream([.. Day.Tracks.Select(track => track.Sensor)]);
        List<RecognizedActivity> live = [];

        foreach (var block in Day.ReadBlocks())
        {
            for (int first = 0; first < block.Count; first += chunk)
                live.AddRange(stream.Push(block.Slice(first, Math.Min(chunk, block.Count - first))));
        }

        live.AddRange(stream.Flush());
        Assert.True(live.Count > 25);
        Assert.Equal(model.Predict(Day), live);
    }

    [Theory]
    [InlineData("fast")]
    [InlineData("auto/mahalanobis-gate/hmm-smoothing")]
    public void A_running_stream_allocates_nothing(string recipe)
    {
        var stream = Recipe.Parse(recipe).Fit(Models.People).OpenStream();
        SampleBlock[] blocks = [.. Recording.Read(Day).AsSource().ReadBlocks()];
        int windows = 0;
        long Push(int from, int to)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int at = from; at < to; at += 25)
            {
                foreach (var block in blocks)
                    windows += stream.Push(block.Slice(at, 25)).Length;
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Push(0, 900);

        // A collection caused by another test may empty the shared pool once, but not in every round.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(round => Push(900 + (300 * round), 1200 + (300 * round))));
        Assert.True(windows > 25);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(197.3)]
    public void A_recording_with_another_rate_and_order_of_sensors_and_axes_just_works(double rateHz)
    {
        var source = (Models.Simulator with { RateHz = rateHz }).Perform(100, Script);
        Sensor Reversed(Sensor sensor) => new(sensor.Kind, "", ["Z", "Y", "X"]);
        var shuffled = new RecordingSource("r", [.. source.Tracks.Reverse().Select(track => track with { Sensor = Reversed(track.Sensor) })], () =>
            source.ReadBlocks()
                .Select(block => new SampleBlock(Reversed(block.Sensor), block.Times, block.Values.ToArray().Chunk(3).SelectMany(Enumerable.Reverse).ToArray())));

        RecognizedActivity[] windows = [.. Models.Fast.Predict(shuffled)];

        Assert.Equal(Models.Fast.Predict(source), windows);
        Assert.True(windows.Zip(Models.Fast.Predict(Day)).Count(pair => pair.First.Label == pair.Second.Label) > 0.85 * windows.Length);
    }

    [Fact]
    public void A_recording_that_lacks_a_sensor_is_told_which()
    {
        var source = (Models.Simulator with { Sensors = [SensorKind.Accelerometer] }).Perform(100, Script);

        Assert.Contains("lacks pocket_gyro", Assert.Throws<HarkenException>(() => Models.Fast.Predict(source)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Auto_learns_from_fifty_windows_of_one_person()
    {
        string[] activities = ["walking", "sitting", "running"];
        var few = Dataset.FromSources("few", [Models.Simulator.Perform(100, [.. activities.Select(activity => (activity, 27.0))])]);

        var model = Recipe.Auto.Fit(few);

        Assert.InRange(model.Parts.TrainingWindows, 45, 55);
        Assert.All(
            Day.Annotations, span => Assert.All(model.Predict(Day).Where(w => w.Start >= span.Start && w.End <= span.End), w => Assert.Equal(span.Label, w.Label)));
    }

    [Fact]
    public void Windows_merge_into_bouts_that_meet_mid_overlap_and_stop_at_gaps()
    {
        static RecognizedActivity At(long start, long end, string label, float confidence) => new(start * Clock.Second, end * Clock.Second, label, confidence);

        var bouts = Bouts.Merge([At(0, 4, "a", 1), At(2, 6, "a", 0.5f), At(4, 8, "b", 0.5f), At(20, 24, "b", 1)]);

        Assert.Equal([At(0, 5, "a", 0.75f), At(5, 8, "b", 0.5f), At(20, 24, "b", 1)], bouts);
    }

    [Fact]
    public void A_truncated_or_altered_file_is_refused()
    {
        byte[] file = Models.Bytes(Models.Fast);
        var random = new Rng(0);
        for (int i = 0; i < 40; i++)
        {
            byte[] altered = [.. file];
            altered[100 + random.Next(file.Length - 1000)] ^= (byte)(1 << random.Next(8));

            Assert.Contains("cut short", Assert.Throws<HarkenException>(() => Models.Load(file[..random.Next(file.Length)])).Message, StringComparison.Ordinal);
            Assert.Contains("damaged", Assert.Throws<HarkenException>(() => Models.Load(altered)).Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "format 2")]
    [InlineData("\"stage\": \"lda\"", "\"stage\": \"oracle\"", "stage 'oracle'")]
    public void A_file_from_a_newer_version_says_so(string old, string newer, string named)
    {
        var (manifest, arrays) = Models.Unpack(Models.Bytes(Models.Fast));
        byte[] file = Models.Pack(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(manifest).Replace(old, newer, StringComparison.Ordinal)), arrays);

        string message = Assert.Throws<HarkenException>(() => Models.Load(file)).Message;

        Assert.Contains(named, message, StringComparison.Ordinal);
        Assert.Contains("Update Harken", message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        using var folder = new TempFolder();
        string path = folder.Write("model.harken", "old");

        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("The disk is full.");
        }));

        Assert.Equal([path], Directory.GetFiles(folder.Path));
        Assert.Equal("old", File.ReadAllText(path));
    }
}
