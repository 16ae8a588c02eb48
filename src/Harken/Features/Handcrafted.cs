using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>The two readings of the paper's "first-order mean", "second-order mean" and their norms.</summary>
internal enum OrderMeans
{
    /// <summary>The mean absolute first and second differences, and each over the standard deviation.</summary>
    Differences,

    /// <summary>As the paper's text explains them: the smallest and second smallest value, and the L1 and L2 norms.</summary>
    Smallest,
}

internal enum CrossingLevel
{
    Mean,
    Zero,
}

/// <summary>Table 1 of Amjad et al. (2021), in its order. Those that <c>stats18</c> also has are defined as they are there.</summary>
[Stage("handcrafted", "Eighteen statistics of each channel, meant for sequences of atomic scores (Amjad 2021).")]
internal sealed record Handcrafted : StatelessFeatureSet
{
    private static readonly string[] FeatureNames =
    [
        "max", "min", "mean", "std", "crossings", "p20", "median", "p80", "iqr",
        "skewness", "kurtosis", "autocorrelation", "fom", "fom_norm", "som", "som_norm", "energy", "spectral_entropy",
    ];

    private static readonly int[] BasicColumns = Array.ConvertAll(FeatureNames, BasicColumn);
    private static readonly (int Mean, int Deviation) Moments = (BasicColumn("mean"), BasicColumn("std"));

    [Option("The order means and their norms: from first and second differences, or as printed, the two smallest values and the L1 and L2 norms.")]
    public OrderMeans Orders { get; init; }

    [Option("The level whose crossings are counted. The paper has zero, which scores never cross.")]
    public CrossingLevel Crossings { get; init; }

    public override FeatureExtractor Create(SignalLayout layout) => new Extractor(this, layout);

    private static int BasicColumn(string name) => SeriesStatistics.Basic.ToList().IndexOf(name);

    /// <summary>Replaces values by the differences between neighbours, and returns their mean size.</summary>
    private static float Differentiate(ref Span<float> values)
    {
        for (int i = 1; i < values.Length; i++)
            values[i - 1] = values[i] - values[i - 1];
        values = values[..Math.Max(0, values.Length - 1)];
        return values.IsEmpty ? 0 : TensorPrimitives.SumOfMagnitudes(values) / values.Length;
    }

    private void Describe(ReadOnlySpan<float> values, ReadOnlySpan<float> basic, Span<float> work, Span<float> features)
    {
        for (int i = 0; i < BasicColumns.Length; i++)
            features[i] = BasicColumns[i] < 0 ? 0 : basic[BasicColumns[i]];
        float level = Crossings == CrossingLevel.Mean ? basic[Moments.Mean] : 0, deviation = basic[Moments.Deviation];
        for (int i = 1; i < values.Length; i++)
            features[4] += (values[i] < level && values[i - 1] > level) || (values[i] > level && values[i - 1] < level) ? 1 : 0;

        values.CopyTo(work);
        work.Sort();
        (features[5], features[7]) = (Statistics.Quantile(work, 0.2), Statistics.Quantile(work, 0.8));
        features[8] = Statistics.Quantile(work, 0.75) - Statistics.Quantile(work, 0.25);
        if (Orders == OrderMeans.Smallest)
        {
            (features[12], features[14]) = (work[0], work[Math.Min(1, work.Length - 1)]);
            (features[13], features[15]) = (TensorPrimitives.SumOfMagnitudes(values), TensorPrimitives.Norm(values));
            return;
        }

        values.CopyTo(work);
        (features[12], features[14]) = (Differentiate(ref work), Differentiate(ref work));
        (features[13], features[15]) = deviation > 1e-15f ? (features[12] / deviation, features[14] / deviation) : (0, 0);
    }

    private sealed class Extractor(Handcrafted options, SignalLayout layout) : FeatureExtractor
    {
        public override FeatureSchema Schema { get; } = new([.. layout.Channels.SelectMany(channel => FeatureNames.Select(name => $"{channel}.{name}"))]);

        public override IEnumerable<int> ChannelsOf(int column) => [column / FeatureNames.Length];

        public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
        {
            using var scratch = Matrix.Rent(layout.Channels.Count, SeriesStatistics.Basic.Count, out var basic);
            for (int w = 0; w < windows.Length; w++)
            {
                using var work = new Scratch<float>(windows[w].Length);
                SeriesStatistics.Compute(windows[w].Samples, layout.RateHz, basic);
                for (int c = 0; c < basic.Rows; c++)
                    options.Describe(windows[w][c], basic[c], work.Span, features[w].Slice(c * FeatureNames.Length, FeatureNames.Length));
            }
        }
    }
}
