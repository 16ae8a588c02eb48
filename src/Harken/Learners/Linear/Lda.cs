using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Learners;

/// <summary>Linear discriminant analysis: a Gaussian per class, all with one covariance, which is shrunk.</summary>
[Stage("lda", "Linear discriminant analysis with a shrunk covariance.")]
internal sealed record Lda : ScatterLearner
{
    /// <summary>The most that a class's mean typically leads its nearest rival by, in log-odds.</summary>
    private const double UsualLead = 12;

    [Option("How far the covariance is shrunk towards a multiple of the identity; 0 takes more the fewer windows there are per feature.", Max = 0.9999)]
    public double Shrinkage { get; init; }

    [Option("Class weights: 0 weighs every window alike, 1 every activity.", Max = 1)]
    public double Balance { get; init; }

    protected override LinearClassifier Solve(FeatureTable training, ClassScatter scatter, int without)
    {
        double shrinkage = Shrinkage > 0 ? Shrinkage : Math.Max(0.02, 0.5 * training.Columns / (training.Columns + training.Rows));
        var (centre, means, counts, weights) = scatter.Solve(LdaProjection.RidgeFor(shrinkage), without);
        TensorPrimitives.Multiply(weights.Span, (float)(counts.Sum() / (1 - shrinkage)), weights.Span);

        // With many features the log-odds run into hundreds, and float32 probabilities would lose what calibration needs.
        float temper = (float)Math.Min(1, UsualLead / Math.Max(1e-9, TypicalLead(Gemm.MultiplyTransposed(weights, means), counts)));
        float[] bias = new float[counts.Length];
        for (int c = 0; c < bias.Length; c++)
        {
            TensorPrimitives.Multiply(weights[c], temper, weights[c]);
            bias[c] = counts[c] == 0
                ? Impossible
                : (float)(temper * (1 - Balance) * Math.Log(counts[c])) - TensorPrimitives.Dot(weights[c], centre) - (TensorPrimitives.Dot(weights[c], means[c]) / 2);
        }

        return new LinearClassifier(new LinearMap(weights, bias));
    }

    /// <summary>The median over classes of half the squared Mahalanobis distance to the nearest other.</summary>
    private static double TypicalLead(Matrix products, double[] counts)
    {
        int[] present = [.. Enumerable.Range(0, counts.Length).Where(c => counts[c] > 0)];
        return Statistics.UpperMedian(present.Select(a =>
            present.Where(b => b != a).Select(b => ((products[a, a] + products[b, b]) / 2.0) - products[a, b]).DefaultIfEmpty().Min()));
    }
}
