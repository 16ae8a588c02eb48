using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Harken.Numerics;

/// <summary>The inner loops of <see cref="Gemm"/>: six rows by two vectors of results are held in registers.</summary>
internal static class GemmKernel
{
    /// <summary>The slice of the inner dimension taken at once, so that a panel of B stays in the first-level cache.</summary>
    public const int Depth = 256;

    private const int TileRows = 6;

    public static int PanelWidth => 2 * Simd.Lanes;

    public static int PanelCount(int columns) => (columns + PanelWidth - 1) / PanelWidth;

    /// <summary>Copies op(B) into panels of its columns, stacked one below another and padded with zeros.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Pack(Matrix b, bool transposed, Matrix panels, int first, int count)
    {
        (int depth, int columns) = transposed ? (b.Columns, b.Rows) : (b.Rows, b.Columns);
        int whole = transposed || panels.Columns % SimdPortable.Lanes != 0 ? 0 : Math.Min(count, (columns / panels.Columns) - first);
        if (whole > 0)
            CopyAcross(b.SliceColumns(first * panels.Columns, whole * panels.Columns), panels.SliceRows(first * depth, whole * depth));
        for (int p = first + whole; p < first + count; p++)
        {
            var panel = panels.SliceRows(p * depth, depth);
            int column = p * panels.Columns, width = Math.Min(panels.Columns, columns - column);
            if (width < panels.Columns)
                panel.Span.Clear();
            if (transposed)
                b.SliceRows(column, width).TransposeTo(panel);
            else
                b.SliceColumns(column, width).CopyTo(panel);
        }
    }

    /// <summary>C += scale × A × panels.</summary>
    public static void Multiply(Matrix c, Matrix a, Matrix panels, float scale)
    {
        if (Simd.IsWide)
            Multiply<Simd512>(c, a, panels, scale);
        else
            Multiply<SimdPortable>(c, a, panels, scale);
    }

    [MethodImpl(Simd.Hot)]
    public static void Multiply<T>(Matrix c, Matrix a, Matrix panels, float scale)
        where T : unmanaged, ISimd<T>
    {
        int width = 2 * T.Lanes, depth = a.Columns;
        Span<float> edge = stackalloc float[TileRows * width];
        for (int column = 0; column < c.Columns; column += width)
        {
            ref float panel = ref MemoryMarshal.GetReference(panels.SliceRows(column / width * depth, depth).Span);
            int columns = Math.Min(width, c.Columns - column);
            for (int row = 0; row < c.Rows;)
            {
                int rows = c.Rows - row >= TileRows ? TileRows : 1;
                bool whole = columns == width;
                for (int r = 0; !whole && r < rows; r++)
                    c[row + r][column..].CopyTo(edge[(r * width)..]);

                ref float target = ref whole ? ref c[row, column] : ref edge[0];
                if (rows == TileRows)
                    Tile<T>(ref target, whole ? c.Stride : width, ref a[row, 0], a.Stride, ref panel, depth, scale);
                else
                    Row<T>(ref target, ref a[row, 0], ref panel, depth, scale);

                for (int r = 0; !whole && r < rows; r++)
                    edge.Slice(r * width, columns).CopyTo(c[row + r][column..]);
                row += rows;
            }
        }
    }

    /// <summary>Reads a few rows at a time from end to end, which the processor sees coming; a panel's own column of them it would not.</summary>
    [MethodImpl(Simd.Hot)]
    private static void CopyAcross(Matrix b, Matrix panels)
    {
        const int RowsAtOnce = 4;
        nint width = panels.Columns, stride = b.Stride;
        for (int row = 0; row < b.Rows; row += RowsAtOnce)
        {
            nint rows = Math.Min(RowsAtOnce, b.Rows - row);
            ref float from = ref b[row, 0], to = ref panels[row, 0];
            for (nint column = 0; column < b.Columns; column += width)
            {
                for (nint r = 0; r < rows; r++)
                {
                    for (nint c = 0; c < width; c += SimdPortable.Lanes)
                        Simd.Store(Simd.Load<SimdPortable>(ref from, (r * stride) + column + c), ref to, (column * b.Rows) + (r * width) + c);
                }
            }
        }
    }

