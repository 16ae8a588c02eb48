using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

[Stage("sequence", "The window's samples as a sequence of steps, for a learner over sequences such as hmm.")]
internal sealed record Sequence : StatelessFeatureSet
{
    [Option("The most steps; a longer window is averaged down to this many.", Min = 1, Max = 4096)]
    public int Steps { get; init; } = 64;

    public override FeatureExtractor Create(SignalLayout layout) => new StepExtractor(layout, Steps, counted: true);
}

[Stage("flatten", "The window's samples, stretched or averaged to a fixed number of steps and laid end to end.")]
internal sealed record Flatten : StatelessFeatureSet
{
    [Option("The number of steps.", Min = 1, Max = 4096)]
    public int Steps { get; init; } = 18;

    public override FeatureExtractor Create(SignalLayout layout) => new StepExtractor(layout, Steps, counted: false);
}

/// <param name="layout">The channels.</param>
/// <param name="steps">How many steps a row has room for.</param>
/// <param name="counted">Whether a row starts with its number of steps, so that a short window need not be stretched.</param>
internal sealed class StepExtractor(SignalLayout layout, int steps, bool counted) : FeatureExtractor
{
    public override FeatureSchema Schema { get; } = new(
        [.. Enumerable.Repeat("steps", counted ? 1 : 0), .. Enumerable.Range(1, steps).SelectMany(step => layout.Channels.Select(name => $"{name}_step{step}"))],
        counted ? layout.Channels.Count : 0);

    public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
    {
        features.Clear();
        int channels = layout.Channels.Count;
        for (int w = 0; w < windows.Length; w++)
        {
            long length = windows[w].Length;
            int count = counted ? (int)Math.Min(steps, length) : steps, column = 0;
            if (counted)
                features[w, column++] = count;
            for (int step = 0; step < count; step++)
            {
                int first = (int)(step * length / count), samples = Math.Max(1, (int)((step + 1) * length / count) - first);
                for (int c = 0; c < channels; c++)
                    features[w, column++] = TensorPrimitives.Sum(windows[w][c].Slice(first, samples)) / samples;
            }
        }
    }
}
