using System.Buffers;

namespace Harken.Numerics;

/// <summary>A row-major view of float32 values. Copying the struct, or slicing it, shares the values.</summary>
internal readonly struct Matrix
{
    private readonly float[] _values;
    private readonly int _offset;

    /// <summary>Allocates a matrix of zeros.</summary>
    public Matrix(int rows, int columns)
        : this(new float[CheckedSize(rows, columns)], rows, columns)
    {
    }

    /// <summary>Wraps the start of an array.</summary>
    public Matrix(float[] values, int rows, int columns)
        : this(values, 0, rows, columns, columns)
    {
    }

    /// <summary>Wraps part of an array. The bounds are checked here, so that kernels can rely on them.</summary>
    public Matrix(float[] values, int offset, int rows, int columns, int stride)
    {
        if (offset < 0 || rows < 0 || columns < 0 || stride < columns
            || (rows > 0 && offset + ((long)(rows - 1) * stride) + columns > values.Length))
        {
            throw new ArgumentException($"{rows} x {columns} values at {offset} do not fit in {values.Length}.", nameof(values));
        }

        (_values, _offset, Rows, Columns, Stride) = (values, offset, rows, columns, stride);
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance between the starts of two rows.</summary>
    public int Stride { get; }

    /// <summary>Everything from the first value to the last: just the values, unless columns were sliced.</summary>
    public Span<float> Span => Rows == 0 ? default : _values.AsSpan(_offset, ((Rows - 1) * Stride) + Columns);

    public ref float this[int row, int column] => ref _values[_offset + (row * Stride) + column];

    public Span<float> this[int row] => _values.AsSpan(_offset + (row * Stride), Columns);

    /// <summary>Allocates a matrix that the caller will overwrite entirely.</summary>
    public static Matrix Uninitialized(int rows, int columns)
    {
        // Left to itself, the collector keeps one stage's dead table while the next one's is made, and that is the peak of a training run.
        const int HalfAGigabyte = 1 << 27;
        int size = CheckedSize(rows, columns);
        if (size >= HalfAGigabyte)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return new Matrix(GC.AllocateUninitializedArray<float>(size), rows, columns);
    }

    /// <summary>Borrows uninitialised working space: <c>using var scratch = Matrix.Rent(r, c, out var m);</c>.</summary>
    public static Scratch<float> Rent(int rows, int columns, out Matrix matrix)
    {
        var scratch = new Scratch<float>(CheckedSize(rows, columns));
        matrix = new Matrix(scratch.Array, rows, columns);
        return scratch;
    }

    public static Matrix FromRows(IReadOnlyList<float[]> rows)
    {
        var matrix = new Matrix(rows.Count, rows.Count == 0 ? 0 : rows[0].Length);
        for (int r = 0; r < rows.Count; r++)
            rows[r].CopyTo(matrix[r]);
        return matrix;
    }

    public Matrix SliceRows(int first, int count) => Block(first, 0, count, Columns);

    public Matrix SliceColumns(int first, int count) => Block(0, first, Rows, count);

    public Matrix Block(int row, int column, int rows, int columns)
    {
        if (row < 0 || column < 0 || row + rows > Rows || column + columns > Columns)
            throw new ArgumentOutOfRangeException(nameof(row), "The block reaches outside the matrix.");
        return new Matrix(_values, _offset + (row * Stride) + column, rows, columns, Stride);
    }

    public Matrix TakeRows(int[] rows)
    {
        var taken = Uninitialized(rows.Length, Columns);
        CopyRowsTo(rows, taken);
        return taken;
    }

    /// <summary>Uses all workers where there are some megabytes to copy.</summary>
    public void CopyRowsTo(int[] rows, Matrix destination)
    {
        var source = this;
        Workers.ForChunks(rows.Length, 1 + ((1 << 20) / (Columns + 1)), (first, count) =>
        {
            for (int r = first; r < first + count; r++)
                source[rows[r]].CopyTo(destination[r]);
        });
    }

    public Matrix TakeColumns(ReadOnlySpan<int> columns)
    {
        var taken = Uninitialized(Rows, columns.Length);
        for (int r = 0; r < Rows; r++)
        {
            Span<float> from = this[r], to = taken[r];
            for (int c = 0; c < columns.Length; c++)
                to[c] = from[columns[c]];
        }

        return taken;
    }

    public Matrix Transposed()
    {
        var result = Uninitialized(Columns, Rows);
        TransposeTo(result);
        return result;
    }

    public void TransposeTo(Matrix destination)
    {
        var target = destination.Block(0, 0, Columns, Rows);
        Transpose.Copy(Span, Stride, target.Span, target.Stride, Rows, Columns);
    }

    public Matrix Clone()
    {
        var copy = Uninitialized(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public void CopyTo(Matrix destination)
    {
        for (int r = 0; r < Rows; r++)
            this[r].CopyTo(destination[r]);
    }

    public void Clear()
    {
        for (int r = 0; r < Rows; r++)
            this[r].Clear();
    }

    private static int CheckedSize(int rows, int columns) => (long)rows * columns <= Array.MaxLength
        ? rows * columns
        : throw new HarkenException($"A table of {rows} rows by {columns} columns is too large. Use less overlap, fewer channels or a lighter recipe.");
}

/// <summary>Uninitialised working space from the shared pool, so that per-window code allocates nothing.</summary>
internal readonly struct Scratch<T>(int length) : IDisposable
{
    /// <summary>The pooled array, which may be longer than was asked for.</summary>
    public T[] Array { get; } = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => Array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(Array);
}
