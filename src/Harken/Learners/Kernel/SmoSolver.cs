using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>The machine f(x) = Σ βᵢ K(xᵢ, x) + bias, which is positive for the first of two classes.</summary>
internal sealed record SmoSolution(double[] Beta, double Bias, bool Converged);

/// <summary>
/// Sequential minimal optimisation with second-order selection (Fan, Chen and Lin 2005) and shrinking. With β = yα it maximises
/// yᵀβ - βᵀKβ / 2 subject to Σβ = 0, and β in [0, C₊] for the first class and [-C₋, 0] for the second. The gradient is g = y - Kβ,
/// and β is optimal when no variable that can rise has a larger gradient than one that can fall.
/// </summary>
internal sealed class SmoSolver
{
    private const double LeastCurvature = 1e-12;

    private readonly KernelCache _kernel;
    private readonly double _firstCost;
    private readonly double _secondCost;

    // Every variable, as it was when the gradient was last whole.
    private readonly double[] _wholeBeta;
    private readonly double[] _wholeGradient;

    // The first _active entries are the variables in play. Those after them can neither rise nor fall, so loops need no tail.
    private readonly int[] _index;
    private readonly double[] _beta;
    private readonly double[] _gradient;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _risingRow;
    private readonly double[] _fallingRow;
    private int _active;

    private SmoSolver(KernelCache kernel, double firstCost, double secondCost)
    {
        (_kernel, _firstCost, _secondCost) = (kernel, firstCost, secondCost);
        int padded = kernel.Size + Vector<double>.Count;
        (_index, _wholeBeta, _wholeGradient) = (new int[kernel.Size], new double[kernel.Size], new double[kernel.Size]);
        (_beta, _gradient, _lower) = (new double[padded], new double[padded], new double[padded]);
        (_upper, _risingRow, _fallingRow) = (new double[padded], new double[padded], new double[padded]);
        _wholeGradient.AsSpan(0, kernel.FirstCount).Fill(1);
        _wholeGradient.AsSpan(kernel.FirstCount).Fill(-1);
        ActivateAll();
    }

    public static SmoSolution Solve(KernelCache kernel, double firstCost, double secondCost, double tolerance, bool shrinking) =>
        new SmoSolver(kernel, firstCost, secondCost).Run(tolerance, shrinking);

    private SmoSolution Run(double tolerance, bool shrinking)
    {
        int size = _kernel.Size, period = Math.Min(size, 1000), untilShrinking = period;
        bool nearEnd = false;
        for (long step = 0; step < Math.Max(1_000_000, 200L * size); step++)
        {
            if (step % 1024 == 0)
                Workers.ThrowIfCancelled();
            var (rising, top, bottom) = Extremes();

            // Variables set aside early may have been misjudged, so they get one look before the slow final approach.
            if (_active < size && top - bottom < (nearEnd ? tolerance : 10 * tolerance))
            {
                Restore();
                (nearEnd, untilShrinking) = (true, 1);
            }
            else if (!(top - bottom >= tolerance))
            {
                return Solution(converged: true);
            }
            else if (shrinking && untilShrinking-- == 0)
            {
                Shrink(top, bottom);
                untilShrinking = period;
            }
            else
            {
                Step(rising, top, (top + bottom) / 2);
            }
        }

        Restore();
        return Solution(converged: false);
    }

    /// <summary>The largest gradient among variables that can rise, with its place, and the smallest among those that can fall.</summary>
    [MethodImpl(Simd.Hot)]
    private (int Rising, double Top, double Bottom) Extremes()
    {
        Vector<double> top = new(double.NegativeInfinity), bottom = new(double.PositiveInfinity);
        Vector<long> places = Vector<long>.Indices, best = default, lanes = new(Vector<double>.Count);
        for (int k = 0; k < _active; k += Vector<double>.Count, places += lanes)
        {
            Vector<double> g = At(_gradient, k), beta = At(_beta, k);
            var higher = Vector.LessThan(beta, At(_upper, k)) & Vector.GreaterThan(g, top);
            (top, best) = (Vector.ConditionalSelect(higher, g, top), Vector.ConditionalSelect(higher, places, best));
            bottom = Vector.ConditionalSelect(Vector.GreaterThan(beta, At(_lower, k)) & Vector.LessThan(g, bottom), g, bottom);
        }

        var (place, value) = FirstLargest(top, best);
        return (place, value, -FirstLargest(-bottom, default).Value);
    }

    /// <summary>The variable whose fall, against the rise of the one with gradient <paramref name="top"/>, gains the most.</summary>
    [MethodImpl(Simd.Hot)]
    private int Partner(double top)
    {
        Vector<double> most = new(-1), tops = new(top), diagonal = new(_kernel.Kernel.Diagonal), least = new(LeastCurvature);
        Vector<long> places = Vector<long>.Indices, best = default, lanes = new(Vector<double>.Count);
        for (int k = 0; k < _active; k += Vector<double>.Count, places += lanes)
        {
            Vector<double> slope = tops - At(_gradient, k), gain = slope * slope / Vector.MaxNative(diagonal - At(_risingRow, k), least);
            var better = Vector.GreaterThan(At(_beta, k), At(_lower, k)) & Vector.GreaterThan(slope, default) & Vector.GreaterThan(gain, most);
            (most, best) = (Vector.ConditionalSelect(better, gain, most), Vector.ConditionalSelect(better, places, best));
        }

        return FirstLargest(most, best).Place;
    }

