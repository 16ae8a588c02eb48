using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Learners;

/// <summary>
/// Ridge regression on each class's indicator, with an intercept. The total scatter is the within-class scatter S plus one term
/// per class mean, so with U = M (S + α)⁻¹ and the classes' masses N, the weights are (N⁻¹ + U Mᵀ)⁻¹ U.
/// </summary>
[Stage("ridge", "Ridge regression, one activity against the rest.")]
internal sealed record Ridge : ScatterLearner
{
    /// <summary>Turns fitted indicators, which run from about 0 to 1, into log-odds of a sensible size.</summary>
    private const float Gain = 8;

    [Option("The penalty on the squared weights; 0 takes half the number of features.")]
    public double Alpha { get; init; }

    [Option("Class weights: 0 weighs every window alike, 1 every activity.", Max = 1)]
    public double Balance { get; init; }

    protected override float[] RowWeights(Targets targets) => targets.ClassWeights(Balance);

    protected override LinearClassifier Solve(FeatureTable training, ClassScatter scatter, int without)
    {
        var (centre, means, masses, solved) = scatter.Solve(_ => Alpha > 0 ? Alpha : training.Columns / 2.0, without);
        var inner = Gemm.MultiplyTransposed(solved, means);
        for (int c = 0; c < masses.Length; c++)
            inner[c, c] += masses[c] > 0 ? (float)(1 / masses[c]) : 1;
        var columns = solved.Transposed();
        Cholesky.Factor(inner).Solve(columns);

        var weights = columns.Transposed();
        TensorPrimitives.Multiply(weights.Span, Gain, weights.Span);
        float[] bias = [.. masses.Select((mass, c) => mass == 0 ? Impossible : (float)(Gain * mass / masses.Sum()) - TensorPrimitives.Dot(weights[c], centre))];
        return new LinearClassifier(new LinearMap(weights, bias));
    }
}
