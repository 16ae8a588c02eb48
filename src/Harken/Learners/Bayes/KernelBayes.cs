using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// Naive Bayes with Gaussian kernel densities. Their logarithms are tabulated and interpolated, so the model's size and the
/// time to predict do not grow with the training set.
/// </summary>
/// <param name="knots">A row of ascending values per feature.</param>
/// <param name="logDensities">A row per feature and knot, and a column per class.</param>
/// <param name="logPriors">One per class.</param>
internal sealed class KernelBayes(Matrix knots, Matrix logDensities, float[] logPriors) : Classifier(logPriors.Length)
{
    // Half are quantiles, which follow the crowded parts; half are evenly spaced, and cover the tails.
    private const int KnotCount = 128;

    // Each class is given this part of a window spread evenly over the range, so that no one feature can rule it out.
    private const double Background = 0.01;

    public static KernelBayes Fit(int columns, Func<int, FeatureSample> sampleOf, float[] logPriors, double bandwidth)
    {
        Matrix knots = new(columns, KnotCount), logDensities = new(columns * KnotCount, logPriors.Length);
        Workers.For(columns, column =>
        {
            if (sampleOf(column) is { IsConstant: false } sample)
                Tabulate(sample, bandwidth, knots[column], logDensities.SliceRows(column * KnotCount, KnotCount));
        });
        return new KernelBayes(knots, logDensities, logPriors);
    }

    public static KernelBayes Load(StateReader state, int columns, int classCount) => new(
        state.Matrix("knots", columns, KnotCount), state.Matrix("logDensities", columns * KnotCount, classCount), state.Floats("logPriors", classCount));

    public override void Predict(Matrix features, Matrix probabilities)
    {
        for (int r = 0; r < features.Rows; r++)
        {
            var scores = probabilities[r];
            logPriors.CopyTo(scores);
            for (int column = 0; column < features.Columns; column++)
            {
                var grid = knots[column];
                int found = grid.BinarySearch(features[r, column]), above = Math.Clamp(found < 0 ? ~found : found, 1, KnotCount - 1);
                float step = grid[above] - grid[above - 1];
                float share = step > 0 ? Math.Clamp((features[r, column] - grid[above - 1]) / step, 0, 1) : 0;
                TensorPrimitives.MultiplyAdd(logDensities[(column * KnotCount) + above - 1], 1 - share, scores, scores);
                TensorPrimitives.MultiplyAdd(logDensities[(column * KnotCount) + above], share, scores, scores);
            }

            Statistics.Softmax(scores);
        }
    }

    public override void Save(StateWriter state)
    {
        state.Write("knots", knots);
        state.Write("logDensities", logDensities);
        state.Write("logPriors", logPriors);
    }

    private static void Tabulate(FeatureSample sample, double bandwidth, Span<float> grid, Matrix table)
    {
        const int Half = KnotCount / 2;
        double[] widths = [.. sample.Classes.Select(values => sample.Spread(Math.Pow(bandwidth * SilvermanWidth(values), 2)))];
        double margin = 3 * widths.Max(), range = sample.Range + (2 * margin);
        for (int k = 0; k < Half; k++)
        {
            grid[k] = Statistics.Quantile(sample.Sorted, k / (Half - 1.0));
            grid[Half + k] = (float)(sample.Sorted[0] - margin + (range * k / (Half - 1)));
        }

        grid.Sort();
        foreach (var (c, values) in sample.Classes.Index())
        {
            float[] z = new float[values.Length];
            for (int k = 0; k < KnotCount; k++)
            {
                TensorPrimitives.Subtract(values, grid[k], z);
                TensorPrimitives.Divide(z, (float)(widths[c] * Math.Sqrt(2)), z);
                TensorPrimitives.Multiply(z, z, z);
                TensorPrimitives.Min(z, 50f, z);
                TensorPrimitives.Negate(z, z);
                TensorPrimitives.Exp(z, z);
                double mass = TensorPrimitives.Sum(z) * range / (widths[c] * Math.Sqrt(Math.Tau));
                table[k, c] = (float)Math.Log((mass + Background) / (values.Length + Background));
            }
        }
    }

    /// <summary>Silverman (1986), equation 3.31. Sorts the values.</summary>
    private static double SilvermanWidth(float[] values)
    {
        Array.Sort(values);
        double deviation = Math.Sqrt(FeatureSample.Moments(values).Variance);
        double quartiles = (Statistics.Quantile(values, 0.75) - Statistics.Quantile(values, 0.25)) / 1.34;
        return 0.9 * (quartiles > 0 ? Math.Min(deviation, quartiles) : deviation) * Math.Pow(values.Length, -0.2);
    }
}
