using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>
/// Scores every cut of up to sixteen columns at once, a column in each vector lane. A node's classes pass through one at a
/// time: <see cref="Add"/> fills a histogram with one, and folding adds its left and right sums to running totals for each
/// cut. So the working set stays in cache, and absent classes cost nothing.
/// </summary>
internal sealed unsafe class CutHistogram
{
    public const int Width = 16;

    // Each bin has five rows of Width floats.
    private const int Left = Width, Right = 2 * Width, Mass = 3 * Width, Size = 4 * Width, Stride = 5 * Width;

    private readonly BinnedTable _data;
    private readonly float[] _space = GC.AllocateArray<float>((BinEdges.Bins * Stride) + 16, pinned: true);
    private readonly int _start;
    private readonly int[] _offsets = new int[Width];
    private readonly float[] _found = new float[4 * Width];
    private int _columnCount;

    public CutHistogram(BinnedTable data) => (_data, _start) = (data, Simd.Misalignment(_space));

    /// <summary>The best cut of one of the columns, once <see cref="Finish{TImpurity}"/> has run.</summary>
    public ColumnCut this[int lane] => new(_found[lane], (int)_found[Width + lane], _found[(2 * Width) + lane], (int)_found[(3 * Width) + lane]);

    /// <summary>Starts on up to <see cref="Width"/> columns.</summary>
    public void Begin(ReadOnlySpan<int> columns)
    {
        _columnCount = columns.Length;
        for (int i = 0; i < Width; i++)
            _offsets[i] = columns[Math.Min(i, _columnCount - 1)] * _data.Rows;
    }

    /// <summary>Adds each row's weight to its bin. The weights cover all rows of the table.</summary>
    [MethodImpl(Simd.Hot)]
    public void Add(ReadOnlySpan<int> rows, float[] weights)
    {
        fixed (byte* bytes = _data.Bytes)
        fixed (float* space = &_space[_start])
        {
            // Four columns at a time, because neighbouring rows often share a bin and would wait for each other.
            for (int lane = 0; lane < _columnCount; lane += 4)
            {
                byte* a = bytes + _offsets[lane], b = bytes + _offsets[lane + 1], c = bytes + _offsets[lane + 2], d = bytes + _offsets[lane + 3];
                float* counts = space + lane;
                foreach (int row in rows)
                {
                    float weight = weights[row];
                    counts[(nuint)a[row] * Stride] += weight;
                    counts[((nuint)b[row] * Stride) + 1] += weight;
                    counts[((nuint)c[row] * Stride) + 2] += weight;
                    counts[((nuint)d[row] * Stride) + 3] += weight;
                }
            }
        }
    }

    /// <summary>
    /// Empties the histogram, whose weights sum to <paramref name="total"/>, into the running totals. The three factors say how
    /// much it adds to the impurity terms, to the mass that divides them, and to the size that a side must reach.
    /// </summary>
    public void Fold<TImpurity>(float total, float term, float mass, float size)
        where TImpurity : struct, IImpurity
    {
        if (Simd.IsWide)
            Fold<Simd512, TImpurity>(total, term, mass, size);
        else
            Fold<SimdPortable, TImpurity>(total, term, mass, size);
    }

    /// <summary>Finds each column's best cut with at least <paramref name="minSize"/> on both sides, and clears the totals.</summary>
    public void Finish<TImpurity>(float mass, float size, float minSize)
        where TImpurity : struct, IImpurity
    {
        // Rounding in sums of fractional weights must not make an empty side look occupied.
        float least = Math.Max(0.9999f * minSize, 2e-6f * size);
        if (Simd.IsWide)
            Finish<Simd512, TImpurity>(mass, size, least);
        else
            Finish<SimdPortable, TImpurity>(mass, size, least);
    }

    [MethodImpl(Simd.Hot)]
    private void Fold<T, TImpurity>(float total, float term, float mass, float size)
        where T : unmanaged, ISimd<T>
        where TImpurity : struct, IImpurity
    {
        T all = T.All(total), toTerm = T.All(term), toMass = T.All(mass), toSize = T.All(size), zero = T.All(0);
        for (int lane = 0, bins = _data.MostBins; lane < _columnCount; lane += T.Lanes)
        {
            var left = zero;
            ref float at = ref _space[_start + lane];
            for (int bin = 0; bin < bins; bin++, at = ref Unsafe.Add(ref at, Stride))
            {
                left += Simd.Load<T>(ref at);
                Simd.Store(zero, ref at);
                Simd.Store(T.MulAdd(toTerm, TImpurity.Term(left), Simd.Load<T>(ref at, Left)), ref at, Left);
                Simd.Store(T.MulAdd(toTerm, TImpurity.Term(all - left), Simd.Load<T>(ref at, Right)), ref at, Right);
                Simd.Store(T.MulAdd(toMass, left, Simd.Load<T>(ref at, Mass)), ref at, Mass);
                Simd.Store(T.MulAdd(toSize, left, Simd.Load<T>(ref at, Size)), ref at, Size);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Finish<T, TImpurity>(float mass, float size, float least)
        where T : unmanaged, ISimd<T>
        where TImpurity : struct, IImpurity
    {
        T allMass = T.All(mass), allSize = T.All(size), floor = T.All(least), zero = T.All(0), one = T.All(1), none = T.All(float.NegativeInfinity);
        T tiny = T.All(1e-7f * mass);
        for (int lane = 0, bins = _data.MostBins; lane < _columnCount; lane += T.Lanes)
        {
            T best = none, bestBin = zero, bestSize = zero, choices = zero, before = zero, number = zero;
            ref float at = ref _space[_start + lane];
            for (int bin = 0; bin < bins; bin++, at = ref Unsafe.Add(ref at, Stride), number += one)
            {
                T leftMass = Simd.Load<T>(ref at, Mass), leftSize = Simd.Load<T>(ref at, Size), smaller = T.Min(leftSize, allSize - leftSize);
                var score = TImpurity.Side(Simd.Load<T>(ref at, Left), T.Max(leftMass, tiny))
                    + TImpurity.Side(Simd.Load<T>(ref at, Right), T.Max(allMass - leftMass, tiny));
                score = T.IfGreater(smaller, floor, score, none);
                choices += T.IfGreater(smaller, floor, T.IfGreater(leftSize, before, one, zero), zero);
                (bestBin, bestSize) = (T.IfGreater(score, best, number, bestBin), T.IfGreater(score, best, leftSize, bestSize));
                (best, before) = (T.Max(score, best), leftSize);
                Simd.Store(zero, ref at, Left);
                Simd.Store(zero, ref at, Right);
                Simd.Store(zero, ref at, Mass);
                Simd.Store(zero, ref at, Size);
            }

            Simd.Store(best, ref _found[lane]);
            Simd.Store(bestBin, ref _found[Width + lane]);
            Simd.Store(bestSize, ref _found[(2 * Width) + lane]);
            Simd.Store(choices, ref _found[(3 * Width) + lane]);
        }
    }
}
