using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

internal enum VoteRule
{
    /// <summary>Each neighbour votes with one over its distance: the adaptive kNN of the paper's text.</summary>
    Distance,

    /// <summary>Each neighbour has one vote.</summary>
    Majority,

    /// <summary>The paper's equation 14: the same weights average the labels' numbers, and the mean is rounded.</summary>
    LabelMean,
}

/// <summary>The classifier of Abidine et al. (2022). The machine serves only to choose which training rows are kept.</summary>
[Stage("sv-knn", "Keeps only the support vectors of a class-weighted SVM, and lets the nearest of them vote by inverse distance.")]
internal sealed record SupportVectorKnn : SupportVectorLearner
{
    public SupportVectorKnn() => Weights = ClassCosts.Majority;

    [Option("The number of neighbours.", Min = 1, Max = 10_000)]
    public int K { get; init; } = 7;

    [Option("The order of the Minkowski distance; the paper tries 1, 1.5 and 2.", Min = 1, Max = 8)]
    public double Order { get; init; } = 2;

    [Option("Votes by inverse distance, one each (majority), or the rounded mean of the labels' numbers (label-mean, the paper's equation 14).")]
    public VoteRule Vote { get; init; }

    [Option("Whether to drop the support vectors that the machine itself gets wrong; the paper keeps them.")]
    public bool Prune { get; init; } = true;

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        var machine = FitMachine(training, context);
        int[] labels = machine.VectorLabels(), kept = Prune ? OnTheirOwnSide(machine, labels) : [.. Enumerable.Range(0, labels.Length)];
        return Voters(machine.Vectors.TakeRows(kept), Array.ConvertAll(kept, v => labels[v]), training.Targets.ClassWeights(0));
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount)
    {
        var (points, labels, classWeights) = NeighbourVote.LoadPoints(state, input.Count, classCount);
        return Voters(points, labels, classWeights);
    }

    /// <summary>The classifier over the given points.</summary>
    public NeighbourVote Voters(Matrix points, int[] labels, float[] classWeights) => Vote == VoteRule.LabelMean
        ? new LabelMeanVote(points, labels, classWeights, K, Order)
        : new NeighbourVote(points, labels, classWeights, K, Order, weighted: Vote == VoteRule.Distance);

    /// <summary>
    /// Where classes overlap, the only support vectors deep inside one are the strays of another, and they would win every vote
    /// there. A class that the machine never gets right keeps all of its own.
    /// </summary>
    private static int[] OnTheirOwnSide(SvmClassifier machine, int[] labels)
    {
        var scores = machine.PredictAll(machine.Vectors);
        bool IsRight(int v) => Statistics.ArgMax(scores[v]) == labels[v];
        return [.. Enumerable.Range(0, labels.Length).GroupBy(v => labels[v]).SelectMany(own => own.Any(IsRight) ? own.Where(IsRight) : own)];
    }

    private sealed class LabelMeanVote(Matrix points, int[] labels, float[] classWeights, int k, double order)
        : NeighbourVote(points, labels, classWeights, k, order, weighted: true)
    {
        protected override void Vote(ReadOnlySpan<int> nearest, ReadOnlySpan<float> distances, Span<float> probabilities)
        {
            base.Vote(nearest, distances, probabilities);
            float mean = 0;
            for (int c = 0; c < probabilities.Length; c++)
                mean += c * probabilities[c];

            // The nearest whole number scores highest.
            for (int c = 0; c < probabilities.Length; c++)
                probabilities[c] = -4 * Math.Abs(c - mean);
            Statistics.Softmax(probabilities);
        }
    }
}
