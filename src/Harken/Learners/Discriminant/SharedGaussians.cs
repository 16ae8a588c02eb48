using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>The steps common to discriminants whose Gaussians share one covariance.</summary>
internal static class SharedGaussians
{
    // Their covariance is then 256 MB.
    private const int MostFeatures = 8192;

    /// <summary>Aᵀ A, times <paramref name="scale"/>.</summary>
    public static Matrix Scatter(Matrix rows, double scale)
    {
        if (rows.Columns > MostFeatures)
            throw new HarkenException($"A full covariance of {rows.Columns} features is too large (at most {MostFeatures}). Put 'pca' before the learner, or use 'lda'.");
        var scatter = Gemm.ColumnGram(rows);
        TensorPrimitives.Multiply(scatter.Span, (float)scale, scatter.Span);
        return scatter;
    }

    /// <summary>Each Gaussian's log density and log prior, but for what all have in common.</summary>
    /// <param name="whitenedMeans">The means after <see cref="Cholesky.Whiten"/>. They are overwritten.</param>
    /// <param name="covariance">The shared covariance; null for the identity.</param>
    /// <param name="priors">One per mean, in any scale.</param>
    public static LinearMap Scores(Matrix whitenedMeans, Cholesky? covariance, IEnumerable<double> priors)
    {
        float[] bias = [.. priors.Select((prior, g) => (float)Math.Log(Math.Max(prior, 1e-30)) - (TensorPrimitives.SumOfSquares(whitenedMeans[g]) / 2))];
        covariance?.SolveUpper(whitenedMeans);
        return new LinearMap(whitenedMeans, bias);
    }

    /// <summary>Turns scores of (x - centre) × scales into scores of x, reusing their memory.</summary>
    public static LinearClassifier InFeatureUnits(LinearMap scores, float[] centre, float[] scales)
    {
        for (int c = 0; c < scores.Outputs; c++)
        {
            TensorPrimitives.Multiply(scores.Weights[c], scales, scores.Weights[c]);
            scores.Bias[c] -= TensorPrimitives.Dot(scores.Weights[c], centre);
        }

        return new LinearClassifier(new LinearMap(scores.Weights, scores.Bias));
    }

    /// <summary>The median of the deviations that are not zero; 1 if all are.</summary>
    public static float TypicalDeviation(float[] deviations) => Statistics.Quantile([.. deviations.Where(d => d > 1e-18f).DefaultIfEmpty(1).Order()], 0.5);
}

/// <summary>The classes' means, and each row less the mean of its class.</summary>
internal sealed record WithinClasses(Matrix Means, Matrix Residuals)
{
    public static WithinClasses Of(FeatureTable table)
    {
        var means = Statistics.GroupMeans(table.Values, table.Labels, table.ClassCount, out _);
        var residuals = Matrix.Uninitialized(table.Rows, table.Columns);
        for (int r = 0; r < table.Rows; r++)
            TensorPrimitives.Subtract(table.Values[r], means[table.Labels[r]], residuals[r]);
        return new WithinClasses(means, residuals);
    }

    /// <summary>The rows less one for each mean; at least 1.</summary>
    public int DegreesOfFreedom => Math.Max(1, Residuals.Rows - Means.Rows);

    /// <summary>Each feature's pooled standard deviation, with divisor n.</summary>
    public float[] Deviations() => Statistics.ColumnDeviations(Residuals, new float[Residuals.Columns]);
}
