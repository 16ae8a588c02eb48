using Harken.Signals;

namespace Harken.IO.Inspection;

/// <summary>Counts what one sensor stored and what looks wrong with it, in one pass and bounded memory.</summary>
internal sealed class SensorSurvey(SensorTrack track, bool withOutline)
{
    /// <summary>A plot gets between this many stretches and twice as many, each with its lowest and highest value.</summary>
    private const int Stretches = 1000;

    private readonly Extreme[] _lows = [.. track.Sensor.Axes.Select(_ => new Extreme(-1))];
    private readonly Extreme[] _highs = [.. track.Sensor.Axes.Select(_ => new Extreme(1))];
    private readonly List<(long Time, float[] Low, float[] High)> _outline = [];
    private readonly double _step = Clock.Second / Math.Max(track.RateHz, 1e-4);
    private long _stretchLength = withOutline ? 1 : long.MaxValue;
    private long _valid;
    private long _lastValid;
    private bool _wasDropped;

    public SensorTrack Track => track;

    public long Samples { get; private set; }

    /// <summary>The first sample as stored.</summary>
    public float[] First { get; private set; } = [];

    public long Start { get; private set; }

    public long End { get; private set; }

    /// <summary>Losses of up to a second, which are bridged.</summary>
    public long Dropouts { get; private set; }

    /// <summary>Longer ones, which no window spans.</summary>
    public long Gaps { get; private set; }

    public double GapSeconds { get; private set; }

    public (long Start, double Seconds) LongestGap { get; private set; }

    /// <summary>The axes that never change, although there are samples enough to expect it.</summary>
    public IEnumerable<string> DeadAxes => track.Sensor.Axes.Where((_, a) => Samples >= 32 && !(_highs[a].Value > _lows[a].Value));

    /// <summary>The axes that stay at their highest or lowest value for samples in a row, with that value and how often it occurs.</summary>
    public IEnumerable<(string Axis, float Value, long Count)> Clipping =>
        from a in Enumerable.Range(0, _lows.Length)
        from extreme in new[] { _lows[a], _highs[a] }
        where extreme.LongestRun >= 3 && extreme.Count >= 5 && Math.Abs(extreme.Value) >= SmallestRange
            && Math.Abs(extreme.Value) >= 0.9 * Math.Max(-_lows[a].Value, _highs[a].Value)
            && _highs[a].Value > _lows[a].Value
        select (track.Sensor.Axes[a], extreme.Value, extreme.Count);

    /// <summary>Just under the narrowest ranges that are sold: 2 g and 125 deg/s.</summary>
    private float SmallestRange => track.Sensor.Kind switch
    {
        SensorKind.Accelerometer => 1.9f * Sensor.StandardGravity,
        SensorKind.Gyroscope => 2.1f,
        _ => float.PositiveInfinity,
    };

    public static SensorSurvey[] Of(RecordingSource source, bool withOutline)
    {
        var surveys = source.Tracks.ToDictionary(track => track.Sensor, track => new SensorSurvey(track, withOutline));
        foreach (var block in source.ReadBlocks())
            surveys.GetValueOrDefault(block.Sensor)?.Add(block);
        return [.. source.Tracks.Select(track => surveys[track.Sensor])];
    }

    /// <summary>An axis over time, thinned so that its peaks remain. NaN marks a gap.</summary>
    public IEnumerable<(long Time, float Value)> Outline(int axis)
    {
        long previous = Start;
        foreach (var (time, low, high) in _outline)
        {
            if (time - previous > Clock.Second + (2 * _stretchLength * _step))
                yield return (previous, float.NaN);
            yield return (previous = time, low[axis]);
            if (high[axis] > low[axis])
                yield return (time, high[axis]);
        }
    }

    private void Add(SampleBlock block)
    {
        var times = block.Times.Span;
        int axes = _lows.Length;
        if (Samples == 0 && block.Count > 0)
            (First, Start) = (block.Values.Span[..axes].ToArray(), times[0]);
        for (int i = 0; i < times.Length; i++)
        {
            var sample = block.Values.Span.Slice(i * axes, axes);
            (Samples, End) = (Samples + 1, times[i]);
            if (SensorQueue.IsDropped(track.Sensor.Kind, sample))
            {
                _wasDropped = true;
                continue;
            }

            Follow(times[i]);
            if (_valid++ % _stretchLength == 0)
                BeginStretch(times[i], sample);
            var (_, low, high) = _outline[^1];
            for (int a = 0; a < axes; a++)
            {
                (low[a], high[a]) = (Math.Min(low[a], sample[a]), Math.Max(high[a], sample[a]));
                _lows[a].See(sample[a]);
                _highs[a].See(sample[a]);
            }
        }
    }

    private void Follow(long time)
    {
        long since = time - (_valid == 0 ? Start : _lastValid);
        if (since > Clock.Second + (1.25 * _step))
        {
            (Gaps, GapSeconds) = (Gaps + 1, GapSeconds + Clock.Seconds(since));
            if (Clock.Seconds(since) > LongestGap.Seconds)
                LongestGap = (time - since, Clock.Seconds(since));
        }
        else if (_wasDropped || since > 4 * _step)
        {
            Dropouts++;
        }

        (_lastValid, _wasDropped) = (time, false);
    }

    private void BeginStretch(long time, ReadOnlySpan<float> sample)
    {
        if (_outline.Count == 2 * Stretches)
        {
            for (int i = 0; i < Stretches; i++)
            {
                var (first, second) = (_outline[2 * i], _outline[(2 * i) + 1]);
                _outline[i] = (first.Time, [.. first.Low.Zip(second.Low, Math.Min)], [.. first.High.Zip(second.High, Math.Max)]);
            }

            _outline.RemoveRange(Stretches, Stretches);
            _stretchLength *= 2;
        }

        _outline.Add((time, sample.ToArray(), sample.ToArray()));
    }

    private sealed class Extreme(int direction)
    {
        private int _run;

        public float Value { get; private set; } = direction * float.NegativeInfinity;

        public long Count { get; private set; }

        public int LongestRun { get; private set; }

        public void See(float value)
        {
            if (direction * value > direction * Value)
                (Value, Count, LongestRun, _run) = (value, 0, 0, 0);
            _run = value == Value ? _run + 1 : 0;
            if (_run > 0)
                (Count, LongestRun) = (Count + 1, Math.Max(LongestRun, _run));
        }
    }
}
