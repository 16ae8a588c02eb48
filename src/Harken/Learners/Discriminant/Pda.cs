using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>What <see cref="Pda"/> penalises in a discriminant's coefficients.</summary>
internal enum DiscriminantPenalty
{
    Ridge,
    Roughness,
}

/// <summary>
/// Hastie, Buja and Tibshirani (1995). Their penalised optimal scoring is solved in its equivalent form: the penalty is added to the
/// within-class scatter, and a window goes to the nearest centroid in the leading canonical variates.
/// </summary>
[Stage("pda", "Penalised discriminant analysis, in all canonical variates or the first few.")]
internal sealed record Pda : StandardizingLearner
{
    [Option("The weight of the penalty.")]
    public double Lambda { get; init; } = 1;

    [Option("Penalise the coefficients' squares, or their second differences, which suits ordered features such as a spectrum.")]
    public DiscriminantPenalty Penalty { get; init; }

    [Option("Canonical variates to keep; 0 keeps all.")]
    public int Dimensions { get; init; }

    protected override Classifier FitScaled(FeatureTable scaled, FitContext context)
    {
        var (means, residuals) = WithinClasses.Of(scaled);
        var covariance = SharedGaussians.Scatter(residuals, 1.0 / scaled.Rows);
        if (Penalty == DiscriminantPenalty.Roughness)
            AddRoughness(covariance, (float)(Lambda / scaled.Rows));
        var factor = Cholesky.Factor(covariance, 1e-6 + (Penalty == DiscriminantPenalty.Ridge ? Lambda / scaled.Rows : 0));
        double[] priors = [.. scaled.Targets.ClassCounts.Select(count => (double)count / scaled.Rows)];
        factor.Whiten(means);
        return new LinearClassifier(SharedGaussians.Scores(Dimensions > 0 && Dimensions < means.Rows - 1 ? Flatten(means, priors) : means, factor, priors));
    }

    protected override Classifier LoadScaled(StateReader state, FeatureSchema input, int classCount) => LinearClassifier.Load(state, input, classCount);

    private static void AddRoughness(Matrix covariance, float weight)
    {
        ReadOnlySpan<float> difference = [1, -2, 1];
        for (int first = 0; first + 2 < covariance.Rows; first++)
        {
            for (int i = 0; i < 3; i++)
            {
                var part = covariance[first + i].Slice(first, 3);
                TensorPrimitives.MultiplyAdd(difference, weight * difference[i], part, part);
            }
        }
    }

    /// <summary>Projects the whitened means on their leading principal axes, found from a matrix with a row per class.</summary>
    private Matrix Flatten(Matrix means, double[] priors)
    {
        for (int c = 0; c < means.Rows; c++)
            TensorPrimitives.Multiply(means[c], (float)Math.Sqrt(priors[c]), means[c]);
        var leading = SymmetricEigen.Of(Gemm.RowGram(means)).Vectors.SliceRows(0, Dimensions);
        var flat = Gemm.Multiply(Gemm.ColumnGram(leading), means);
        for (int c = 0; c < means.Rows; c++)
            TensorPrimitives.Divide(flat[c], (float)Math.Sqrt(priors[c]), flat[c]);
        return flat;
    }
}
