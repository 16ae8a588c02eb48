using System.Numerics;
using System.Runtime.CompilerServices;

namespace Harken.Numerics;

/// <summary>
/// Sorts a different series in each vector lane at once, with no branches on the data: Batcher's bitonic sort. Stores are what
/// limits a network, so eight vectors at a time go through three of its levels in registers.
/// </summary>
internal static class SortingNetwork
{
    /// <summary>The number of vectors that sorting <paramref name="count"/> takes.</summary>
    public static int RoomFor(int count) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(8, count));

    /// <summary>Sorts the first <paramref name="count"/> values, ascending, and gives them. They must not be NaN.</summary>
    [MethodImpl(Simd.Hot)]
    public static Span<T> Sort<T>(Span<T> room, int count)
        where T : unmanaged, ISimd<T>
    {
        // The padding is in order from the start and never moves, so blocks that hold nothing else are skipped.
        int padded = RoomFor(count);
        foreach (ref T value in room[count..padded])
            value = T.All(float.PositiveInfinity);
        SortEights(ref room[0], count);
        for (int size = 16; size <= padded; size *= 2)
        {
            Merge(ref room[0], count, size / 8, levels: 3, mirrored: true);
            for (int block = size / 8; block > 1; block /= 8)
                Merge(ref room[0], count, Math.Max(1, block / 8), BitOperations.Log2((uint)block), mirrored: false);
        }

        return room[..count];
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

    [MethodImpl(Simd.Hot)]
    private static void SortEights<T>(ref T first, nint count)
        where T : unmanaged, ISimd<T>
    {
        for (nint start = 0; start < count; start += 8)
        {
            ref T lower = ref Unsafe.Add(ref first, start), upper = ref Unsafe.Add(ref lower, 4);
            Four<T> a = new(ref lower, 1), b = new(ref upper, 1);
            a.Sort();
            b.Sort();
            a.Mirror(ref b);
            a.Merge(2);
            b.Merge(2);
            a.Store(ref lower, 1);
            b.Store(ref upper, 1);
        }
    }

    /// <summary>
    /// In each block of eight strides, orders the values 4, 2 and 1 strides apart, or with fewer levels just the nearer. A merge
    /// begins <paramref name="mirrored"/>: it meets the lower half with the upper half backwards.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void Merge<T>(ref T first, nint count, nint stride, int levels, bool mirrored)
        where T : unmanaged, ISimd<T>
    {
        for (nint start = 0; start + (mirrored ? 4 * stride : 0) < count; start += 8 * stride)
        {
            for (nint i = 0; i < stride; i++)
            {
                ref T lower = ref Unsafe.Add(ref first, start + i), upper = ref Unsafe.Add(ref first, start + (4 * stride) + (mirrored ? stride - 1 - i : i));
                Four<T> a = new(ref lower, stride), b = new(ref upper, stride);
                if (mirrored)
                    a.Mirror(ref b);
                else if (levels >= 3)
                    a.Meet(ref b);
                a.Merge(levels);
                b.Merge(levels);
                a.Store(ref lower, stride);
                b.Store(ref upper, stride);
            }
        }
    }

    /// <summary>Four vectors in registers.</summary>
    [method: MethodImpl(Simd.Inline)]
    private struct Four<T>(ref T first, nint stride)
        where T : unmanaged, ISimd<T>
    {
        private T _0 = first, _1 = Unsafe.Add(ref first, stride), _2 = Unsafe.Add(ref first, 2 * stride), _3 = Unsafe.Add(ref first, 3 * stride);

        [MethodImpl(Simd.Inline)]
        public void Sort()
        {
            Order(ref _0, ref _2);
            Order(ref _1, ref _3);
            Order(ref _0, ref _1);
            Order(ref _2, ref _3);
            Order(ref _1, ref _2);
        }

        [MethodImpl(Simd.Inline)]
        public void Meet(ref Four<T> upper)
        {
            Order(ref _0, ref upper._0);
            Order(ref _1, ref upper._1);
            Order(ref _2, ref upper._2);
            Order(ref _3, ref upper._3);
        }

        [MethodImpl(Simd.Inline)]
        public void Mirror(ref Four<T> upper)
        {
            Order(ref _0, ref upper._3);
            Order(ref _1, ref upper._2);
            Order(ref _2, ref upper._1);
            Order(ref _3, ref upper._0);
        }

        [MethodImpl(Simd.Inline)]
        public void Merge(int levels)
        {
            if (levels >= 2)
            {
                Order(ref _0, ref _2);
                Order(ref _1, ref _3);
            }

            Order(ref _0, ref _1);
            Order(ref _2, ref _3);
        }

        [MethodImpl(Simd.Inline)]
        public readonly void Store(ref T first, nint stride)
        {
            first = _0;
            Unsafe.Add(ref first, stride) = _1;
            Unsafe.Add(ref first, 2 * stride) = _2;
            Unsafe.Add(ref first, 3 * stride) = _3;
        }

        [MethodImpl(Simd.Inline)]
        private static void Order(ref T low, ref T high) => (low, high) = (T.Min(low, high), T.Max(low, high));
    }
}
