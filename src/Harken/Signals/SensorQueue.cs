using System.Numerics.Tensors;

namespace Harken.Signals;

/// <summary>Takes one sensor's samples and sorts them into stretches, telling dropouts (up to a second) from gaps.</summary>
internal sealed class SensorQueue
{
    /// <summary>No sensor reads this much in SI units; such a value is damage, and its powers would overflow float32.</summary>
    public const float LargestValue = 1e8f;

    private readonly SensorKind _kind;
    private readonly int[] _axes;
    private readonly float[] _sample;
    private readonly long _frameStep;
    private readonly List<long> _dropped = [];
    private Stretch? _open;
    private long _lastTime = long.MinValue;
    private long _step;
    private bool _inLongDropout;

    public SensorQueue(Sensor wanted, Sensor source, long frameStep)
    {
        (Source, _kind, _frameStep) = (source, wanted.Kind, frameStep);
        _axes = [.. wanted.Axes.Select(axis => SensorBinding.IndexOfAxis(source, axis))];
        _sample = new float[_axes.Length];
    }

    public Sensor Source { get; }

    public Queue<Stretch> Stretches { get; } = new();

    /// <summary>Dropouts that were bridged.</summary>
    public int Dropouts { get; private set; }

    /// <summary>Samples left out because they were no later than one before.</summary>
    public long Disordered { get; private set; }

    private long LongestStep => Clock.Second + (Math.Max(_frameStep, Math.Min(_step, Clock.Second / 4)) * 5 / 4);

    /// <summary>A sample that is not finite, or an acceleration of exactly nothing, which is what devices write for a lost one.</summary>
    public static bool IsDropped(SensorKind kind, ReadOnlySpan<float> sample)
    {
        bool zero = kind is SensorKind.Accelerometer or SensorKind.Orientation && sample.Length >= 3;
        foreach (float value in sample)
        {
            if (!(Math.Abs(value) <= LargestValue))
                return true;
            zero &= value == 0;
        }

        return zero;
    }

    public void Push(ReadOnlySpan<long> times, ReadOnlySpan<float> values)
    {
        int width = Source.Axes.Count;
        for (int i = 0; i < times.Length; i++)
        {
            if (times[i] <= _lastTime)
            {
                Disordered++;
                continue;
            }

            for (int a = 0; a < _axes.Length; a++)
                _sample[a] = values[(i * width) + _axes[a]];
            bool late = Advance(times[i]);
            if (IsDropped(_kind, _sample))
                Drop(times[i]);
            else
                Keep(times[i], late);
        }
    }

    /// <summary>Ends the current stretch, as a gap does.</summary>
    public void Close()
    {
        Dropouts += _open is not null && _dropped.Count > 0 ? 1 : 0;
        _open?.Close(_dropped);
        _dropped.Clear();
        (_open, _inLongDropout) = (null, false);
    }

    /// <summary>Moves the clock on, and tells whether samples seem to be missing before this one.</summary>
    private bool Advance(long time)
    {
        long previous = _lastTime;
        _lastTime = time;
        if (previous == long.MinValue)
            return false;
        if ((ulong)(time - previous) > (ulong)LongestStep)
        {
            Close();
            return false;
        }

        long step = time - previous;
        bool late = _step > 0 && step > 4 * _step && step > 2 * _frameStep;
        _step = _step == 0 ? step : _step + ((step - _step) / 16);
        return late;
    }

    private void Drop(long time)
    {
        if (_inLongDropout)
            return;
        _dropped.Add(time);
        if (time - (_open?.End ?? _dropped[0] - _step) > Clock.Second + (_step / 4))
        {
            _dropped.Clear();
            Close();
            _inLongDropout = true;
        }
    }

    private void Keep(long time, bool late)
    {
        if (_open is not null && time - _open.End > LongestStep)
            Close();
        Dropouts += late || _dropped.Count > 0 ? 1 : 0;
        if (_open is null)
        {
            Stretches.Enqueue(_open = new Stretch(_axes.Length));
            _open.Lead(_dropped);
        }
        else if (_kind is SensorKind.Orientation or SensorKind.JointAngle)
        {
            MakeContinuous(_open.Last);
        }

        _open.Add(time, _sample);
        _dropped.Clear();
        _inLongDropout = false;
    }

    /// <summary>q and -q are one rotation, as 179° and -181° are one angle; interpolation needs the one nearer the last.</summary>
    private void MakeContinuous(ReadOnlySpan<float> last)
    {
        if (_kind == SensorKind.JointAngle)
        {
            for (int a = 0; a < _sample.Length; a++)
                _sample[a] -= 360 * MathF.Round((_sample[a] - last[a]) / 360);
        }
        else if (TensorPrimitives.Dot(last, _sample) < 0)
        {
            TensorPrimitives.Negate(_sample, _sample);
        }
    }
}
