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

    /// <summary>The nine weights of each kernel.</summary>
    public static readonly float[][] Weights =
    [
        .. from a in Enumerable.Range(0, 9)
           from b in Enumerable.Range(0, 9)
           from c in Enumerable.Range(0, 9)
           where a < b && b < c
           select Enumerable.Range(0, 9).Select(tap => tap == a || tap == b || tap == c ? 2f : -1).ToArray(),
    ];
}

/// <summary>The fitted <see cref="MiniRocket"/>. Vectors run along time, so one window alone is as quick as many.</summary>
internal sealed class MiniRocketExtractor(Series[] series, float[] scales, Convolution[] convolutions) : FeatureExtractor
{
    private const int LongestDilation = 1 << 20;

    /// <summary>The zeros on each side of a sum of channels: the farthest a tap reaches, rounded up to keep rows aligned.</summary>
    private readonly int _margin = ((4 * convolutions.Max(c => c.Dilation)) + 15) & ~15;

    public override FeatureSchema Schema { get; } = FeatureSchema.Numbered("minirocket", convolutions.Sum(c => c.Biases.Length));

    public static MiniRocketExtractor Load(StateReader state, Series[] series)
    {
        int channels = series.Length;
        int[] kernels = state.Ints("kernels", StateReader.Any, 0, Convolution.KernelCount - 1);
        int[] dilations = state.Ints("dilations", kernels.Length, 1, LongestDilation), padded = state.Ints("padded", kernels.Length, 0, 1);
        int[] channelCounts = state.Ints("channelCounts", kernels.Length, 1, channels), biasCounts = state.Ints("biasCounts", kernels.Length, 1, 2000);
        StateReader.Require(kernels.Length is > 0 and <= 100_000, "'kernels' has the wrong size");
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
        int n = window.Length, feature = 0;
        using var scratch = Prepare(window, out var signals, out var sum, out var output);
        foreach (var convolution in convolutions)
        {
            // A window too short for the dilation has no output free of padding, so all of it counts.
            int skip = convolution.Padded || n <= 8 * convolution.Dilation ? 0 : 4 * convolution.Dilation, count = n - (2 * skip);
            Convolve<T>(signals, convolution, sum, skip, output[..count]);
            Simd.Store(T.All(float.NegativeInfinity), ref output[count]);
            foreach (float bias in convolution.Biases)
            {
                int above = 0;
                T threshold = T.All(bias);
                ref float first = ref output[0];
                for (nint t = 0; t < count; t += T.Lanes)
                    above += T.CountGreater(Simd.Load<T>(ref first, t), threshold);
                features[feature++] = (float)above / count;
            }
        }
    }

    /// <summary>The padded output of one convolution.</summary>
    public float[] Convolve(Window window, Convolution convolution)
    {
        using var scratch = Prepare(window, out var signals, out var sum, out var output);
        Convolve<SimdPortable>(signals, convolution, sum, 0, output[..window.Length]);
        return output[..window.Length].ToArray();
    }

    /// <summary>Lays out the scaled channels, room for a sum of them between margins of zeros, and room for output, all in whole vectors.</summary>
    private Scratch<float> Prepare(Window window, out Matrix signals, out Span<float> sum, out Span<float> output)
    {
        int length = (window.Length + 31) & ~31, channels = scales.Length, padded = length + (2 * _margin) + 16;
        var scratch = new Scratch<float>(checked((channels * length) + padded + length + 32));
        int start = Simd.Misalignment(scratch.Array);
        scratch.Span.Clear();
        signals = new Matrix(scratch.Array, start, channels, length, length);
        sum = scratch.Array.AsSpan(start += channels * length, padded);
        output = scratch.Array.AsSpan(start + padded, length + 16);
        for (int c = 0; c < channels; c++)
        {
            var signal = signals[c][..window.Length];
            series[c].Write(window, signal);
            TensorPrimitives.Multiply(signal, scales[c], signal);
        }

        return scratch;
    }

    /// <summary>Writes the outputs from <paramref name="skip"/> on, and may write up to a vector past the end of <paramref name="output"/>.</summary>
    [MethodImpl(Simd.Hot)]
    private void Convolve<T>(Matrix signals, Convolution convolution, Span<float> sum, int skip, Span<float> output)
        where T : unmanaged, ISimd<T>
    {
        nint length = signals.Columns, step = convolution.Dilation;
        int[] channels = convolution.Channels;
        ref float first = ref signals[0, 0], summed = ref sum[_margin], result = ref output[0];
        for (nint t = 0; t < length; t += 2 * T.Lanes)
        {
            T left = default, right = default;
            foreach (int channel in channels)
            {
                left += Simd.Load<T>(ref first, (channel * length) + t);
                right += Simd.Load<T>(ref first, (channel * length) + t + T.Lanes);
            }

            Simd.Store(left, ref summed, t);
            Simd.Store(right, ref summed, t + T.Lanes);
        }

        float[] w = Convolution.Weights[convolution.Kernel];
        T w8 = T.All(w[8]), w7 = T.All(w[7]), w6 = T.All(w[6]), w5 = T.All(w[5]), w4 = T.All(w[4]);
        T w3 = T.All(w[3]), w2 = T.All(w[2]), w1 = T.All(w[1]), w0 = T.All(w[0]);
        for (nint t = 0, twice = 2 * step; t < output.Length; t += T.Lanes)
        {
            ref float a = ref Unsafe.Add(ref summed, skip + t - (4 * step)), b = ref Unsafe.Add(ref a, twice + step), c = ref Unsafe.Add(ref b, twice + step);
            T early = T.MulAdd(Simd.Load<T>(ref a, twice), w2, T.MulAdd(Simd.Load<T>(ref a, step), w1, Simd.Load<T>(ref a) * w0));
            T middle = T.MulAdd(Simd.Load<T>(ref b, twice), w5, T.MulAdd(Simd.Load<T>(ref b, step), w4, Simd.Load<T>(ref b) * w3));
            T late = T.MulAdd(Simd.Load<T>(ref c, twice), w8, T.MulAdd(Simd.Load<T>(ref c, step), w7, T.MulAdd(Simd.Load<T>(ref c), w6, early)));
            Simd.Store(late + middle, ref result, t);
        }
    }
}
