using Harken.IO.Writers;
using Harken.Signals;

namespace Harken.Cli.Output;

/// <summary>Writes evenly spaced samples as a table that every command reads back, with units in its header.</summary>
internal static class SampleFile
{
    /// <param name="path">The file.</param>
    /// <param name="layout">The channels and rate.</param>
    /// <param name="clock">How times are written.</param>
    /// <param name="start">The time of the first frame.</param>
    /// <param name="frames">A value per channel for each frame in turn.</param>
    public static void Write(string path, SignalLayout layout, Clock clock, long start, float[] frames) =>
        TableWriter.Write(path, Columns(layout, clock), rows => Rows(rows, layout, start, frames));

    public static TableColumn[] Columns(SignalLayout layout, Clock clock) =>
    [
        TableColumn.Time(clock.HasDate ? "time" : "time (s)", clock, decimals: layout.Elapsed(1) % 1_000_000 == 0 ? 3 : 6),
        .. layout.Sensors.SelectMany(sensor => sensor.Axes.Select((_, axis) => TableColumn.Single(sensor.ChannelName(axis) + (sensor.Unit.Length > 0 ? $" ({sensor.Unit})" : "")))),
    ];

    public static void Rows(TableWriter rows, SignalLayout layout, long start, float[] frames)
    {
        int width = layout.Channels.Count;
        for (int i = 0; i < frames.Length / width; i++)
            rows.Time(start + layout.Elapsed(i)).Numbers(frames.AsSpan(i * width, width));
    }
}
