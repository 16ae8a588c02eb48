using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>A sensor whose axes are neighbouring columns of a file, and the factor that gives Harken's unit.</summary>
internal sealed record SensorColumns(Sensor Sensor, int First, float Scale = 1);

/// <summary>Turns a table with a row per sample into a recording's channels.</summary>
internal sealed class ColumnMap(IReadOnlyList<SensorColumns> sensors, double rateHz)
{
    public SignalLayout Layout { get; } = new(sensors.Select(s => s.Sensor), rateHz);

    /// <summary>Just the sensors that <c>--channels</c> asks for, so that the others are never copied.</summary>
    public ColumnMap Select(string name, IReadOnlyList<string>? channels, ReadingNotes notes)
    {
        var chosen = CommonLayout.Choose(name, [(name, [.. sensors.Select(s => new SensorTrack(s.Sensor, rateHz))])], channels, notes);
        return new ColumnMap([.. chosen.Sensors.Select(sensor => sensors.First(s => s.Sensor == sensor))], rateHz);
    }

    /// <summary>The recording, with dropouts bridged; <paramref name="room"/> takes the samples if it has their shape.</summary>
    public Recording ToRecording(string name, Matrix table, Matrix room = default) => Recording.FromSamples(name, Layout, Channels(table, room));

    /// <summary>The samples as stored, dropouts included.</summary>
    public RecordingSource ToSource(string name, Matrix table) => new Recording(name, Layout, [new Run(0, Channels(table, default))]).AsSource();

    private Matrix Channels(Matrix table, Matrix room)
    {
        var samples = room.Columns == table.Rows && room.Rows == Layout.Channels.Count ? room : Matrix.Uninitialized(Layout.Channels.Count, table.Rows);
        for (int s = 0, channel = 0; s < sensors.Count;)
        {
            // Neighbours in the same unit move together.
            int first = sensors[s].First, count = 0;
            float scale = sensors[s].Scale;
            while (s < sensors.Count && sensors[s].First == first + count && sensors[s].Scale == scale)
                count += sensors[s++].Sensor.Axes.Count;
            var rows = samples.SliceRows(channel, count);
            table.SliceColumns(first, count).TransposeTo(rows);
            if (scale != 1)
                TensorPrimitives.Multiply(rows.Span, scale, rows.Span);
            channel += count;
        }

        return samples;
    }
}
