using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>
/// The extended statistics of every channel, of each sensor's magnitude, and of acceleration and rotation along and across the
/// window's mean gravity; then the correlations among the axes of acceleration and rotation at each placement.
/// </summary>
[Stage("rich", "45 statistics of each channel, magnitude and part along and across gravity, and correlations between axes.")]
internal sealed record Rich : StatelessFeatureSet
{
    public override FeatureExtractor Create(SignalLayout layout)
    {
        List<Series> series = [.. Series.OfChannels(layout)];
        List<(int, int)> pairs = [];
        foreach (var unit in layout.Sensors.Where(sensor => sensor.IsVector).GroupBy(sensor => sensor.Placement))
        {
            Sensor[] motion = [.. unit.Where(sensor => sensor.Kind is SensorKind.Accelerometer or SensorKind.LinearAcceleration or SensorKind.Gyroscope)];
            series.AddRange(unit.Select(sensor => VectorSeries.Magnitude(layout, sensor)));
            if (unit.FirstOrDefault(sensor => sensor.Kind is SensorKind.Accelerometer or SensorKind.Gravity) is { } gravity)
                series.AddRange(motion.SelectMany(sensor => VectorSeries.AlongAndAcross(layout, sensor, gravity)));
            int[] axes = [.. motion.SelectMany(sensor => Enumerable.Range(layout.FirstChannel(sensor), 3))];
            pairs.AddRange(axes.SelectMany((a, i) => axes.Skip(i + 1).Select(b => (a, b))));
        }

        return new SeriesExtractor(layout.RateHz, [.. series], SeriesStatistics.Extended, [.. pairs]);
    }
}
