using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>
/// MiniRocket, written from the description in Dempster, Schmidt and Webb (2021). Each of 84 fixed kernels, at each of some
/// dilations, is run over the sum of a few random channels; a feature is the share of its output above a bias, and the biases are
/// quantiles of its output on one training window. We add to the channels the series that do not depend on how a
/// sensor is turned, and scale all alike, since their units differ. Nothing is centred: against the padding, a level shows posture.
/// </summary>
[Stage("minirocket", "Shares of dilated convolutions above fitted biases (Dempster 2021).")]
internal sealed record MiniRocket : FeatureSet
{
    private const int MostDilations = 32;
    private const int MostChannelsSummed = 9;

    [Option("The number of features, rounded down to a multiple of 84.", Min = 84, Max = 100_000)]
    public int Features { get; init; } = 3360;

    public override FeatureExtractor Fit(WindowSet training, FitContext context)
    {
        var random = context.Random();
        var series = Series.OfChannelsAndVectors(training.Layout);
        float[] scales = Scales(series, training, random);
        List<Convolution> convolutions = [];
        foreach (var (d, (dilation, biases)) in Dilations(Statistics.UpperMedian(training.Windows.Select(w => w.Length))).Index())
        {
            for (int kernel = 0; kernel < Convolution.KernelCount; kernel++)
            {
                int summed = (int)Math.Pow(2, random.Uniform(0, Math.Log2(Math.Min(scales.Length, MostChannelsSummed) + 1)));
                convolutions.Add(new Convolution(kernel, dilation, (d + kernel) % 2 == 0, random.Sample(scales.Length, summed), new float[biases]));
            }
        }

        // Multiples of the golden ratio spread the quantiles evenly however many are taken.
        var extractor = new MiniRocketExtractor(series, scales, [.. convolutions]);
        double quantile = 0, golden = (1 + Math.Sqrt(5)) / 2;
        Window[] examples = [.. convolutions.Select(_ => training.Windows[random.Next(training.Count)])];
        foreach (var (convolution, output) in convolutions.Zip(Workers.Map(examples.Length, i => extractor.Convolve(examples[i], convolutions[i]))))
        {
            Array.Sort(output);
            for (int b = 0; b < convolution.Biases.Length; b++)
                convolution.Biases[b] = Statistics.Quantile(output, quantile = (quantile + golden) % 1);
        }

        return extractor;
    }

    public override FeatureExtractor Load(StateReader state, SignalLayout layout) => MiniRocketExtractor.Load(state, Series.OfChannelsAndVectors(layout));

    /// <summary>One over each series' typical spread within a window.</summary>
    private static float[] Scales(Series[] series, WindowSet training, Rng random)
    {
        Window[] sample = [.. random.Sample(training.Count, 256).Select(r => training.Windows[r])];
        return Workers.Map(series.Length, s =>
        {
            double spread = sample.Average(window =>
            {
                using var values = new Scratch<float>(window.Length);
                series[s].Write(window, values.Span);
                return TensorPrimitives.StdDev<float>(values.Span);
            });
            return spread > 1e-6 ? (float)(1 / spread) : 1;
        });
    }

    /// <summary>Exponentially spaced dilations up to the longest that fits, each with its number of biases per kernel.</summary>
    private (int Dilation, int Biases)[] Dilations(int length)
    {
        int perKernel = Features / Convolution.KernelCount, count = Math.Min(perKernel, MostDilations);
        double longest = Math.Max(1, (length - 1) / 8.0);
        return [.. Enumerable.Range(0, perKernel).Select(i => (int)(Math.Pow(longest, (double)(i % count) / Math.Max(1, count - 1)) + 1e-9))
            .GroupBy(dilation => dilation).Select(same => (same.Key, same.Count()))];
    }
}
