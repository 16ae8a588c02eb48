using Harken.Recognition;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>The lowest and highest value of one sensor in each stretch of time, in bounded memory: the stretches double when they grow too many.</summary>
internal sealed class SignalOutline
{
    private const int MostStretches = 4000;

    private readonly SignalLayout _layout;
    private readonly Sensor _sensor;
    private readonly int _channel;
    private List<(long Index, float Low, float High)> _stretches = [];
    private long _width;
    private long? _origin;
    private long _seenUntil = long.MinValue;

    public SignalOutline(Recognizer model)
    {
        _layout = model.Layout;
        _sensor = model.Sensors.FirstOrDefault(sensor => sensor.Kind == SensorKind.Accelerometer) ?? model.Sensors[0];
        (_channel, _width) = (_layout.FirstChannel(_sensor), _layout.Elapsed(2));
    }

    /// <summary>Takes the samples of a window that no earlier one had.</summary>
    public void Add(Window window)
    {
        long origin = _origin ??= window.Start;
        for (int i = 0; i < window.Length; i++)
        {
            long time = window.Start + _layout.Elapsed(i);
            if (time <= _seenUntil)
                continue;
            float x = window[_channel][i], value = x;
            if (_sensor.IsVector)
                value = new System.Numerics.Vector3(x, window[_channel + 1][i], window[_channel + 2][i]).Length();
            Include(_stretches, ((time - origin) / _width, value, value));
            _seenUntil = time;
        }

        if (_stretches.Count <= MostStretches)
            return;
        List<(long, float, float)> wider = [];
        foreach (var (index, low, high) in _stretches)
            Include(wider, (index / 2, low, high));
        (_stretches, _width) = (wider, 2 * _width);
    }

    /// <summary>The outline as a line that breaks at gaps, with each time placed by <paramref name="seconds"/>.</summary>
    public Series ToSeries(Func<long, double> seconds)
    {
        List<(double, double)> points = [];
        foreach (var (i, (index, low, high)) in _stretches.Index())
        {
            double at = seconds(_origin!.Value + (index * _width));
            if (i > 0 && index > _stretches[i - 1].Index + 1)
                points.Add((at, double.NaN));
            points.AddRange((at, low), (at, high));
        }

        string unit = _sensor.Unit.Length == 0 ? "" : $" ({_sensor.Unit.Replace("^2", "²", StringComparison.Ordinal)})";
        return new Series((_sensor.IsVector ? $"|{_sensor.Name}|" : _sensor.ChannelName(0)) + unit, points);
    }

    private static void Include(List<(long Index, float Low, float High)> stretches, (long Index, float Low, float High) next)
    {
        if (stretches.Count > 0 && stretches[^1] is var last && last.Index == next.Index)
            stretches[^1] = (last.Index, Math.Min(last.Low, next.Low), Math.Max(last.High, next.High));
        else
            stretches.Add(next);
    }
}
