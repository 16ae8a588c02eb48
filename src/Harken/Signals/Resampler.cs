using System.Numerics.Tensors;

namespace Harken.Signals;

/// <summary>
/// Turns sensors that each have their own irregular times into runs of evenly spaced frames. A run lasts while every sensor
/// has data. A frame is written only once nothing still to come can change it, so the frames are the same however the
/// samples are chunked or the sensors interleaved.
/// </summary>
internal sealed class Resampler
{
    private readonly SignalLayout _layout;
    private readonly IFrameSink _sink;
    private readonly SensorQueue[] _queues;
    private readonly Sensor[] _sensors;
    private readonly int[] _firstChannels;
    private readonly float[] _frame;
    private readonly long _slack;
    private RateConverter[]? _converters;
    private long _runStart;
    private long _nextFrame;

    /// <param name="layout">The frames to write.</param>
    /// <param name="sources">For each of its sensors, the one whose blocks feed it; null leaves its channels at zero.</param>
    /// <param name="sink">Takes the frames.</param>
    public Resampler(SignalLayout layout, IReadOnlyList<Sensor?> sources, IFrameSink sink)
    {
        (_layout, _sink, _slack) = (layout, sink, layout.Elapsed(1) / 4);
        int[] fed = [.. Enumerable.Range(0, sources.Count).Where(i => sources[i] is not null)];
        ArgumentOutOfRangeException.ThrowIfZero(fed.Length, nameof(sources));
        _sensors = [.. fed.Select(i => layout.Sensors[i])];
        _queues = [.. fed.Select(i => new SensorQueue(layout.Sensors[i], sources[i]!, layout.Elapsed(1)))];
        _firstChannels = [.. _sensors.Select(layout.FirstChannel)];
        _frame = new float[layout.Channels.Count];
    }

    /// <summary>Bridged dropouts of the sensor that had most.</summary>
    public int Dropouts => _queues.Max(queue => queue.Dropouts);

    /// <summary>Samples left out because their time was no later than one before, of the sensor that had most.</summary>
    public long Disordered => _queues.Max(queue => queue.Disordered);

    /// <summary>Takes a block; one of a sensor that is not needed is ignored.</summary>
    public void Push(SampleBlock block)
    {
        if (block.Values.Length != block.Count * block.Sensor.Axes.Count)
            throw new ArgumentException(
                $"{block.Count} samples of {block.Sensor} need {block.Count * block.Sensor.Axes.Count} values, not {block.Values.Length}.", nameof(block));
        foreach (var queue in _queues)
        {
            if (queue.Source == block.Sensor)
                queue.Push(block.Times.Span, block.Values.Span);
        }

        Drain();
    }

    /// <summary>Writes the frames still held back. Later samples start a new run.</summary>
    public void Flush()
    {
        foreach (var queue in _queues)
            queue.Close();
        Drain();
        foreach (var queue in _queues)
            queue.Stretches.Clear();
    }

    public void WarnOfDisorder(RecordingSource source)
    {
        if (Disordered > 0)
            source.Notes.Warn($"{source.Name}: {Disordered} samples were left out because their time was no later than an earlier one's.");
    }

    private void Drain()
    {
        while ((_converters is not null || TryBeginRun()) && WriteFrames(_converters!))
            _converters = null;
    }

    private bool TryBeginRun()
    {
        long start;
        do
        {
            start = long.MinValue;
            foreach (var queue in _queues)
            {
                if (!queue.Stretches.TryPeek(out var stretch))
                    return false;
                start = Math.Max(start, stretch.Start);
            }
        }
        while (DropFirstEndedBefore(start));

        foreach (var queue in _queues)
        {
            // A second of samples tells each sensor's rate.
            if (queue.Stretches.Peek() is { IsClosed: false } open && (open.IsWaiting || open.End < start + Clock.Second))
                return false;
        }

        _converters = new RateConverter[_queues.Length];
        for (int q = 0; q < _queues.Length; q++)
            _converters[q] = new RateConverter(_sensors[q].Axes.Count, start, _queues[q].Stretches.Peek().RateAfter(start), _layout.RateHz);
        (_runStart, _nextFrame) = (start, 0);
        _sink.BeginRun(start);
        return true;
    }

    /// <summary>Writes what can be written, and tells whether the run has ended.</summary>
    private bool WriteFrames(RateConverter[] converters)
    {
        for (; ; _nextFrame++)
        {
            long time = _runStart + _layout.Elapsed(_nextFrame);
            if (DropFirstEndedBefore(time))
                return true;
            for (int q = 0; q < _queues.Length; q++)
            {
                if (_queues[q].Stretches.Peek() is { IsClosed: false } open && open.End < converters[q].Reach(_nextFrame))
                    return false;
            }

            for (int q = 0; q < _queues.Length; q++)
            {
                var values = _frame.AsSpan(_firstChannels[q], _sensors[q].Axes.Count);
                converters[q].Read(_queues[q].Stretches.Peek(), _nextFrame, values);
                if (_sensors[q].Kind == SensorKind.Orientation && TensorPrimitives.Norm(values) is > 0 and float norm)
                    TensorPrimitives.Divide(values, norm, values);
            }

            _sink.Write(_frame);
        }
    }

    private bool DropFirstEndedBefore(long time)
    {
        foreach (var queue in _queues)
        {
            if (queue.Stretches.Peek() is { IsClosed: true } closed && closed.End + _slack < time)
            {
                queue.Stretches.Dequeue();
                return true;
            }
        }

        return false;
    }
}
