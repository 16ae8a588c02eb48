using System.Numerics.Tensors;
using Harken.Data;
using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Where a <see cref="CentreGate"/> takes its centres from.</summary>
internal enum GateCentres
{
    KMeans,
    Molecules,
}

/// <summary>
/// Equation 8 of Ponce et al. (2016). Its threshold comes from the training windows themselves, so it rejects many more of a new
/// person's windows than of theirs.
/// </summary>
[Stage("centre-gate", "Calls a window unknown when it is further from every centre than training windows usually are.")]
internal sealed record CentreGate : Gate
{
    [Option("K-means centres, or the learner's molecules; after another learner, those of a compound fitted for the purpose.")]
    public GateCentres Centres { get; init; }

    [Option("K-means centres to find; 0 takes one per class.", Max = 10_000)]
    public int Clusters { get; init; }

    [Option("The threshold, in standard deviations above the mean training distance.", Max = 100)]
    public double Deviations { get; init; } = 1.5;

    public override NoveltyDetector Fit(FeatureTable training, Classifier classifier, FitContext context)
    {
        var centres = Centres == GateCentres.KMeans
            ? new PointSet(KMeans.Fit(training.Values, Clusters > 0 ? Clusters : training.ClassCount, context.Random()).Centres)
            : (classifier as HydrocarbonNetwork ?? (HydrocarbonNetwork)Hydrocarbon.Published.Fit(training, context)).Compounds[0].Centres;
        var (mean, deviation) = Statistics.MeanAndDeviation([.. centres.Nearest(training.Values).SquaredDistance.Select(d => Math.Sqrt(d))]);
        return new Detector(centres, (float)Math.Max(mean + (Deviations * deviation), 1e-20));
    }

    public override NoveltyDetector Load(StateReader state, FeatureSchema input, int classCount) =>
        new Detector(new PointSet(state.Matrix("centres", StateReader.Any, input.Count)), (float)state.Double("threshold", 1e-21, float.MaxValue));

    private sealed class Detector(PointSet centres, float threshold) : NoveltyDetector
    {
        public override void Score(Matrix features, Matrix probabilities, Span<float> novelty)
        {
            using var scratch = Matrix.Rent(features.Rows, centres.Count, out var distances);
            centres.SquaredDistances(features, distances);
            for (int r = 0; r < features.Rows; r++)
                novelty[r] = (MathF.Sqrt(TensorPrimitives.Min(distances[r])) / threshold) - 1;
        }

        public override void Save(StateWriter state)
        {
            state.Write("centres", centres.Points);
            state.Write("threshold", (double)threshold);
        }
    }
}
