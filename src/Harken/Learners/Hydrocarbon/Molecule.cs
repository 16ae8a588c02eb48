using System.Numerics;
using System.Numerics.Tensors;
using Harken.Numerics;
using MathNet.Numerics;

namespace Harken.Learners;

/// <summary>One feature's part of a molecule: carbon × Π (x - hydrogen).</summary>
internal sealed record Atoms(double Carbon, IReadOnlyList<Complex> Hydrogens);

/// <summary>
/// A CH molecule, φ(x) = Σ σ Π (x - H) over the features (equation A2). It is kept as polynomial coefficients, in which least
/// squares is linear; the carbon and hydrogen values follow by factoring.
/// </summary>
/// <param name="Map">From the leading columns of a <see cref="PowerBasis"/> to the outputs.</param>
internal sealed record Molecule(LinearMap Map)
{
    /// <summary>The hydrogens of a molecule at the end of a chain, and of one inside it.</summary>
    public const int End = 3, Inner = 2;

    public static int Hydrogens(int position, int count) => position == 0 || position == count - 1 ? End : Inner;

    /// <summary>Ridge regression with a free constant. <paramref name="errors"/> are the targets less the fitted values.</summary>
    public static Molecule Fit(Matrix powers, Matrix targets, double ridge, out Matrix errors)
    {
        float[] centre = Statistics.ColumnMeans(powers), bias = Statistics.ColumnMeans(targets);
        var x = Statistics.Centred(powers, centre);
        errors = Statistics.Centred(targets, bias);
        var weights = Solve(x, errors, ridge);
        Gemm.Add(errors, x, false, weights, true, -1);
        for (int output = 0; output < bias.Length; output++)
            bias[output] -= TensorPrimitives.Dot(weights[output], centre);
        return new Molecule(new LinearMap(weights, bias));
    }

    public void Apply(Matrix powers, Matrix outputs) => Map.Apply(powers.SliceColumns(0, Map.Inputs), outputs);

    /// <summary>Factors one feature's polynomial. Only the sum of the features' constants is determined, so each takes an equal share.</summary>
    public Atoms Factor(PowerBasis basis, int output, int feature)
    {
        double Coefficient(int power) => power * basis.Features <= Map.Inputs ? Map.Weights[output, ((power - 1) * basis.Features) + feature] : 0;
        (double c0, double c1, double c2, double c3) = ((double)Map.Bias[output] / basis.Features, Coefficient(1), Coefficient(2), Coefficient(3));
        return basis.InFeatureUnits(feature, c3 != 0 ? WithRoots(c3, FindRoots.Cubic(c0, c1, c2, c3))
            : c2 != 0 ? WithRoots(c2, FindRoots.Quadratic(c0, c1, c2))
            : c1 != 0 ? new Atoms(c1, [-c0 / c1]) : new Atoms(c0, []));
    }

    private static Atoms WithRoots(double carbon, (Complex, Complex, Complex) roots) => new(carbon, [roots.Item1, roots.Item2, roots.Item3]);

    private static Atoms WithRoots(double carbon, (Complex, Complex) roots) => new(carbon, [roots.Item1, roots.Item2]);

    /// <summary>Works in the rows or the columns, whichever are fewer. With no ridge, it gives the shortest of the exact fits.</summary>
    private static Matrix Solve(Matrix x, Matrix y, double ridge)
    {
        bool dual = x.Rows < x.Columns;
        var gram = dual ? Gemm.RowGram(x) : Gemm.ColumnGram(x);
        var solution = dual ? y.Transposed() : Gemm.TransposeMultiply(y, x);
        double rounding = 1e-6 * Enumerable.Range(0, gram.Rows).Max(i => gram[i, i]);
        Cholesky.Factor(gram, Math.Max(ridge, rounding + 1e-9)).Solve(solution);
        return dual ? Gemm.Multiply(solution, x) : solution;
    }
}
