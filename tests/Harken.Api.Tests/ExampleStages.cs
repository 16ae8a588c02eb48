using System.Numerics.Tensors;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Api.Tests;

/// <summary>The mean size of each channel's change over a lag.</summary>
internal sealed record Jerk() : CustomFeatureSet("my.jerk")
{
    [Option("Samples between the two values.", Min = 1, Max = 50)]
    public int Lag { get; init; } = 1;

    /// <summary>Not an option, so it is whatever the supplied instance has.</summary>
    public string Suffix { get; init; } = "jerk";

    public float Scale { get; init; } = 1;

    public override IReadOnlyList<string> FeatureNames(SignalLayout layout) => [.. layout.Channels.Select(channel => $"{channel}.{Suffix}")];

    public override void Extract(WindowSamples window, Span<float> features)
    {
        for (int c = 0; c < features.Length; c++)
        {
            for (int i = Lag; i < window.Length; i++)
                features[c] += Scale * Math.Abs(window[c][i] - window[c][i - Lag]) / window.Length;
        }
    }
}

/// <summary>Scores each activity by the distance to its mean.</summary>
internal sealed record NearestMean() : CustomLearner("my.nearest-mean")
{
    [Option("The power of the distance; below 0, the furthest mean wins.", Min = -8, Max = 8)]
    public double Power { get; init; } = 2;

    public Action<TrainingRows>? Fitting { get; init; }

    /// <summary>Values to read beyond those that were saved, as a later version might.</summary>
    public int Extra { get; init; }

    public float Factor { get; init; } = 1;

    public override ICustomClassifier Fit(TrainingRows training)
    {
        Fitting?.Invoke(training);
        int width = training.FeatureNames.Count;
        var counts = Enumerable.Range(0, training.Count).CountBy(training.Label).ToDictionary();
        float[] means = new float[training.Labels.Count * width];
        for (int r = 0; r < training.Count; r++)
        {
            var mean = means.AsSpan(training.Label(r) * width, width);
            TensorPrimitives.MultiplyAdd(training.Features(r), 1f / counts[training.Label(r)], mean, mean);
        }

        return new Means(this, means);
    }

    public override ICustomClassifier Load(BinaryReader state, int featureCount, int labelCount) =>
        new Means(this, [.. Enumerable.Range(0, (featureCount * labelCount) + Extra).Select(_ => state.ReadSingle())]);

    private sealed class Means(NearestMean options, float[] means) : ICustomClassifier
    {
        public void Predict(ReadOnlySpan<float> features, Span<float> scores)
        {
            for (int label = 0; label < scores.Length; label++)
                scores[label] = options.Factor * (float)Math.Pow(
                    1 + TensorPrimitives.Distance(features, means.AsSpan(label * features.Length, features.Length)), -options.Power);
        }

        public void Save(BinaryWriter state) => Array.ForEach(means, state.Write);
    }
}
