using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>One of the kernels of nine taps, three of them 2 and the others -1, at one dilation over the sum of some channels.</summary>
/// <param name="Kernel">Which three taps are 2.</param>
/// <param name="Dilation">Samples between taps.</param>
/// <param name="Padded">Whether outputs that reach beyond the window, into zeros, are counted.</param>
/// <param name="Channels">The channels summed.</param>
/// <param name="Biases">Each gives one feature.</param>
internal sealed record Convolution(int Kernel, int Dilation, bool Padded, int[] Channels, float[] Biases)
{
    public const int KernelCount = 84;

    public static readonly (int A, int B, int C)[] Taps =
        [.. from a in Enumerable.Range(0, 9) from b in Enumerable.Range(0, 9) from c in Enumerable.Range(0, 9) where a < b && b < c select (a, b, c)];
}

/// <summary>The fitted <see cref="MiniRocket"/>. Vectors run along time, so one window alone is as quick as many.</summary>
internal sealed class MiniRocketExtractor(Series[] series, float[] scales, Convolution[] convolutions) : FeatureExtractor
{
    /// <summary>The rows of working space that a channel takes: one per tap.</summary>
    private const int Rows = 9;
    private const int LongestDilation = 1 << 20;

    /// <summary>The zeros on each side of a channel: the farthest a tap reaches, rounded up to keep rows aligned.</summary>
    private readonly int _margin = ((4 * convolutions.Max(c => c.Dilation)) + 15) & ~15;

    public override FeatureSchema Schema { get; } = FeatureSchema.Numbered("minirocket", convolutions.Sum(c => c.Biases.Length));

    public static MiniRocketExtractor Load(StateReader state, Series[] series)
    {
        int channels = series.Length;
        int[] kernels = state.Ints("kernels", StateReader.Any, 0, Convolution.KernelCount - 1);
        int[] dilations = state.Ints("dilations", kernels.Length, 1, LongestDilation), padded = state.Ints("padded", kernels.Length, 0, 1);
        int[] channelCounts = state.Ints("channelCounts", kernels.Length, 1, channels), biasCounts = state.Ints("biasCounts", kernels.Length, 1, 2000);
        StateReader.Require(kernels.Length is > 0 and <= 100_000 && dilations.Max() * (long)channels <= 1 << 24, "'kernels' has the wrong size");
        var summed = new Queue<int>(state.Ints("channels", channelCounts.Sum(), 0, channels - 1));
        var biases = new Queue<float>(state.Floats("biases", biasCounts.Sum()));
        static T[] Take<T>(Queue<T> queue, int count) => [.. Enumerable.Range(0, count).Select(_ => queue.Dequeue())];
        return new MiniRocketExtractor(
            series,
            state.Floats("scales", channels),
            [.. kernels.Select((kernel, i) => new Convolution(kernel, dilations[i], padded[i] == 1, Take(summed, channelCounts[i]), Take(biases, biasCounts[i])))]);
    }

    public override void Save(StateWriter state)
    {
        state.Write("scales", scales);
        state.Write("kernels", Array.ConvertAll(convolutions, c => c.Kernel));
        state.Write("dilations", Array.ConvertAll(convolutions, c => c.Dilation));
        state.Write("padded", Array.ConvertAll(convolutions, c => c.Padded ? 1 : 0));
        state.Write("channelCounts", Array.ConvertAll(convolutions, c => c.Channels.Length));
        state.Write("channels", convolutions.SelectMany(c => c.Channels).ToArray());
        state.Write("biasCounts", Array.ConvertAll(convolutions, c => c.Biases.Length));
        state.Write("biases", convolutions.SelectMany(c => c.Biases).ToArray());
    }

    public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
    {
        for (int w = 0; w < windows.Length; w++)
        {
            if (Simd.IsWide)
                Extract<Simd512>(windows[w], features[w]);
            else
                Extract<SimdPortable>(windows[w], features[w]);
        }
    }

