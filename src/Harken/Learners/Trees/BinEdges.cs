using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>Chooses the edges of one column's bins, and finds the bin of each value: the number of edges below it.</summary>
internal static class BinEdges
{
    /// <summary>The most bins a column has. Its edges take as many floats, the unused ones infinite.</summary>
    public const int Bins = 256;

    /// <summary>
    /// With few distinct values, each gets a bin. Otherwise half the edges follow the quantiles and half are spread evenly, so
    /// that crowds are resolved and so are the tails and gaps where rare activities lie. Returns the number of edges.
    /// </summary>
    /// <param name="sorted">The column, or a sample of it, ascending.</param>
    /// <param name="isSample">Keeps a bin on either side for values that the sample missed.</param>
    /// <param name="edges">Receives <see cref="Bins"/> values.</param>
    [MethodImpl(Simd.Hot)]
    public static int Choose(ReadOnlySpan<float> sorted, bool isSample, Span<float> edges)
    {
        int count = 0, gaps = 0, room = Bins - (isSample ? 3 : 1);
        for (int i = 1; i < sorted.Length; i++)
            gaps += sorted[i] > sorted[i - 1] ? 1 : 0;
        if (isSample)
            edges[count++] = Math.Max(MathF.BitDecrement(sorted[0]), float.MinValue);

        double perValue = 0.5 * (room + 1) / ((double)sorted[^1] - sorted[0]), perRank = 0.5 * (room + 1) / (sorted.Length - 1), reached = 0;
        for (int i = 1, next = 1; i < sorted.Length && gaps > 0; i++)
        {
            float low = sorted[i - 1], high = sorted[i];
            if (gaps <= room)
            {
                if (high > low)
                    edges[count++] = Between(low, high, 0.5);
                continue;
            }

            double from = reached;
            reached = (i * perRank) + (((double)high - sorted[0]) * perValue);
            for (; next <= reached && next <= room; next++)
            {
                float edge = Between(low, high, (next - from) / (reached - from));
                if (count == 0 || edge > edges[count - 1])
                    edges[count++] = edge;
            }
        }

        if (isSample && sorted[^1] > edges[count - 1])
            edges[count++] = sorted[^1];
        edges[count..].Fill(float.PositiveInfinity);
        return count;
    }

    /// <summary>A share of the way from <paramref name="low"/> to <paramref name="high"/>, never rounded up to the latter.</summary>
    public static float Between(float low, float high, double share)
    {
        float value = (float)(low + (share * ((double)high - low)));
        return value < high ? value : low;
    }

    /// <summary>Lays the edges out as a heap from index 1, so that each step of a binary search reads one short stretch.</summary>
    [MethodImpl(Simd.Hot)]
    public static void ToHeap(ReadOnlySpan<float> edges, Span<float> heap)
    {
        for (int width = 1, step = Bins; width < Bins; width *= 2, step /= 2)
        {
            for (int i = 0; i < width; i++)
                heap[width + i] = edges[(i * step) + (step / 2) - 1];
        }
    }

    [MethodImpl(Simd.Hot)]
    public static void Assign(ReadOnlySpan<float> heap, ReadOnlySpan<float> values, Span<byte> bins)
    {
        int i = Avx512F.IsSupported ? AssignWide(heap, values, bins) : Avx2.IsSupported ? AssignByEights(heap, values, bins) : 0;
        for (; i < values.Length; i++)
        {
            int at = 1;
            while (at < Bins)
                at += at + Unsafe.BitCast<bool, byte>(values[i] > heap[at]);
            bins[i] = (byte)at;
        }
    }

    // The top of the heap is searched by permutes, and its three longest levels by gathers.
    [MethodImpl(Simd.Hot)]
    private static unsafe int AssignByEights(ReadOnlySpan<float> heap, ReadOnlySpan<float> values, Span<byte> bins)
    {
        var h = MemoryMarshal.Cast<float, Vector256<float>>(heap)[..(Bins / 8)];
        int i = 0;
        fixed (float* edges = heap)
        {
            for (; i + 8 <= values.Length; i += 8)
            {
                var x = Vector256.Create(values.Slice(i, 8));
                var at = Step(Vector256<int>.One, x, Vector256.Create(heap[1]));
                at = Step(at, x, Avx2.PermuteVar8x32(h[0], at));
                at = Step(at, x, Avx2.PermuteVar8x32(h[0], at));
                at = Step(at, x, Avx2.PermuteVar8x32(h[1], at));
                at = Step(at, x, Avx.BlendVariable(Avx2.PermuteVar8x32(h[2], at), Avx2.PermuteVar8x32(h[3], at), (at << 28).AsSingle()));
                at = Step(at, x, Avx2.GatherVector256(edges, at, sizeof(float)));
                at = Step(at, x, Avx2.GatherVector256(edges, at, sizeof(float)));
                at = Step(at, x, Avx2.GatherVector256(edges, at, sizeof(float))) - Vector256.Create(Bins);
                var shorts = Sse2.PackSignedSaturate(at.GetLower(), at.GetUpper());
                MemoryMarshal.Write(bins.Slice(i, 8), Sse2.PackUnsignedSaturate(shorts, shorts).AsUInt64().ToScalar());
            }
        }

        return i;
    }

    [MethodImpl(Simd.Inline)]
    private static Vector256<int> Step(Vector256<int> at, Vector256<float> x, Vector256<float> edge) => at + at - Vector256.GreaterThan(x, edge).AsInt32();

    // The whole heap fits in sixteen registers, so sixteen searches advance together by permutes and never touch memory.
    [MethodImpl(Simd.Hot)]
    private static int AssignWide(ReadOnlySpan<float> heap, ReadOnlySpan<float> values, Span<byte> bins)
    {
        var h = MemoryMarshal.Cast<float, Vector512<float>>(heap)[..16];
        int i = 0;
        for (; i + 16 <= values.Length; i += 16)
        {
            var x = Vector512.Create(values.Slice(i, 16));
            var at = Step(Vector512<int>.One, x, Vector512.Create(heap[1]));
            at = Step(at, x, Avx512F.PermuteVar16x32(h[0], at));
            at = Step(at, x, Avx512F.PermuteVar16x32(h[0], at));
            at = Step(at, x, Avx512F.PermuteVar16x32(h[0], at));
            at = Step(at, x, Avx512F.PermuteVar16x32(h[1], at));
            at = Step(at, x, Avx512F.PermuteVar16x32x2(h[2], at, h[3]));
            at = Step(at, x, Of64(at, h[4], h[5], h[6], h[7]));
            at = Step(at, x, ByBit(at, 64, Of64(at, h[8], h[9], h[10], h[11]), Of64(at, h[12], h[13], h[14], h[15])));
            Avx512F.ConvertToVector128Byte(at).CopyTo(bins.Slice(i, 16));
        }

        return i;
    }

    [MethodImpl(Simd.Inline)]
    private static Vector512<int> Step(Vector512<int> at, Vector512<float> x, Vector512<float> edge) => at + at - Vector512.GreaterThan(x, edge).AsInt32();

    [MethodImpl(Simd.Inline)]
    private static Vector512<float> Of64(Vector512<int> at, Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d) =>
        ByBit(at, 32, Avx512F.PermuteVar16x32x2(a, at, b), Avx512F.PermuteVar16x32x2(c, at, d));

    [MethodImpl(Simd.Inline)]
    private static Vector512<float> ByBit(Vector512<int> at, int bit, Vector512<float> clear, Vector512<float> set) =>
        Vector512.ConditionalSelect(Vector512.Equals(at & Vector512.Create(bit), Vector512<int>.Zero).AsSingle(), clear, set);
}
