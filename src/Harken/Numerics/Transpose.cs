using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Harken.Numerics;

/// <summary>Turns rows into columns, eight by four at a time where the processor has AVX.</summary>
internal static class Transpose
{
    /// <summary>Writes the value at row r and column c of the source to row c and column r of the destination.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Copy(ReadOnlySpan<float> source, int sourceStride, Span<float> destination, int destinationStride, int rows, int columns)
    {
        if (rows == 0 || columns == 0)
            return;
        if (((rows - 1L) * sourceStride) + columns > source.Length || ((columns - 1L) * destinationStride) + rows > destination.Length)
            throw new ArgumentException("The block does not fit.", nameof(destination));

        // Sixteen rows at a time fill whole cache lines of the destination.
        for (int first = 0; first < rows; first += 16)
        {
            ref float from = ref Unsafe.Add(ref MemoryMarshal.GetReference(source), (nint)first * sourceStride);
            ref float to = ref Unsafe.Add(ref MemoryMarshal.GetReference(destination), first);
            nint height = Math.Min(16, rows - first), tall = Avx.IsSupported ? height & ~7 : 0, wide = columns & ~3;
            for (nint c = 0; c < wide; c += 4)
            {
                for (nint r = 0; r < tall; r += 8)
                    Block(ref Unsafe.Add(ref from, (r * sourceStride) + c), (nuint)sourceStride, ref Unsafe.Add(ref to, (c * destinationStride) + r), (nuint)destinationStride);
            }

            for (nint c = tall == height ? wide : 0; c < columns; c++)
            {
                for (nint r = c < wide ? tall : 0; r < height; r++)
                    Unsafe.Add(ref to, (c * destinationStride) + r) = Unsafe.Add(ref from, (r * sourceStride) + c);
            }
        }
    }

    [MethodImpl(Simd.Inline)]
    private static void Block(ref float from, nuint down, ref float to, nuint across)
    {
        var a = Vector256.Create(Vector128.LoadUnsafe(ref from), Vector128.LoadUnsafe(ref from, 4 * down));
        var b = Vector256.Create(Vector128.LoadUnsafe(ref from, down), Vector128.LoadUnsafe(ref from, 5 * down));
        var c = Vector256.Create(Vector128.LoadUnsafe(ref from, 2 * down), Vector128.LoadUnsafe(ref from, 6 * down));
        var d = Vector256.Create(Vector128.LoadUnsafe(ref from, 3 * down), Vector128.LoadUnsafe(ref from, 7 * down));
        Vector256<float> abLow = Avx.UnpackLow(a, b), abHigh = Avx.UnpackHigh(a, b), cdLow = Avx.UnpackLow(c, d), cdHigh = Avx.UnpackHigh(c, d);
        Avx.Shuffle(abLow, cdLow, 0x44).StoreUnsafe(ref to);
        Avx.Shuffle(abLow, cdLow, 0xEE).StoreUnsafe(ref to, across);
        Avx.Shuffle(abHigh, cdHigh, 0x44).StoreUnsafe(ref to, 2 * across);
        Avx.Shuffle(abHigh, cdHigh, 0xEE).StoreUnsafe(ref to, 3 * across);
    }
}
