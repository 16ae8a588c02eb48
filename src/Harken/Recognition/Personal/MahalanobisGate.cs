using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>
/// Calls a window unknown when its Mahalanobis distance to the activity it was given is too long. What is usual for each activity,
/// and the threshold, are measured on training subjects held out in turn, since new people are always further off than known ones.
/// </summary>
[Stage("mahalanobis-gate", "Says 'unknown' of windows far from the activity they were given, with a threshold set on held-out people.")]
internal sealed record MahalanobisGate : Gate
{
    /// <summary>Novelty is this many times the logarithm of the squared distance over its limit: 1 at 28% beyond.</summary>
    public const float Steepness = 4;

    [Option("The share of a new person's known windows that may be called unknown.", Min = 1e-4, Max = 0.5)]
    public double Rejection { get; init; } = 0.05;

    [Option("The number of directions in which the covariance is modelled.", Min = 1, Max = 2048)]
    public int Rank { get; init; } = 128;

    public override bool UsesLabels => true;

    public static float Novelty(float squaredDistance, float limit) => Steepness * MathF.Log((squaredDistance + 1) / limit);

    public override NoveltyDetector Fit(FeatureTable training, Classifier classifier, FitContext context)
    {
        var gaussian = PooledGaussian.Fit(training, Rank, context);
        var sample = training.Subset(PooledGaussian.Sample(training.Targets, context.Random(3)));
        var distances = HeldOutDistances(sample, context);
        if (distances.Count == 0)
            distances.AddRange(Distances(gaussian, sample.Values, sample.Labels, sample.Labels));

        float overall = Statistics.UpperMedian(distances.Select(d => d.Distance));
        var byClass = distances.ToLookup(d => d.Label, d => d.Distance);
        float[] usual = [.. Enumerable.Range(0, training.ClassCount).Select(c => Statistics.UpperMedian(byClass[c].Append(overall)))];
        float[] ratios = [.. distances.Select(d => d.Distance / usual[d.Label]).Order()];
        float threshold = Statistics.Quantile(ratios, 1 - Rejection);
        return new Detector(gaussian, [.. usual.Select(distance => distance * threshold)]);
    }

    public override NoveltyDetector Load(StateReader state, FeatureSchema input, int classCount)
    {
        float[] limits = state.Floats("limits", classCount);
        StateReader.Require(limits.All(limit => limit > 0), "a gate's limit is not positive");
        return new Detector(PooledGaussian.Load(state, input, classCount), limits);
    }

    private static IEnumerable<(int Label, float Distance)> Distances(PooledGaussian gaussian, Matrix features, int[] labels, int[] meanOfRow)
    {
        var whitened = gaussian.WhitenAll(features);
        return labels.Select((label, r) => (label, PooledGaussian.SquaredDistance(whitened[r], gaussian.Means[meanOfRow[r]]) + 1));
    }

    private List<(int Label, float Distance)> HeldOutDistances(FeatureTable table, FitContext context)
    {
        List<(int, float)> distances = [];

        // The more people each inner model sees, the nearer its distances are to the final model's.
        var folds = InnerFolds.For(table.Targets, 8);
        for (int fold = 0; folds.Count >= 2 && fold < folds.Count; fold++)
        {
            var part = table.Subset(folds.Training(fold));
            part = part with { Targets = part.Targets.Compact(out int[] classes) };
            int[] rows = [.. folds.HeldOut(fold).Where(r => classes.Contains(table.Labels[r]))], labels = [.. rows.Select(r => table.Labels[r])];
            if (rows.Length > 0)
                distances.AddRange(
                    Distances(PooledGaussian.Fit(part, Rank, context), table.Values.TakeRows(rows), labels, [.. labels.Select(l => Array.IndexOf(classes, l))]));
        }

        return distances;
    }

    private sealed class Detector(PooledGaussian gaussian, float[] limits) : NoveltyDetector
    {
        public override void Score(Matrix features, Matrix probabilities, Span<float> novelty)
        {
            using var scratch = Matrix.Rent(features.Rows, features.Columns, out var whitened);
            gaussian.Whiten(features, whitened);
            for (int r = 0; r < features.Rows; r++)
            {
                int label = Statistics.ArgMax(probabilities[r]);
                novelty[r] = Novelty(PooledGaussian.SquaredDistance(whitened[r], gaussian.Means[label]), limits[label]);
            }
        }

        public override void Save(StateWriter state)
        {
            gaussian.Save(state);
            state.Write("limits", limits);
        }
    }
}
