using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>
/// One person's own activity means in a <see cref="Population"/>'s whitened space. Their Gaussian scores are combined with the
/// trained model's probabilities, so adaptation works for any recipe. Activities after the population's are new.
/// </summary>
/// <param name="Means">One row per activity.</param>
/// <param name="Examples">How many labelled windows of each activity have been seen.</param>
/// <param name="ExampleMeans">Their mean.</param>
/// <param name="Limits">The squared distance from that mean within which a window is not unknown; 0 where there are no examples.</param>
/// <param name="Caution">0 if the person was seen doing most activities, up to 1 if only a few.</param>
internal sealed record Person(Matrix Means, float[] Examples, Matrix ExampleMeans, float[] Limits, float Caution)
{
    private const float Floor = 1e-4f;

    /// <summary>A person of whom nothing is known yet.</summary>
    public static Person Average(Population population) =>
        new(population.Gaussian.Means, new float[population.ClassCount], population.Gaussian.Means, new float[population.ClassCount], 1);

    public static Person Load(StateReader state, int labels, int columns)
    {
        var person = new Person(
            state.Matrix("means", labels, columns),
            state.Floats("examples", labels),
            state.Matrix("exampleMeans", labels, columns),
            state.Floats("limits", labels),
            (float)state.Double("caution", 0, 1));
        StateReader.Require(person.Examples.Concat(person.Limits).All(value => value >= 0), "a count is negative");
        return person;
    }

    public void Save(StateWriter state)
    {
        state.Write("means", Means);
        state.Write("examples", Examples);
        state.Write("exampleMeans", ExampleMeans);
        state.Write("limits", Limits);
        state.Write("caution", Caution);
    }

    /// <summary>Writes one window's probabilities from its whitened features and the trained model's probabilities.</summary>
    public void Combine(Population population, ReadOnlySpan<float> whitened, ReadOnlySpan<float> trained, Span<float> probabilities)
    {
        for (int c = 0; c < probabilities.Length; c++)
            probabilities[c] = -population.Gain * PooledGaussian.SquaredDistance(whitened, Means[c]);

        // The trained model cannot speak of new activities, so the Gaussians alone divide the probability between new and old.
        var known = probabilities[..trained.Length];
        float bestGaussian = TensorPrimitives.Max(known);

        // Where the Gaussians are a poor classifier, or most have not been adapted, only how adapting changed their scores is believed.
        float misfit = Math.Max(population.Misfit, Caution), weight = 0.5f + (1.5f * misfit);
        for (int c = 0; c < known.Length; c++)
        {
            float before = misfit == 0 ? 0 : -population.Gain * PooledGaussian.SquaredDistance(whitened, population.Gaussian.Means[c]);
            known[c] += (weight * MathF.Log(trained[c] + Floor)) - (misfit * before);
        }

        TensorPrimitives.Add(known, bestGaussian - TensorPrimitives.Max(known), known);
        Statistics.Softmax(probabilities);
    }

    /// <summary>A window near the person's own examples of its activity is not unknown, whatever the gate said.</summary>
    public float Novelty(ReadOnlySpan<float> whitened, int label, float gateNovelty) => Limits[label] > 0
        ? Math.Min(gateNovelty, MahalanobisGate.Novelty(PooledGaussian.SquaredDistance(whitened, ExampleMeans[label]), Limits[label]))
        : gateNovelty;
}
