using Harken.Data;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>A learner that splits by gain ratio and prunes by pessimistic error.</summary>
internal abstract record PruningLearner : TreeLearner
{
    [Option("The confidence factor of pruning; smaller prunes more.", Min = 0.0001, Max = 0.5)]
    public double Confidence { get; init; } = 0.25;

    [Option("The fewest windows on either side of a split.", Min = 1)]
    public int MinLeaf { get; init; } = 2;
}

/// <summary>Quinlan (1993), for numeric features.</summary>
[Stage("c45", "A C4.5 decision tree: splits by gain ratio, then pessimistic pruning.")]
internal sealed record C45 : PruningLearner
{
    [Option("Whether pruning may replace a subtree by its larger branch.")]
    public bool Raise { get; init; } = true;

    protected override Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context)
    {
        var root = new PrunedTrees(training, data, data.UnitWeights(), MinLeaf, Confidence) { Raises = Raise }.Grow(data.AllRows());
        return [root.Flatten(data, (writer, at, leaf) => writer.Leaf(at, leaf.Tally))];
    }
}
