using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>Tibshirani, Hastie, Narasimhan and Chu (2002).</summary>
[Stage("shrunken-centroids", "Nearest shrunken centroids: a class's mean counts only where it clearly differs from the overall mean.")]
internal sealed record ShrunkenCentroids : Learner
{
    [Option("How far each mean is moved towards the overall mean, in standard errors.", Max = 1e6)]
    public double Threshold { get; init; } = 0.5;

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        var (centroids, centre, scales) = Shrink(training);
        var offsets = Statistics.Centred(centroids, centre);
        for (int c = 0; c < offsets.Rows; c++)
            TensorPrimitives.Multiply(offsets[c], scales, offsets[c]);
        return SharedGaussians.InFeatureUnits(SharedGaussians.Scores(offsets, null, training.Targets.ClassCounts.Select(count => (double)count)), centre, scales);
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) => LinearClassifier.Load(state, input, classCount);

    /// <summary>The scales are 1 / (s + s₀), where s₀, the median deviation, keeps features that hardly vary from seeming decisive.</summary>
    internal (Matrix Centroids, float[] Centre, float[] Scales) Shrink(FeatureTable training)
    {
        var within = WithinClasses.Of(training);
        float[] centre = Statistics.ColumnMeans(training.Values), deviations = within.Deviations();
        TensorPrimitives.Multiply(deviations, MathF.Sqrt((float)training.Rows / within.DegreesOfFreedom), deviations);
        TensorPrimitives.Add(deviations, SharedGaussians.TypicalDeviation(deviations), deviations);
        foreach (var (c, count) in training.Targets.ClassCounts.Index())
        {
            float reach = (float)(Threshold * Math.Sqrt((1.0 / count) - (1.0 / training.Rows)));
            var mean = within.Means[c];
            for (int f = 0; f < mean.Length; f++)
                mean[f] = centre[f] + MathF.CopySign(Math.Max(0, Math.Abs(mean[f] - centre[f]) - (reach * deviations[f])), mean[f] - centre[f]);
        }

        return (within.Means, centre, [.. deviations.Select(d => 1 / d)]);
    }
}
