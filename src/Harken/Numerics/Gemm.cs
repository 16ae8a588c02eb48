namespace Harken.Numerics;

/// <summary>
/// Float32 matrix products, blocked for the caches after Goto and van de Geijn (2008). Large ones use all workers.
/// Each result is summed in the same order whatever the thread count and whatever other rows are multiplied with it.
/// </summary>
internal static class Gemm
{
    private const int RowsPerTask = 96;
    private const long ParallelFrom = 1 << 23;

    /// <summary>Returns A B.</summary>
    public static Matrix Multiply(Matrix a, Matrix b) => Product(a, false, b, false);

    /// <summary>Returns A Bᵀ: the dot product of each row of A with each row of B.</summary>
    public static Matrix MultiplyTransposed(Matrix a, Matrix b) => Product(a, false, b, true);

    /// <summary>Returns Aᵀ B.</summary>
    public static Matrix TransposeMultiply(Matrix a, Matrix b) => Product(a, true, b, false);

    /// <summary>Returns Aᵀ A, the Gram matrix of the columns.</summary>
    public static Matrix ColumnGram(Matrix a) => Gram(a, columns: true);

    /// <summary>Returns A Aᵀ, the Gram matrix of the rows.</summary>
    public static Matrix RowGram(Matrix a) => Gram(a, columns: false);

    /// <summary>
    /// C += scale × op(A) op(B). With <paramref name="lowerOnly"/>, only the lower triangle of C is sure to be updated.
    /// </summary>
    public static void Add(Matrix c, Matrix a, bool transposeA, Matrix b, bool transposeB, float scale = 1, bool lowerOnly = false)
    {
        int depth = transposeA ? a.Rows : a.Columns;
        if ((transposeA ? a.Columns : a.Rows) != c.Rows || (transposeB ? b.Rows : b.Columns) != c.Columns || (transposeB ? b.Columns : b.Rows) != depth)
            throw new ArgumentException("The matrices' shapes do not agree.", nameof(c));

        bool parallel = (long)c.Rows * c.Columns * depth >= ParallelFrom && Workers.Count > 1;
        int panels = GemmKernel.PanelCount(c.Columns);
        using var packed = new Scratch<float>((panels * GemmKernel.PanelWidth * Math.Min(depth, GemmKernel.Depth)) + 16);
        int offset = Simd.Misalignment(packed.Array);
        for (int k = 0; k < depth; k += GemmKernel.Depth)
        {
            int count = Math.Min(GemmKernel.Depth, depth - k);
            var step = new Step(
                c,
                transposeA ? a.SliceRows(k, count) : a.SliceColumns(k, count),
                transposeA,
                transposeB ? b.SliceColumns(k, count) : b.SliceRows(k, count),
                transposeB,
                new Matrix(packed.Array, offset, panels * count, GemmKernel.PanelWidth, GemmKernel.PanelWidth),
                scale,
                lowerOnly);
            if (parallel)
            {
                RunInParallel(step, panels);
                continue;
            }

            step.Pack(0, panels);
            for (int row = 0; row < c.Rows; row += RowsPerTask)
                step.Multiply(row);
        }
    }

    /// <summary>Copies the lower triangle over the upper.</summary>
    public static void MirrorLower(Matrix square) => Workers.ForChunks(square.Rows, 64, (first, count) =>
    {
        int below = first + count;
        square.Block(below, first, square.Rows - below, count).TransposeTo(square.Block(first, below, count, square.Rows - below));
        for (int r = first; r < below; r++)
        {
            for (int c = r + 1; c < below; c++)
                square[r, c] = square[c, r];
        }
    });

    private static void RunInParallel(Step step, int panels)
    {
        Workers.ForChunks(panels, 8, step.Pack);
        int tasks = (step.C.Rows + RowsPerTask - 1) / RowsPerTask;

        // Last rows first: in a triangle they are the longest.
        Workers.For(tasks, task => step.Multiply((tasks - 1 - task) * RowsPerTask));
    }

    private static Matrix Product(Matrix a, bool transposeA, Matrix b, bool transposeB)
    {
        var c = new Matrix(transposeA ? a.Columns : a.Rows, transposeB ? b.Rows : b.Columns);
        Add(c, a, transposeA, b, transposeB);
        return c;
    }

    private static Matrix Gram(Matrix a, bool columns)
    {
        int size = columns ? a.Columns : a.Rows;
        var c = new Matrix(size, size);
        Add(c, a, columns, a, !columns, lowerOnly: true);
        MirrorLower(c);
        return c;
    }

    /// <summary>One slice of the inner dimension.</summary>
    private readonly record struct Step(Matrix C, Matrix A, bool TransposeA, Matrix B, bool TransposeB, Matrix Panels, float Scale, bool LowerOnly)
    {
        public void Pack(int first, int count) => GemmKernel.Pack(B, TransposeB, Panels, first, count);

        public void Multiply(int row)
        {
            int rows = Math.Min(RowsPerTask, C.Rows - row);
            var target = C.Block(row, 0, rows, LowerOnly ? Math.Min(C.Columns, row + rows) : C.Columns);
            int depth = TransposeA ? A.Rows : A.Columns;

            // A compact copy keeps the block of A in the second-level cache whatever its stride.
            using var scratch = Matrix.Rent(rows, depth + 16, out var padded);
            var block = padded.SliceColumns(0, depth);
            if (TransposeA)
                A.SliceColumns(row, rows).TransposeTo(block);
            else
                A.SliceRows(row, rows).CopyTo(block);
            GemmKernel.Multiply(target, block, Panels, Scale);
        }
    }
}
