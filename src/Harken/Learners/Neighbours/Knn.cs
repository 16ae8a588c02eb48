using Harken.Data;
using Harken.Stages;

namespace Harken.Learners;

[Stage("knn", "A vote of the nearest training windows, which the model keeps.")]
internal sealed record Knn : Learner
{
    [Option("The number of neighbours.", Min = 1, Max = 10_000)]
    public int K { get; init; } = 5;

    [Option("The order of the Minkowski distance: 1 is city-block, 2 Euclidean.", Min = 1, Max = 8)]
    public double Order { get; init; } = 2;

    [Option("Whether each vote is weighted by one over its distance.")]
    public bool Weighted { get; init; }

    [Option("Class weights: 0 weighs every window alike, 1 every activity.", Max = 1)]
    public double Balance { get; init; }

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        if (training.Rows > FitContext.ManyRows)
            context.Warn?.Invoke("knn compares each window with every training window, which can take many minutes on this many. extra-trees and lda are much faster.");
        return new NeighbourVote(training.Values, training.Labels, training.Targets.ClassWeights(Balance), K, Order, Weighted);
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) => NeighbourVote.Load(state, input.Count, classCount, K, Order, Weighted);
}
