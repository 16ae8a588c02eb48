using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>The features of Ponce et al. (2016), in the paper's order.</summary>
[Stage("stats18", "Twelve statistics in time and six in frequency for each channel (Ponce 2016).")]
internal sealed record Stats18 : StatelessFeatureSet
{
    public override FeatureExtractor Create(SignalLayout layout) => new SeriesExtractor(layout.RateHz, [.. Series.OfChannels(layout)], SeriesStatistics.Basic, []);
}
