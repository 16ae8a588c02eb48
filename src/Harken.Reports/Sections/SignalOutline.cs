using System.Numerics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>The line drawn under a timeline: one of a model's sensors, gathered in bounded memory from the windows as they are labelled.</summary>
internal sealed class SignalOutline
{
    private readonly SignalLayout _layout;
    private readonly bool _isVector;
    private readonly int _channel;
    private readonly Trace _trace;
    private long? _origin;
    private long _next;

    public SignalOutline(Recognizer model)
    {
        var sensor = model.Sensors.FirstOrDefault(s => s.Kind == SensorKind.Accelerometer) ?? model.Sensors[0];
        string unit = sensor.Unit.Length == 0 ? "" : $" ({sensor.Unit.Replace("^2", "²", StringComparison.Ordinal)})";
        (_layout, _isVector, _channel) = (model.Layout, sensor.IsVector, model.Layout.FirstChannel(sensor));
        _trace = new Trace((_isVector ? $"Size of {sensor.Name}" : sensor.ChannelName(0)) + unit);
    }

    /// <summary>Takes the samples of a window that no earlier one had.</summary>
    public void Add(Window window)
    {
        double seen = _origin is null ? 0 : Math.Round(Clock.Seconds(_next - window.Start) * _layout.RateHz);
        if (seen < 0)
            _trace.Break();
        double start = Clock.Seconds(window.Start - (_origin ??= window.Start));
        for (int i = (int)Math.Max(0, seen); i < window.Length; i++)
        {
            float x = window[_channel][i];
            _trace.Add(start + (i / _layout.RateHz), _isVector ? new Vector3(x, window[_channel + 1][i], window[_channel + 2][i]).Length() : x);
        }

        _next = window.Start + _layout.Elapsed(window.Length);
    }

    /// <summary>The line, with each time placed by <paramref name="seconds"/>.</summary>
    public Series ToSeries(Func<long, double> seconds)
    {
        var series = _trace.ToSeries();
        return series with { Points = [.. series.Points.Select(point => (seconds(_origin!.Value + Clock.Nanoseconds(point.X)), point.Y))] };
    }
}
