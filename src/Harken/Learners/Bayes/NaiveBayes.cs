using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>How one feature's distribution within one class is estimated.</summary>
internal enum DensityEstimate
{
    Gaussian,
    Kernel,
}

/// <summary>Naive Bayes with normal or kernel densities (John and Langley 1995).</summary>
[Stage("naive-bayes", "Naive Bayes: features are taken as independent within each class.")]
internal sealed record NaiveBayes : Learner
{
    [Option("A normal curve per feature and class, or a kernel density estimate.")]
    public DensityEstimate Density { get; init; }

    [Option("The share of a feature's overall variance that is added to its variance in each class.", Max = 100)]
    public double Smoothing { get; init; } = 1e-3;

    [Option("Multiplies the kernel's width, which follows Silverman's rule.", Min = 0.01, Max = 100)]
    public double Bandwidth { get; init; } = 1;

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        float[] logPriors = [.. training.Targets.ClassCounts.Select(count => (float)Math.Log((double)count / training.Rows))];
        var byClass = training.Values.TakeRows([.. Enumerable.Range(0, training.Rows).OrderBy(r => training.Labels[r])]).Transposed();
        FeatureSample Sample(int column) => new(byClass.SliceRows(column, 1), training.Targets.ClassCounts, Smoothing);
        return Density == DensityEstimate.Gaussian
            ? GaussianBayes.Fit(training.Columns, Sample, logPriors)
            : KernelBayes.Fit(training.Columns, Sample, logPriors, Bandwidth);
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) =>
        Density == DensityEstimate.Gaussian ? GaussianBayes.Load(state, input.Count, classCount) : KernelBayes.Load(state, input.Count, classCount);
}

/// <summary>The training values of one feature, class by class.</summary>
internal sealed class FeatureSample
{
    private readonly double _addedVariance, _roundingVariance;

    /// <param name="values">One row, ordered by class.</param>
    /// <param name="counts">The length of each class's part.</param>
    /// <param name="smoothing">See <see cref="NaiveBayes.Smoothing"/>.</param>
    public FeatureSample(Matrix values, int[] counts, double smoothing)
    {
        Classes = new float[counts.Length][];
        for (int c = 0, first = 0; c < counts.Length; first += counts[c++])
            Classes[c] = values[0].Slice(first, counts[c]).ToArray();
        Array.Sort(Sorted = values[0].ToArray());
        _roundingVariance = Math.Pow(Step(Sorted), 2) / 12;
        _addedVariance = smoothing * Moments(Sorted).Variance;
    }

    public float[][] Classes { get; }

    /// <summary>The values of all classes, ascending.</summary>
    public float[] Sorted { get; }

    public double Range => (double)Sorted[^1] - Sorted[0];

    /// <summary>A feature that hardly varies says nothing, and is left out.</summary>
    public bool IsConstant => Range < 1e-25;

    public static (double Mean, double Variance) Moments(float[] values)
    {
        double mean = values.Average(v => (double)v);
        return (mean, values.Average(v => (v - mean) * (v - mean)));
    }

    /// <summary>
    /// The standard deviation to use for an estimated variance. A value is known only to the step between distinct values,
    /// so no variance is less than that of rounding to it. A count that a class never showed then costs a few nats, and does not
    /// overrule every other feature.
    /// </summary>
    public double Spread(double variance) => Math.Sqrt(Math.Max(variance + _addedVariance, _roundingVariance));

    /// <summary>
    /// The mean gap between distinct values. A sparse feature's rare values may lie close to each other, which says nothing of the
    /// step up from its usual one, so there it is the largest gap.
    /// </summary>
    private static double Step(float[] sorted)
    {
        double[] gaps = [.. sorted.Skip(1).Zip(sorted, (above, below) => (double)above - below).Where(gap => gap > 0).DefaultIfEmpty()];
        return 2 * sorted.Count(sorted[sorted.Length / 2]) > sorted.Length ? gaps.Max() : gaps.Average();
    }
}
