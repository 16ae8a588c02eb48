using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>Naive Bayes with normal densities.</summary>
/// <param name="means">A row per class.</param>
/// <param name="scales">The reciprocals of the standard deviations; 0 for a feature that is left out.</param>
/// <param name="offsets">Each class's log prior, less the logarithms of its standard deviations.</param>
internal sealed class GaussianBayes(Matrix means, Matrix scales, float[] offsets) : Classifier(means.Rows)
{
    public static GaussianBayes Fit(int columns, Func<int, FeatureSample> sampleOf, float[] logPriors)
    {
        Matrix means = new(logPriors.Length, columns), scales = new(logPriors.Length, columns);
        Workers.For(columns, column =>
        {
            var sample = sampleOf(column);
            for (int c = 0; c < logPriors.Length && !sample.IsConstant; c++)
            {
                var (mean, variance) = FeatureSample.Moments(sample.Classes[c]);
                (means[c, column], scales[c, column]) = ((float)mean, (float)(1 / sample.Spread(variance)));
            }
        });
        float[] offsets = [.. logPriors.Select((prior, c) => prior + (float)scales[c].ToArray().Where(scale => scale > 0).Sum(scale => Math.Log(scale)))];
        return new GaussianBayes(means, scales, offsets);
    }

    public static GaussianBayes Load(StateReader state, int columns, int classCount) =>
        new(state.Matrix("means", classCount, columns), state.Matrix("scales", classCount, columns), state.Floats("offsets", classCount));

    public override void Predict(Matrix features, Matrix probabilities)
    {
        using var scratch = new Scratch<float>(features.Columns);
        var z = scratch.Span;
        for (int r = 0; r < features.Rows; r++)
        {
            for (int c = 0; c < ClassCount; c++)
            {
                TensorPrimitives.Subtract(features[r], means[c], z);
                TensorPrimitives.Multiply(z, scales[c], z);
                probabilities[r, c] = offsets[c] - (TensorPrimitives.SumOfSquares(z) / 2);
            }

            Statistics.Softmax(probabilities[r]);
        }
    }

    public override void Save(StateWriter state)
    {
        state.Write("means", means);
        state.Write("scales", scales);
        state.Write("offsets", offsets);
    }
}
