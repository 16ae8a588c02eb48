using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// Ahdesmäki and Strimmer (2010): correlations are shrunk to zero, variances to their median, and priors to equal shares. Each
/// intensity is the estimates' summed variance over their summed squared distance from the target, so there is nothing to tune.
/// </summary>
[Stage("sda", "Shrinkage discriminant analysis: James-Stein estimates of the correlations, variances and priors.")]
internal sealed record Sda : Learner
{
    [Option("Take the features as uncorrelated.")]
    public bool Diagonal { get; init; }

    [Option("How far correlations are shrunk; below 0, it is estimated.", Min = -1, Max = 1)]
    public double Lambda { get; init; } = -1;

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        var within = WithinClasses.Of(training);
        float[] centre = Statistics.ColumnMeans(training.Values), deviations = within.Deviations();
        float[] scales = ShrunkScales(within, deviations), divisors = [.. deviations.Select(d => d > 0 ? d : 1)];
        var means = Statistics.Centred(within.Means, centre);
        for (int c = 0; c < means.Rows; c++)
            TensorPrimitives.Multiply(means[c], scales, means[c]);
        for (int r = 0; r < training.Rows; r++)
            TensorPrimitives.Divide(within.Residuals[r], divisors, within.Residuals[r]);

        var correlations = Diagonal ? null : ShrunkCorrelations(within.Residuals);
        correlations?.Whiten(means);
        return SharedGaussians.InFeatureUnits(SharedGaussians.Scores(means, correlations, ShrunkPriors(training.Targets)), centre, scales);
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) => LinearClassifier.Load(state, input, classCount);

    private static double Intensity(double variance, double distance) => distance > 0 ? Math.Clamp(variance / distance, 0, 1) : 1;

    /// <summary>The reciprocals of the shrunk standard deviations.</summary>
    private static float[] ShrunkScales(WithinClasses within, float[] deviations)
    {
        int n = within.Residuals.Rows;
        double[] variances = [.. deviations.Select(d => (double)d * d)];
        double median = Math.Pow(SharedGaussians.TypicalDeviation(deviations), 2), fourth = 0;
        foreach (float residual in within.Residuals.Span)
            fourth += (double)residual * residual * residual * residual;
        double lambda = Intensity(((fourth / n) - variances.Sum(v => v * v)) / (n - 1), variances.Sum(v => (v - median) * (v - median)));
        return [.. variances.Select(v => (float)(1 / Math.Sqrt(((lambda * median) + ((1 - lambda) * (v > 0 ? v : median))) * n / within.DegreesOfFreedom)))];
    }

    private static IEnumerable<double> ShrunkPriors(Targets targets)
    {
        double[] shares = [.. targets.ClassCounts.Select(count => (double)count / targets.Count)];
        double equal = 1.0 / shares.Length, lambda = Intensity((1 - shares.Sum(s => s * s)) / (targets.Count - 1), shares.Sum(s => (s - equal) * (s - equal)));
        return shares.Select(share => (lambda * equal) + ((1 - lambda) * share));
    }

    private Cholesky ShrunkCorrelations(Matrix z)
    {
        var correlations = SharedGaussians.Scatter(z, 1.0 / z.Rows);
        double squares = 0, products = 0;
        for (int i = 0; i < z.Columns; i++)
            squares += 2 * TensorPrimitives.SumOfSquares(correlations[i][..i]);

        // Σ over i ≠ j of (zᵢ zⱼ)² is (Σ z²)² - Σ z⁴, which spares a pass per pair.
        float[] squared = new float[z.Columns];
        for (int r = 0; r < z.Rows; r++)
        {
            TensorPrimitives.Multiply(z[r], z[r], squared);
            products += Math.Pow(TensorPrimitives.Sum(squared), 2) - TensorPrimitives.SumOfSquares(squared);
        }

        double lambda = Lambda >= 0 ? Lambda : Intensity(((products / z.Rows) - squares) / (z.Rows - 1), squares);
        TensorPrimitives.Multiply(correlations.Span, (float)(1 - lambda), correlations.Span);
        for (int i = 0; i < z.Columns; i++)
            correlations[i, i] = 1;
        return Cholesky.Factor(correlations, 1e-6);
    }
}
