using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>Fisher's discriminants, scaled so that the shrunk within-class covariance becomes the identity.</summary>
[Stage("lda", "Projects on the directions that best separate the activities, one fewer than there are activities.")]
internal sealed record LdaProjection : Transform
{
    [Option("Keeps at most this many directions; 0 keeps all.")]
    public int Components { get; init; }

    [Option("How far the covariance is shrunk towards a multiple of the identity.", Min = 1e-6, Max = 0.9999)]
    public double Shrinkage { get; init; } = 0.1;

    public override bool UsesLabels => true;

    /// <summary>(1 - s) S + s mean(diag S) I is a multiple of S + λ I, for this λ.</summary>
    public static Func<double, double> RidgeFor(double shrinkage) => diagonal => diagonal * shrinkage / (1 - shrinkage);

    public override FeatureMapping Fit(FeatureTable training, FitContext context)
    {
        var (centre, means, masses, solved) = new ClassScatter(training).Solve(RidgeFor(Shrinkage));

        // The discriminants lie in the span of the solved means, which leaves an eigenproblem with a row per class.
        for (int c = 0; c < masses.Length; c++)
        {
            TensorPrimitives.Multiply(means[c], (float)Math.Sqrt(masses[c]), means[c]);
            TensorPrimitives.Multiply(solved[c], (float)Math.Sqrt(masses[c]), solved[c]);
        }

        var separation = Gemm.MultiplyTransposed(means, solved);
        Gemm.MirrorLower(separation);
        var (values, vectors) = SymmetricEigen.Of(separation);
        int count = Math.Clamp(values.Take(masses.Length - 1).Count(value => value > 1e-6 * values[0]), 1, Components > 0 ? Components : int.MaxValue);
        var directions = Gemm.Multiply(vectors.SliceRows(0, count), solved);
        for (int r = 0; r < count; r++)
            TensorPrimitives.Multiply(directions[r], values[r] > 0 ? (float)Math.Sqrt(training.Rows / (1 - Shrinkage) / values[r]) : 0, directions[r]);
        return new Projection("ld", directions, centre);
    }

    public override FeatureMapping Load(StateReader state, FeatureSchema input) => Projection.Load("ld", state, input);
}