    [MethodImpl(Simd.Hot)]
    public void Extract<T>(Window window, Span<float> features)
        where T : unmanaged, ISimd<T>
    {
        int n = window.Length, feature = 0, dilation = 0;
        using var scratch = Prepare(window, out var signals, out var taps, out var output);
        foreach (var convolution in convolutions)
        {
            if (convolution.Dilation != dilation)
                Shift<T>(signals, dilation = convolution.Dilation, taps);
            Convolve<T>(taps, convolution, output);

            // A window too short for the dilation has no output free of padding, so all of it counts.
            int skip = convolution.Padded || n <= 8 * dilation ? 0 : 4 * dilation, count = n - (2 * skip);
            output.Slice(skip + count, T.Lanes).Fill(float.NegativeInfinity);
            foreach (float bias in convolution.Biases)
            {
                int above = 0;
                T threshold = T.All(bias);
                ref float first = ref output[skip];
                for (nint t = 0; t < count; t += T.Lanes)
                    above += T.CountGreater(Simd.Load<T>(ref first, t), threshold);
                features[feature++] = (float)above / count;
            }
        }
    }

    /// <summary>The padded output of one convolution.</summary>
    public float[] Convolve(Window window, Convolution convolution)
    {
        using var scratch = Prepare(window, out var signals, out var taps, out var output);
        Shift<SimdPortable>(signals, convolution.Dilation, taps);
        Convolve<SimdPortable>(taps, convolution, output);
        return output[..window.Length].ToArray();
    }

    /// <summary>Lays out the scaled channels between margins of zeros, and working space; rows are whole vectors long.</summary>
    private Scratch<float> Prepare(Window window, out Matrix signals, out Matrix taps, out Span<float> output)
    {
        int length = (window.Length + 31) & ~31, stride = length + (2 * _margin), channels = scales.Length;
        var scratch = new Scratch<float>(checked((channels * (stride + (Rows * length))) + length + 32));
        int start = Simd.Misalignment(scratch.Array);
        signals = new Matrix(scratch.Array, start, channels, stride, stride);
        taps = new Matrix(scratch.Array, start += channels * stride, channels * Rows, length, length);
        output = scratch.Array.AsSpan(start + (taps.Rows * length), length + 16);
        signals.Span.Clear();
        for (int c = 0; c < channels; c++)
        {
            var signal = signals[c].Slice(_margin, window.Length);
            series[c].Write(window, signal);
            TensorPrimitives.Multiply(signal, scales[c], signal);
        }

        return scratch;
    }

    /// <summary>
    /// Writes for each channel what its taps add to a kernel: every tap's share of the sum of all nine is taken off, so that a
    /// kernel is just the sum of its three. Shifting them here, once for 84 kernels, also aligns them to cache lines.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private void Shift<T>(Matrix signals, int dilation, Matrix taps)
        where T : unmanaged, ISimd<T>
    {
        nint length = taps.Columns;
        T three = T.All(3), third = T.All(-1f / 3);
        for (int c = 0; c < signals.Rows; c++)
        {
            ref float x = ref signals[c, _margin - (4 * dilation)], shifted = ref taps[c * Rows, 0];
            for (nint t = 0; t < length; t += T.Lanes)
            {
                T total = default;
                for (nint tap = 0; tap < Rows; tap++)
                    total += Simd.Load<T>(ref x, t + (tap * dilation));
                total *= third;
                for (nint tap = 0; tap < Rows; tap++)
                    Simd.Store(T.MulAdd(Simd.Load<T>(ref x, t + (tap * dilation)), three, total), ref shifted, t + (tap * length));
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Convolve<T>(Matrix taps, Convolution convolution, Span<float> output)
        where T : unmanaged, ISimd<T>
    {
        var (a, b, c) = Convolution.Taps[convolution.Kernel];
        nint length = taps.Columns, toA = a * length, toB = b * length, toC = c * length;
        int[] channels = convolution.Channels;
        ref float result = ref output[0], first = ref taps[0, 0];
        for (nint t = 0; t < length; t += 2 * T.Lanes)
        {
            T left = default, right = default;
            foreach (int channel in channels)
            {
                ref float x = ref Unsafe.Add(ref first, (channel * Rows * length) + t), y = ref Unsafe.Add(ref x, T.Lanes);
                left += Simd.Load<T>(ref x, toA) + Simd.Load<T>(ref x, toB) + Simd.Load<T>(ref x, toC);
                right += Simd.Load<T>(ref y, toA) + Simd.Load<T>(ref y, toB) + Simd.Load<T>(ref y, toC);
            }

            Simd.Store(left, ref result, t);
            Simd.Store(right, ref result, t + T.Lanes);
        }
    }
}
