using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>An extractor that gives the same number of features for each channel, each from that channel alone.</summary>
internal abstract class ChannelwiseExtractor(SignalLayout layout, FeatureSchema schema) : FeatureExtractor
{
    /// <summary>Names each column by its channel and one of <paramref name="features"/>.</summary>
    protected ChannelwiseExtractor(SignalLayout layout, string[] features)
        : this(layout, new FeatureSchema([.. layout.Channels.SelectMany(channel => features.Select(feature => $"{channel}.{feature}"))]))
    {
    }

    public sealed override FeatureSchema Schema => schema;

    /// <summary>Features per channel.</summary>
    protected int Width { get; } = schema.Count / layout.Channels.Count;

    public sealed override IEnumerable<int> ChannelsOf(int column) => [column / Width];

    public sealed override void Extract(ReadOnlySpan<Window> windows, Matrix features)
    {
        for (int w = 0; w < windows.Length; w++)
            Describe(windows[w], features[w]);
    }

    protected abstract void Describe(Window window, Span<float> row);
}