    [MethodImpl(Simd.Hot)]
    private void Step(int i, double top, double middle)
    {
        LoadRow(i, middle, _risingRow);
        int j = Partner(top);
        LoadRow(j, middle, _fallingRow);
        double curvature = 2 * Math.Max(_kernel.Kernel.Diagonal - _risingRow[j], LeastCurvature);
        double roomUp = _upper[i] - _beta[i], roomDown = _beta[j] - _lower[j];
        double step = Math.Min((top - _gradient[j]) / curvature, Math.Min(roomUp, roomDown));
        _beta[i] = step == roomUp ? _upper[i] : _beta[i] + step;
        _beta[j] = step == roomDown ? _lower[j] : _beta[j] - step;
        for (int k = 0; k < _active; k += Vector<double>.Count)
            (At(_gradient, k) - ((At(_risingRow, k) - At(_fallingRow, k)) * step)).StoreUnsafe(ref _gradient[k]);
    }

    [MethodImpl(Simd.Hot)]
    private void LoadRow(int place, double middle, double[] destination)
    {
        if (_kernel.Batch > 1 && !_kernel.Has(_index[place]))
            ComputeWithLikelyRows(place, middle);
        var row = _kernel.Row(_index[place]);
        if (_active == row.Length)
        {
            TensorPrimitives.ConvertChecked<float, double>(row, destination);
            return;
        }

        for (int k = 0; k < _active; k++)
            destination[k] = row[_index[k]];
    }

    /// <summary>Fills a batch with the variables that most violate optimality, whose rows later steps will probably ask for.</summary>
    [MethodImpl(Simd.Hot)]
    private void ComputeWithLikelyRows(int place, double middle)
    {
        Span<int> chosen = stackalloc int[KernelCache.LargestBatch];
        Span<double> violations = stackalloc double[KernelCache.LargestBatch];
        (chosen[0], violations[0]) = (_index[place], double.PositiveInfinity);
        int count = 1;
        for (int k = 0; k < _active; k++)
        {
            double violation = Math.Abs(_gradient[k] - middle);
            bool canMove = _gradient[k] > middle ? _beta[k] < _upper[k] : _beta[k] > _lower[k];
            if (!canMove || !(violation > violations[^1]) || k == place || _kernel.Has(_index[k]))
                continue;
            int at = count < chosen.Length ? count++ : count - 1;
            for (; violations[at - 1] < violation; at--)
                (chosen[at], violations[at]) = (chosen[at - 1], violations[at - 1]);
            (chosen[at], violations[at]) = (_index[k], violation);
        }

        _kernel.Compute(chosen[..count]);
    }

    /// <summary>Sets aside the variables that sit at a bound and are pressed against it, by moving them behind the active ones.</summary>
    private void Shrink(double top, double bottom)
    {
        for (int k = _active - 1; k >= 0; k--)
        {
            if (!((_beta[k] >= _upper[k] && _gradient[k] > top) || (_beta[k] <= _lower[k] && _gradient[k] < bottom)))
                continue;
            int last = --_active;
            (_index[k], _index[last], _beta[k], _beta[last]) = (_index[last], _index[k], _beta[last], _beta[k]);
            (_gradient[k], _lower[k], _upper[k]) = (_gradient[last], _lower[last], _upper[last]);
            _lower[last] = _upper[last] = _beta[last];
        }
    }

    /// <summary>Brings the whole gradient up to date from the rows of the variables that have moved, and activates all.</summary>
    private void Restore()
    {
        var row = _risingRow.AsSpan(0, _kernel.Size);
        for (int k = 0; k < _kernel.Size; k++)
        {
            double change = _beta[k] - _wholeBeta[_index[k]];
            if (change == 0)
                continue;
            TensorPrimitives.ConvertChecked(_kernel.Row(_index[k]), row);
            TensorPrimitives.MultiplyAdd(row, -change, _wholeGradient, _wholeGradient);
            _wholeBeta[_index[k]] = _beta[k];
        }

        ActivateAll();
    }

    private void ActivateAll()
    {
        _active = _kernel.Size;
        _wholeBeta.CopyTo(_beta, 0);
        _wholeGradient.CopyTo(_gradient, 0);
        for (int k = 0; k < _active; k++)
            (_index[k], _lower[k], _upper[k]) = k < _kernel.FirstCount ? (k, 0.0, _firstCost) : (k, -_secondCost, 0.0);
    }

    /// <summary>Free variables lie on the margin, so their gradient is the bias. With none, any value between the extremes will do.</summary>
    private SmoSolution Solution(bool converged)
    {
        var (_, top, bottom) = Extremes();
        double bias = Enumerable.Range(0, _active).Where(k => _beta[k] > _lower[k] && _beta[k] < _upper[k])
            .Select(k => _gradient[k]).DefaultIfEmpty((top + bottom) / 2).Average();
        return new SmoSolution(_beta[.._active], bias, converged);
    }

    [MethodImpl(Simd.Inline)]
    private static Vector<double> At(double[] values, int k) => Vector.LoadUnsafe(ref values[k]);

    /// <summary>Ties go to the lowest place, so that the path does not depend on the width of the vectors.</summary>
    [MethodImpl(Simd.Hot)]
    private static (int Place, double Value) FirstLargest(Vector<double> values, Vector<long> places)
    {
        int best = 0;
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            if (values[lane] > values[best] || (values[lane] == values[best] && places[lane] < places[best]))
                best = lane;
        }

        return ((int)places[best], values[best]);
    }
}
