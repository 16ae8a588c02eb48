using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Transforms;

/// <summary>
/// Says how well a subset of up to 128 columns tells classes apart on held-out folds, with ridge regression onto the class
/// indicators standing in for the real learner. Both the fit and its held-out error follow from each fold's matrix of products,
/// so that a subset costs microseconds however many rows there are. Thread-safe.
/// </summary>
internal sealed class SubsetJudge
{
    public const int MostColumns = 128;

    // Both hold the products of the columns, a column of ones, and the indicators, in that order.
    private readonly Matrix[] _training, _heldOut;
    private readonly double[] _variation;

    /// <param name="table">Every class has a row.</param>
    /// <param name="folds">Two or more.</param>
    /// <param name="ridge">Added to the variance of each standardised column.</param>
    public SubsetJudge(FeatureTable table, InnerFolds folds, float ridge)
    {
        Columns = table.Columns;
        float[] means = Statistics.ColumnMeans(table.Values);
        float[] scales = Array.ConvertAll(Statistics.ColumnDeviations(table.Values, means), deviation => deviation > 1e-30f && float.IsFinite(deviation) ? 1 / deviation : 0);
        float[] shares = [.. table.Targets.ClassCounts.Select(count => count / (float)table.Rows)];
        _variation = [.. shares.Select(share => table.Rows * share * (1.0 - share))];
        _heldOut = Workers.Map(folds.Count, fold =>
        {
            int[] rows = folds.HeldOut(fold);
            var z = new Matrix(rows.Length, Columns + 1 + shares.Length);
            for (int r = 0; r < rows.Length; r++)
            {
                var row = z[r];
                for (int c = 0; c < Columns; c++)
                    row[c] = (table.Values[rows[r], c] * scales[c]) - (means[c] * scales[c]);
                row[Columns] = 1;
                TensorPrimitives.Negate(shares, row[(Columns + 1)..]);
                row[Columns + 1 + table.Labels[rows[r]]]++;
            }

            return Gemm.ColumnGram(z);
        });
        _training = [.. _heldOut.Select((held, fold) =>
        {
            var others = new Matrix(held.Rows, held.Columns);
            foreach (var part in _heldOut.Where((_, f) => f != fold))
                TensorPrimitives.Add(others.Span, part.Span, others.Span);
            for (int c = 0; c <= Columns; c++)
                others[c, c] += c < Columns ? ridge * table.Rows : 1e-3f;
            return others;
        })];
    }

    public int Columns { get; }

    /// <summary>
    /// The share of the indicators' variance that is explained on held-out rows, times their number of independent contrasts, so
    /// that telling one more class apart is worth about 1 however many there are.
    /// </summary>
    /// <param name="subset">A bit for each column.</param>
    /// <param name="label">A class to tell from the rest, or null for all.</param>
    public double Explained(UInt128 subset, int? label)
    {
        Span<int> picked = stackalloc int[MostColumns + 1];
        int count = 0, first = label ?? 0, classes = label is null ? _variation.Length : 1;
        for (; subset != 0; subset &= subset - 1)
            picked[count++] = (int)UInt128.TrailingZeroCount(subset);
        picked[count++] = Columns;

        double saved = 0;
        for (int fold = 0; fold < _heldOut.Length; fold++)
        {
            saved += Simd.IsWide
                ? ErrorSaved<Simd512>(fold, picked[..count], Columns + 1 + first, classes)
                : ErrorSaved<SimdPortable>(fold, picked[..count], Columns + 1 + first, classes);
        }

        return Math.Max(1, classes - 1) * saved / TensorPrimitives.Sum<double>(_variation.AsSpan(first, classes));
    }

    [MethodImpl(Simd.Inline)]
    private static void AddScaled<T>(ref float target, ref float source, float factor, int start, int end)
        where T : unmanaged, ISimd<T>
    {
        var scale = T.All(factor);
        for (int at = start; at < end; at += T.Lanes)
            Simd.Store(T.MulAdd(scale, Simd.Load<T>(ref source, at), Simd.Load<T>(ref target, at)), ref target, at);
    }

    // Solves G w = b on the other folds. On the held-out fold, whose products are H and h, the squared error falls by 2 wᵀh − wᵀH w.
    // The systems are too small and too many for the blocked Cholesky, so this eliminates in place on rows [G | b], padded to whole vectors.
    [MethodImpl(Simd.Hot)]
    private double ErrorSaved<T>(int fold, ReadOnlySpan<int> picked, int firstTarget, int targets)
        where T : unmanaged, ISimd<T>
    {
        int k = picked.Length, right = (k + T.Lanes - 1) & -T.Lanes, width = right + ((targets + T.Lanes - 1) & -T.Lanes);
        using var scratch = new Scratch<float>(((k + 1) * width) + 16);
        var space = scratch.Span.Slice(Simd.Misalignment(scratch.Array), (k + 1) * width);
        space.Clear();
        ref float a = ref space[0];
        for (int i = 0; i < k; i++)
        {
            Span<float> from = _training[fold][picked[i]], row = space.Slice(i * width, width);
            for (int j = i; j < picked.Length; j++)
                row[j] = from[picked[j]];
            from.Slice(firstTarget, targets).CopyTo(row[right..]);
        }

        for (int i = 0; i < k; i++)
        {
            ref float row = ref Unsafe.Add(ref a, i * width);
            float inverse = -1 / Unsafe.Add(ref row, i);
            for (int j = i + 1; j < k; j++)
                AddScaled<T>(ref Unsafe.Add(ref a, j * width), ref row, Unsafe.Add(ref row, j) * inverse, j & -T.Lanes, width);
        }

        for (int i = k - 1; i >= 0; i--)
        {
            ref float row = ref Unsafe.Add(ref a, i * width);
            for (int at = right; at < width; at += T.Lanes)
                Simd.Store(Simd.Load<T>(ref row, at) / T.All(Unsafe.Add(ref row, i)), ref row, at);
            for (int j = 0; j < i; j++)
                AddScaled<T>(ref Unsafe.Add(ref a, j * width), ref row, -Unsafe.Add(ref a, (j * width) + i), right, width);
        }

        double saved = 0;
        var sums = space[(k * width)..];
        for (int i = 0; i < k; i++)
        {
            Span<float> held = _heldOut[fold][picked[i]], weights = space.Slice((i * width) + right, targets);
            for (int at = right; at < width; at += T.Lanes)
            {
                var sum = T.All(0.5f * held[picked[i]]) * Simd.Load<T>(ref a, (i * width) + at);
                for (int j = 0; j < i; j++)
                    sum = T.MulAdd(T.All(held[picked[j]]), Simd.Load<T>(ref a, (j * width) + at), sum);
                Simd.Store(sum, ref sums[at]);
            }

            for (int c = 0; c < weights.Length; c++)
                saved += 2.0 * weights[c] * (held[firstTarget + c] - sums[right + c]);
        }

        return saved;
    }
}
