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
        var pairs = layout.Sensors.Where(sensor => sensor.IsMotion).GroupBy(sensor => sensor.Placement)
            .Select(unit => unit.SelectMany(sensor => Enumerable.Range(layout.FirstChannel(sensor), 3)).ToArray())
            .SelectMany(axes => axes.SelectMany((a, i) => axes.Skip(i + 1).Select(b => (a, b))));
        return new SeriesExtractor(layout.RateHz, Series.OfChannelsAndVectors(layout), SeriesStatistics.Extended, [.. pairs]);
    }
}
