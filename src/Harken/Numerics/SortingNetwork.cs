using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Harken.Numerics;

/// <summary>Sorts a different series in each vector lane at once, with no branches on the data.</summary>
internal static class SortingNetwork
{
    /// <summary>Batcher's merge exchange (Knuth, section 5.2.2), ascending. The values must not be NaN.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Sort<T>(Span<T> values)
        where T : unmanaged, ISimd<T>
    {
        ref T first = ref MemoryMarshal.GetReference(values);
        int top = (int)BitOperations.RoundUpToPowerOf2((uint)values.Length) / 2;
        for (int p = top; p > 0; p /= 2)
        {
            for (int q = top, r = 0, distance = p; q >= p; distance = q - p, q /= 2, r = p)
            {
                // Visits the positions whose bit p equals r: in runs of p, or where those are short, in strides over them.
                ref T partner = ref Unsafe.Add(ref first, distance);
                nint end = values.Length - distance, period = 2 * p;
                if (p <= 4)
                {
                    for (nint start = r; start < r + p; start++)
                        Exchange(ref first, ref partner, start, end, period);
                    continue;
                }

                for (nint start = r; start < end; start += period)
                    Exchange(ref first, ref partner, start, Math.Min(end, start + p), 1);
            }
        }
    }

    /// <summary>Each lane's quantile of sorted values, interpolated linearly as NumPy does.</summary>
    [MethodImpl(Simd.Inline)]
    public static T Quantile<T>(ReadOnlySpan<T> sorted, double share)
        where T : unmanaged, ISimd<T>
    {
        double position = share * (sorted.Length - 1);
        int below = (int)position;
        return T.MulAdd(sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below], T.All((float)(position - below)), sorted[below]);
    }

    [MethodImpl(Simd.Inline)]
    private static void Exchange<T>(ref T lower, ref T upper, nint start, nint end, nint step)
        where T : unmanaged, ISimd<T>
    {
        ref T a = ref Unsafe.Add(ref lower, start), b = ref Unsafe.Add(ref upper, start);
        for (nint at = 0, size = Unsafe.SizeOf<T>(), last = (end - start) * size; at < last; at += step * size)
        {
            T x = Unsafe.AddByteOffset(ref a, at), y = Unsafe.AddByteOffset(ref b, at);
            Unsafe.AddByteOffset(ref a, at) = T.Min(x, y);
            Unsafe.AddByteOffset(ref b, at) = T.Max(x, y);
        }
    }
}
