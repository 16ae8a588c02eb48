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
                // Visits the positions whose bit p equals r: a carry into that bit jumps over the next p.
                ref T partner = ref Unsafe.Add(ref first, distance);
                for (nint i = r, end = values.Length - distance; i < end; i += 1 + (((i + 1) & p) ^ r))
                {
                    T a = Unsafe.Add(ref first, i), b = Unsafe.Add(ref partner, i);
                    Unsafe.Add(ref first, i) = T.Min(a, b);
                    Unsafe.Add(ref partner, i) = T.Max(a, b);
                }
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
}
