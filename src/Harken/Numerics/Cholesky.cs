using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Harken.Numerics;

/// <summary>A = L Lᵀ for a symmetric positive definite matrix, in blocks, so that nearly all the work is <see cref="Gemm"/>.</summary>
internal sealed class Cholesky
{
    private const int BlockSize = 128, BandSize = 4 * BlockSize;

    private readonly Matrix _lower;
    private readonly Matrix[] _inverses;

    private Cholesky(Matrix lower, Matrix[] inverses) => (_lower, _inverses) = (lower, inverses);

    public int Size => _lower.Rows;

    /// <summary>
    /// Factors A + ridge × I, reading only the lower triangle and leaving A as it was. Should rounding make that indefinite,
    /// the ridge is raised until it is not.
    /// </summary>
    public static Cholesky Factor(Matrix a, double ridge = 0, Matrix? work = null) => Factor(
        work ?? Matrix.Uninitialized(a.Rows, a.Rows),
        copy => Workers.ForChunks(a.Rows, BandSize, (first, count) => a.Block(first, 0, count, first + count).CopyTo(copy.SliceRows(first, count))),
        ridge);

    /// <summary>As the other overload, but in <paramref name="work"/>, which <paramref name="fill"/> sets to A before each try.</summary>
    public static Cholesky Factor(Matrix work, Action<Matrix> fill, double ridge)
    {
        for (int attempt = 0; attempt < 12; attempt++)
        {
            fill(work);
            double largest = 0;
            for (int i = 0; i < work.Rows; i++)
                largest = Math.Max(largest, work[i, i] += (float)ridge);
            if (TryFactorInPlace(work) is { } factor)
                return factor;
            ridge = Math.Max(10 * ridge, Math.Max(1e-6 * largest, 1e-20));
        }

        throw new HarkenException("The features are too large or not finite, so the model cannot be fitted. Put 'standardize' before the learner.");
    }

    /// <summary>Overwrites A with its factor, or gives null if A is not positive definite.</summary>
    public static Cholesky? TryFactorInPlace(Matrix a)
    {
        int n = a.Rows;
        var inverses = new Matrix[(n + BlockSize - 1) / BlockSize];
        using var scratch = Matrix.Rent(n, BlockSize, out var copy);
        for (int k = 0; k < n; k += BlockSize)
        {
            // Left-looking, at two scales: earlier bands are read from memory once for a whole band, and then its own blocks from cache.
            int size = Math.Min(BlockSize, n - k), below = n - k - size, band = k - (k % BandSize);
            if (k == band)
                Update(a, k, Math.Min(BandSize, n - k), from: 0);
            else
                Update(a, k, size, from: band);
            var diagonal = a.Block(k, k, size, size);
            if (!FactorBlock(diagonal))
                return null;
            var inverse = inverses[k / BlockSize] = InvertBlock(diagonal);
            MultiplyInPlace(a.Block(k + size, k, below, size), inverse, transpose: true, copy);
        }

        return new Cholesky(a, inverses);
    }

    /// <summary>Replaces each row b of <paramref name="rows"/> by the solution x of A x = b.</summary>
    public void Solve(Matrix rows)
    {
        Whiten(rows);
        SolveUpper(rows);
    }

    /// <summary>Replaces each row b by L⁻¹ b, whose squared length is bᵀ A⁻¹ b.</summary>
    public void Whiten(Matrix rows)
    {
        using var scratch = Matrix.Rent(rows.Rows, BlockSize, out var copy);
        for (int k = 0; k < Size; k += BlockSize)
        {
            int size = Math.Min(BlockSize, Size - k);
            var block = rows.SliceColumns(k, size);
            Gemm.Add(block, rows.SliceColumns(0, k), false, _lower.Block(k, 0, size, k), true, -1);
            MultiplyInPlace(block, _inverses[k / BlockSize], transpose: true, copy);
        }
    }

    /// <summary>Replaces each row b by L⁻ᵀ b.</summary>
    public void SolveUpper(Matrix rows)
    {
        using var scratch = Matrix.Rent(rows.Rows, BlockSize, out var copy);
        for (int k = (_inverses.Length - 1) * BlockSize; k >= 0; k -= BlockSize)
        {
            int size = Math.Min(BlockSize, Size - k);
            var block = rows.SliceColumns(k, size);
            MultiplyInPlace(block, _inverses[k / BlockSize], transpose: false, copy);
            Gemm.Add(rows.SliceColumns(0, k), block, false, _lower.Block(k, 0, size, k), false, -1);
        }
    }

    public double LogDeterminant() => 2 * Enumerable.Range(0, Size).Sum(i => Math.Log(_lower[i, i]));

    /// <summary>Takes from some columns, from the diagonal down, what the factor's columns between <paramref name="from"/> and them account for.</summary>
    private static void Update(Matrix a, int first, int count, int from)
    {
        var earlier = a.Block(first, from, a.Rows - first, first - from);
        Gemm.Add(a.Block(first, first, earlier.Rows, count), earlier, false, earlier.SliceRows(0, count), true, -1, lowerOnly: true);
    }

    private static void MultiplyInPlace(Matrix rows, Matrix by, bool transpose, Matrix scratch) => Workers.ForChunks(rows.Rows, 384, (first, count) =>
    {
        Matrix part = rows.SliceRows(first, count), copy = scratch.Block(first, 0, count, rows.Columns);
        part.CopyTo(copy);
        part.Clear();

        // The inverse is triangular, so a quarter of the product is of zeros.
        int half = transpose ? Math.Min(by.Rows, BlockSize / 2) : 0;
        Gemm.Add(part.SliceColumns(0, half), copy.SliceColumns(0, half), false, by.Block(0, 0, half, half), transpose);
        Gemm.Add(part.SliceColumns(half, by.Rows - half), copy, false, by.SliceRows(half, by.Rows - half), transpose);
    });

    [MethodImpl(Simd.Hot)]
    private static bool FactorBlock(Matrix a)
    {
        for (int i = 0; i < a.Rows; i++)
        {
            var row = a[i];
            for (int j = 0; j < i; j++)
                row[j] = (row[j] - TensorPrimitives.Dot(row[..j], a[j][..j])) / a[j, j];
            float pivot = row[i] - TensorPrimitives.SumOfSquares(row[..i]);
            if (!(pivot > 0 && float.IsFinite(pivot)))
                return false;
            row[i] = MathF.Sqrt(pivot);
        }

        return true;
    }

    [MethodImpl(Simd.Hot)]
    private static Matrix InvertBlock(Matrix lower)
    {
        var inverse = new Matrix(lower.Rows, lower.Rows);
        for (int i = 0; i < lower.Rows; i++)
        {
            var row = inverse[i];
            row[i] = 1;
            for (int j = 0; j < i; j++)
            {
                // Row j of the inverse is zero after its diagonal.
                int length = Math.Min(row.Length, (j | 31) + 1);
                TensorPrimitives.MultiplyAdd(inverse[j][..length], -lower[i, j], row[..length], row[..length]);
            }

            TensorPrimitives.Divide(row, lower[i, i], row);
        }

        return inverse;
    }
}
