using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Harken.Numerics;

namespace Harken.Signals;

/// <summary>Evenly spaced samples with no gap.</summary>
/// <param name="Start">The time of the first, in nanoseconds.</param>
/// <param name="Samples">One row per channel.</param>
internal sealed record Run(long Start, Matrix Samples)
{
    public int Length => Samples.Columns;
}

/// <summary>A recording in memory: runs of evenly spaced samples, with its subject and labels. Immutable.</summary>
public sealed record Recording
{
    internal Recording(string name, SignalLayout layout, IReadOnlyList<Run> runs) => (Name, Layout, Runs) = (name, layout, runs);

    /// <summary>The file or folder, for messages.</summary>
    public string Name { get; init; }

    /// <summary>Its channels and rate.</summary>
    public SignalLayout Layout { get; internal init; }

    /// <summary>Who was recorded; empty if that is not known.</summary>
    public string Subject { get; init; } = "";

    /// <summary>What the times count from.</summary>
    public Clock Clock { get; init; } = Clock.Elapsed;

    /// <summary>Its labelled spans.</summary>
    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    internal IReadOnlyList<Run> Runs { get; init; }

    /// <summary>Dropouts of up to a second that were bridged.</summary>
    internal int Dropouts { get; init; }

    internal double Seconds => Runs.Sum(run => (long)run.Length) / Layout.RateHz;

    /// <summary>Gives the samples block by block, as a reader would.</summary>
    public RecordingSource AsSource() => new(Name, [.. Layout.Sensors.Select(s => new SensorTrack(s, Layout.RateHz))], () => Blocks(Layout, Runs))
    {
        Clock = Clock,
        Subject = Subject,
        Annotations = Annotations,
    };

    /// <summary>Reads and resamples a source; by default all its sensors, at the rate of the fastest.</summary>
    internal static Recording Read(RecordingSource source, SignalLayout? layout = null, IReadOnlyList<Sensor?>? binding = null)
    {
        Sensor[] offered = [.. source.Tracks.Select(track => track.Sensor)];
        layout ??= new SignalLayout(offered, source.Tracks.Max(track => track.RateHz));
        var collector = new Collector(layout.Channels.Count);
        var resampler = new Resampler(layout, binding ?? SensorBinding.Bind(layout.Sensors, offered, source.Name), collector);
        foreach (var block in source.ReadBlocks())
            resampler.Push(block);
        resampler.Flush();
        resampler.WarnOfDisorder(source);
        return new Recording(source.Name, layout, collector.Finish())
        {
            Clock = source.Clock,
            Subject = source.Subject,
            Annotations = source.Annotations,
            Dropouts = resampler.Dropouts,
        };
    }

    /// <summary>
    /// Wraps samples that are already even, one row per channel, without copying them. NaN marks a dropped sample; those are
    /// bridged or become gaps, exactly as in <see cref="Read"/>.
    /// </summary>
    internal static Recording FromSamples(string name, SignalLayout layout, Matrix samples, long start = 0)
    {
        var recording = new Recording(name, layout, samples.Columns == 0 ? [] : [new Run(start, samples)]);
        return NeedsRepair(layout, samples) ? Read(recording.AsSource(), layout) : recording;
    }

    private static bool NeedsRepair(SignalLayout layout, Matrix samples)
    {
        int channel = 0;
        foreach (var sensor in layout.Sensors)
        {
            if (sensor.Kind is SensorKind.Orientation or SensorKind.JointAngle)
                return true;
            var axes = samples.SliceRows(channel, sensor.Axes.Count);
            channel += axes.Rows;
            if (!(TensorPrimitives.SumOfMagnitudes(axes.Span) <= SensorQueue.LargestValue))
                return true;
            for (int i = 0; sensor.Kind == SensorKind.Accelerometer && axes.Rows == 3 && i < axes.Columns; i++)
            {
                if (axes[0, i] == 0 && axes[1, i] == 0 && axes[2, i] == 0)
                    return true;
            }
        }

        return false;
    }

    private static IEnumerable<SampleBlock> Blocks(SignalLayout layout, IReadOnlyList<Run> runs)
    {
        const int BlockLength = 4096;
        foreach (var run in runs)
        {
            for (int first = 0; first < run.Length; first += BlockLength)
            {
                long[] times = new long[Math.Min(BlockLength, run.Length - first)];
                for (int i = 0; i < times.Length; i++)
                    times[i] = run.Start + layout.Elapsed(first + i);
                int channel = 0;
                foreach (var sensor in layout.Sensors)
                {
                    float[] values = new float[times.Length * sensor.Axes.Count];
                    run.Samples.Block(channel, first, sensor.Axes.Count, times.Length).TransposeTo(new Matrix(values, times.Length, sensor.Axes.Count));
                    channel += sensor.Axes.Count;
                    yield return new SampleBlock(sensor, times, values);
                }
            }
        }
    }

    private sealed class Collector(int channels) : IFrameSink
    {
        private readonly List<Run> _runs = [];
        private readonly List<float> _frames = [];
        private long _start;

        public void BeginRun(long start)
        {
            Finish();
            _start = start;
        }

        public void Write(ReadOnlySpan<float> frame) => _frames.AddRange(frame);

        public List<Run> Finish()
        {
            if (_frames.Count > 0)
            {
                using var scratch = Matrix.Rent(_frames.Count / channels, channels, out var frames);
                CollectionsMarshal.AsSpan(_frames).CopyTo(frames.Span);
                _runs.Add(new Run(_start, frames.Transposed()));
            }

            _frames.Clear();
            return _runs;
        }
    }
}
