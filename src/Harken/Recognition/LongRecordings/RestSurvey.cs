using System.Numerics;
using System.Runtime.InteropServices;
using Harken.Signals;

namespace Harken.Recognition;

/// <summary>
/// Finds when one accelerometer was at rest: for ten seconds, which gives a posture to calibrate on (van Hees et al. 2014), and
/// for an hour, which means that it was not worn (van Hees et al. 2013). The thresholds are those of their GGIR package.
/// </summary>
internal sealed class RestSurvey
{
    private const long Epoch = 10 * Clock.Second, Minute = 60 * Clock.Second, Hour = 60 * Minute;
    private const float QuietDeviation = 0.013f * Sensor.StandardGravity, QuietRange = 0.15f * Sensor.StandardGravity;
    private const float CellSize = 0.05f * Sensor.StandardGravity;
    private const int FewestSamples = 10;

    private readonly Dictionary<Vector3, Spread> _postures = [];
    private readonly Queue<Spread> _lastHour = new();
    private readonly List<(long Start, long End)> _unworn = [];
    private Spread _epoch;
    private Spread _minute;
    private long _epochEnd = long.MinValue;

    /// <summary>The time covered by samples, to the next ten seconds.</summary>
    public double Seconds { get; private set; }

    /// <summary>One mean for each direction in which it rested, so that a night on a table counts no more than a moment in a chair.</summary>
    public IEnumerable<Vector3> Postures => _postures.Values.Select(cell => cell.Mean);

    public void Add(SampleBlock block)
    {
        var times = block.Times.Span;
        var samples = MemoryMarshal.Cast<float, Vector3>(block.Values.Span);
        for (int first = 0, end; first < times.Length; first = end)
        {
            if (times[first] >= _epochEnd)
                MoveTo(Floor(times[first], Epoch) + Epoch);
            end = times[first..].IndexOfAnyExceptInRange(long.MinValue, _epochEnd - 1) is >= 0 and int count ? first + count : times.Length;
            _epoch = _epoch.With(Spread.Of(samples[first..end]));
        }
    }

    /// <summary>Ends the survey, and gives the spans in which the device was not worn, in order.</summary>
    public List<(long Start, long End)> Finish()
    {
        const int Passes = 3;
        MoveTo(_epochEnd + Hour);
        var spans = _unworn;
        for (int pass = 0; pass < Passes; pass++)
            spans = CloseIslands(spans);
        return spans;
    }

    private static long Floor(long time, long unit) => time - (((time % unit) + unit) % unit);

    /// <summary>A short spell of movement between long rests is a device being carried or posted, not worn.</summary>
    private static List<(long Start, long End)> CloseIslands(List<(long Start, long End)> spans)
    {
        List<(long Start, long End)> joined = [.. spans.Take(1)];
        for (int i = 1; i < spans.Count; i++)
        {
            double island = spans[i].Start - spans[i - 1].End, around = spans[i].End - spans[i - 1].Start - island;
            if ((island < 6 * Hour && island < 0.3 * around) || (island < 3 * Hour && island < 0.8 * around))
                joined[^1] = (joined[^1].Start, spans[i].End);
            else
                joined.Add(spans[i]);
        }

        return joined;
    }

    private void MoveTo(long epochEnd)
    {
        if (_epoch.Count > 0)
            CloseEpoch();
        if (_minute.Count > 0 && Floor(_epochEnd - 1, Minute) + Minute is var minuteEnd && epochEnd > minuteEnd)
        {
            CloseMinute(minuteEnd);
            if (epochEnd > minuteEnd + Minute)
                _lastHour.Clear();
        }

        (_epoch, _epochEnd) = (default, epochEnd);
    }

    private void CloseEpoch()
    {
        Seconds += Clock.Seconds(Epoch);
        _minute = _minute.With(_epoch);

        // A reading far from 1 g is a stuck or clipped sensor.
        if (_epoch.Count >= FewestSamples && Vector3.LessThanAll(_epoch.Variance, new Vector3(QuietDeviation * QuietDeviation))
            && Math.Abs((_epoch.Mean.Length() / Sensor.StandardGravity) - 1) < 0.3f)
        {
            ref var cell = ref CollectionsMarshal.GetValueRefOrAddDefault(_postures, Vector3.Round(_epoch.Mean / CellSize) + Vector3.One, out _);
            cell = cell.With(_epoch);
        }
    }

    /// <summary>The paper's hour moves in steps of 15 minutes and judges its middle; this one moves by the minute and marks all of itself.</summary>
    private void CloseMinute(long end)
    {
        _lastHour.Enqueue(_minute);
        _minute = default;
        if (_lastHour.Count < Hour / Minute)
            return;
        Spread hour = default;
        foreach (var minute in _lastHour)
            hour = hour.With(minute);
        _lastHour.Dequeue();

        int quietAxes = 0;
        for (int axis = 0; axis < 3; axis++)
            quietAxes += hour.Variance[axis] < QuietDeviation * QuietDeviation && hour.High[axis] - hour.Low[axis] < QuietRange ? 1 : 0;
        if (quietAxes < 2)
            return;
        if (_unworn.Count > 0 && _unworn[^1].End >= end - Hour)
            _unworn[^1] = (_unworn[^1].Start, end);
        else
            _unworn.Add((end - Hour, end));
    }
}