    [MethodImpl(Simd.Hot | MethodImplOptions.NoInlining)]
    private static void Tile<T>(ref float c, nint cStride, ref float a, nint aStride, ref float b, int depth, float scale)
        where T : unmanaged, ISimd<T>
    {
        // The results' rows lie far apart, and are best on their way from memory while the sums are made.
        for (nint r = 0; r < TileRows; r++)
        {
            Prefetch(ref Unsafe.Add(ref c, r * cStride));
            Prefetch(ref Unsafe.Add(ref c, (r * cStride) + T.Lanes));
            Prefetch(ref Unsafe.Add(ref c, (r * cStride) + (2 * T.Lanes) - 1));
        }

        T c00 = default, c01 = default, c10 = default, c11 = default, c20 = default, c21 = default;
        T c30 = default, c31 = default, c40 = default, c41 = default, c50 = default, c51 = default;
        ref float a1 = ref Unsafe.Add(ref a, aStride), a2 = ref Unsafe.Add(ref a1, aStride), a3 = ref Unsafe.Add(ref a2, aStride);
        ref float a4 = ref Unsafe.Add(ref a3, aStride), a5 = ref Unsafe.Add(ref a4, aStride);
        for (nint k = 0; k < depth; k++)
        {
            T b0 = Simd.Load<T>(ref b), b1 = Simd.Load<T>(ref b, T.Lanes);
            b = ref Unsafe.Add(ref b, 2 * T.Lanes);
            T x = T.All(Unsafe.Add(ref a, k));
            c00 = T.MulAdd(x, b0, c00);
            c01 = T.MulAdd(x, b1, c01);
            x = T.All(Unsafe.Add(ref a1, k));
            c10 = T.MulAdd(x, b0, c10);
            c11 = T.MulAdd(x, b1, c11);
            x = T.All(Unsafe.Add(ref a2, k));
            c20 = T.MulAdd(x, b0, c20);
            c21 = T.MulAdd(x, b1, c21);
            x = T.All(Unsafe.Add(ref a3, k));
            c30 = T.MulAdd(x, b0, c30);
            c31 = T.MulAdd(x, b1, c31);
            x = T.All(Unsafe.Add(ref a4, k));
            c40 = T.MulAdd(x, b0, c40);
            c41 = T.MulAdd(x, b1, c41);
            x = T.All(Unsafe.Add(ref a5, k));
            c50 = T.MulAdd(x, b0, c50);
            c51 = T.MulAdd(x, b1, c51);
        }

        T s = T.All(scale);
        Accumulate(ref c, c00, c01, s);
        Accumulate(ref Unsafe.Add(ref c, cStride), c10, c11, s);
        Accumulate(ref Unsafe.Add(ref c, 2 * cStride), c20, c21, s);
        Accumulate(ref Unsafe.Add(ref c, 3 * cStride), c30, c31, s);
        Accumulate(ref Unsafe.Add(ref c, 4 * cStride), c40, c41, s);
        Accumulate(ref Unsafe.Add(ref c, 5 * cStride), c50, c51, s);
    }

    [MethodImpl(Simd.Hot | MethodImplOptions.NoInlining)]
    private static void Row<T>(ref float c, ref float a, ref float b, int depth, float scale)
        where T : unmanaged, ISimd<T>
    {
        T c0 = default, c1 = default;
        for (nint k = 0; k < depth; k++)
        {
            T x = T.All(Unsafe.Add(ref a, k));
            c0 = T.MulAdd(x, Simd.Load<T>(ref b), c0);
            c1 = T.MulAdd(x, Simd.Load<T>(ref b, T.Lanes), c1);
            b = ref Unsafe.Add(ref b, 2 * T.Lanes);
        }

        Accumulate(ref c, c0, c1, T.All(scale));
    }

    [MethodImpl(Simd.Inline)]
    private static unsafe void Prefetch(ref float value)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(Unsafe.AsPointer(ref value));
    }

    [MethodImpl(Simd.Inline)]
    private static void Accumulate<T>(ref float c, T left, T right, T scale)
        where T : unmanaged, ISimd<T>
    {
        Simd.Store(T.MulAdd(left, scale, Simd.Load<T>(ref c)), ref c);
        Simd.Store(T.MulAdd(right, scale, Simd.Load<T>(ref c, T.Lanes)), ref c, T.Lanes);
    }
}
