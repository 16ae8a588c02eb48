using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

internal enum MarginLoss
{
    SquaredHinge,
    Hinge,
}

/// <summary>What all classes, folds and costs of one linear machine share.</summary>
internal sealed class DualProblem
{
    private const int LargestGram = 8000;

    /// <param name="points">Centred, so that the bias, which is the weight of a constant feature, has little to do.</param>
    /// <param name="loss">The loss beyond the margin.</param>
    /// <param name="tolerance">The spread of the projected gradient at which to stop.</param>
    public DualProblem(Matrix points, MarginLoss loss, double tolerance)
    {
        (Points, Loss, Tolerance) = (points, loss, tolerance);
        SquaredNorms = [.. Enumerable.Range(0, points.Rows).Select(r => TensorPrimitives.SumOfSquares(points[r]))];
        Gram = points.Rows <= Math.Min(LargestGram, 4L * points.Columns) ? Gemm.RowGram(points) : null;
    }

    public Matrix Points { get; }

    public MarginLoss Loss { get; }

    public double Tolerance { get; }

    public float[] SquaredNorms { get; }

    /// <summary>The points' dot products, where the table is wide enough for them to save work.</summary>
    public Matrix? Gram { get; }
}

/// <summary>
/// Dual coordinate descent with shrinking (Hsieh et al. 2008). It minimises αᵀ(Q + D)α / 2 - Σα over 0 ≤ α ≤ U, where
/// Qᵢⱼ = yᵢyⱼ(xᵢ·xⱼ + 1). The hinge loss has U = C and D = 0; its square has no U, and D = 1 / 2C.
/// </summary>
/// <param name="problem">The points.</param>
/// <param name="rows">Those to train on.</param>
/// <param name="isPositive">Whether a row is of the class.</param>
/// <param name="random">Orders the coordinates.</param>
internal sealed class DualCoordinateDescent(DualProblem problem, int[] rows, Func<int, bool> isPositive, Rng random)
{
    private const int MostPasses = 1000;

    private readonly int[] _order = [.. rows];
    private readonly sbyte[] _sign = [.. Enumerable.Range(0, problem.Points.Rows).Select(r => (sbyte)(isPositive(r) ? 1 : -1))];
    private readonly double[] _alpha = new double[problem.Points.Rows];

    // The weights; or, given the Gram matrix, their dot product with every point, so that looking at a coordinate costs nothing.
    private readonly float[] _state = new float[problem.Gram?.Rows ?? problem.Points.Columns];
    private double _bias;

    /// <summary>Continues from the last solution, whose cost must not be higher.</summary>
    [MethodImpl(Simd.Hot)]
    public void Solve(double cost)
    {
        (double upper, double diagonal) = problem.Loss == MarginLoss.Hinge ? (cost, 0) : (double.PositiveInfinity, 0.5 / cost);
        double lastHighest = double.PositiveInfinity, lastLowest = double.NegativeInfinity;
        int active = _order.Length;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double highest = 0, lowest = 0;
            random.Shuffle(_order.AsSpan(0, active));
            for (int k = 0; k < active; k++)
            {
                int r = _order[k];
                double alpha = _alpha[r], gradient = (_sign[r] * Decision(r)) - 1 + (diagonal * alpha);
                if ((alpha == 0 && gradient > lastHighest) || (alpha == upper && gradient < lastLowest))
                {
                    active--;
                    (_order[k], _order[active]) = (_order[active], r);
                    k--;
                }
                else if (gradient > 0 ? alpha > 0 : alpha < upper)
                {
                    (highest, lowest) = (Math.Max(highest, gradient), Math.Min(lowest, gradient));
                    Move(r, Math.Clamp(alpha - (gradient / (problem.SquaredNorms[r] + 1 + diagonal)), 0, upper));
                }
            }

            bool settled = !(highest - lowest > problem.Tolerance);
            if (settled && active == _order.Length)
                return;
            active = settled ? _order.Length : active;
            lastHighest = settled || highest == 0 ? double.PositiveInfinity : highest;
            lastLowest = settled || lowest == 0 ? double.NegativeInfinity : lowest;
        }
    }

    /// <summary>The decision for any point of the problem, trained on or not.</summary>
    [MethodImpl(Simd.Inline)]
    public float Decision(int row) => (problem.Gram is null ? TensorPrimitives.Dot(_state, problem.Points[row]) : _state[row]) + (float)_bias;

    /// <summary>Writes the weights, and returns the bias.</summary>
    public float Weights(Span<float> weights)
    {
        weights.Clear();
        foreach (int r in rows)
        {
            if (_alpha[r] > 0)
                TensorPrimitives.MultiplyAdd(problem.Points[r], (float)(_sign[r] * _alpha[r]), weights, weights);
        }

        return (float)_bias;
    }

    private void Move(int row, double alpha)
    {
        double change = _sign[row] * (alpha - _alpha[row]);
        (_alpha[row], _bias) = (alpha, _bias + change);
        TensorPrimitives.MultiplyAdd((problem.Gram ?? problem.Points)[row], (float)change, _state, _state);
    }
}
