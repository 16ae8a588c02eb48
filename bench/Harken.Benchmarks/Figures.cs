using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Harken.Numerics;

namespace Harken.Benchmarks;

/// <summary>Prints as JSON the timings that compare.py sets beside Python's, and the machine's limits.</summary>
internal static class Figures
{
    public static void Print()
    {
        const int Windows = 5000, Turns = 20_000_000, Chains = 12;
        var algebra = new Algebra { Size = 4096 };
        algebra.Prepare();

        var stream = new Streaming();
        stream.Prepare();
        int labels = 0;
        void Stream()
        {
            for (int i = labels = 0; i < Windows; i++)
                labels += stream.OneWindow();
        }

        double window = Best(Stream, 8) / labels;
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        Stream();
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;

        double peak = Best(() => Workers.For(Workers.Count, _ => _ = (int)(Simd.IsWide ? Spin<Simd512>(Turns) : Spin<SimdPortable>(Turns))), 5);
        Console.WriteLine(JsonSerializer.Serialize(new
        {
            gemm = Best(algebra.Multiply, 4),
            cholesky = Best(algebra.Factor, 10),
            window,
            windowBytes = (double)allocated / labels,
            peakFlops = 2.0 * Workers.Count * Turns * Chains * Simd.Lanes / peak,
        }));
    }

    private static double Best(Action work, int times) => Enumerable.Range(0, times).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    /// <summary>Twelve independent chains of multiply-adds in registers: all the arithmetic that a core can do.</summary>
    [MethodImpl(Simd.Hot | MethodImplOptions.NoInlining)]
    private static float Spin<T>(int turns)
        where T : unmanaged, ISimd<T>
    {
        T x = T.All(1f / turns), a = T.All(1), b = T.All(2), c = T.All(3), d = T.All(4), e = T.All(5), f = T.All(6);
        T g = T.All(7), h = T.All(8), i = T.All(9), j = T.All(10), k = T.All(11), l = T.All(12);
        for (int turn = 0; turn < turns; turn++)
        {
            (a, b, c, d, e, f) = (T.MulAdd(x, x, a), T.MulAdd(x, x, b), T.MulAdd(x, x, c), T.MulAdd(x, x, d), T.MulAdd(x, x, e), T.MulAdd(x, x, f));
            (g, h, i, j, k, l) = (T.MulAdd(x, x, g), T.MulAdd(x, x, h), T.MulAdd(x, x, i), T.MulAdd(x, x, j), T.MulAdd(x, x, k), T.MulAdd(x, x, l));
        }

        return T.CountGreater(a + b + c + d + e + f + g + h + i + j + k + l, x);
    }
}
