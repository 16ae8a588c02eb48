using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>What every tree and rule learner fits: trees whose votes are summed.</summary>
/// <param name="trees">At least one.</param>
/// <param name="classCount">The number of classes.</param>
/// <param name="logScores">Whether the sums are logarithms of the probabilities, rather than proportional to them.</param>
internal sealed class TreeEnsemble(Tree[] trees, int classCount, bool logScores) : Classifier(classCount)
{
    public IReadOnlyList<Tree> Trees => trees;

    public static TreeEnsemble Load(StateReader state, int columns, int classCount, bool logScores)
    {
        var trees = Tree.Load(state, columns, classCount);
        foreach (var tree in trees)
        {
            foreach (var node in tree.Nodes)
                StateReader.Require(logScores || node.IsTest || node.Value >= 0, "a tree has a negative vote");
        }

        return new TreeEnsemble(trees, classCount, logScores);
    }

    public override void Predict(Matrix features, Matrix probabilities)
    {
        probabilities.Clear();
        foreach (var tree in trees)
        {
            for (int r = 0; r < features.Rows; r++)
                tree.AddVotes(features[r], probabilities[r]);
        }

        for (int r = 0; r < features.Rows; r++)
        {
            if (logScores)
                Statistics.Softmax(probabilities[r]);
            else
                Statistics.Normalize(probabilities[r]);
        }
    }

    public override void Save(StateWriter state) => Tree.Save(state, trees);
}

/// <summary>A learner whose model is a <see cref="TreeEnsemble"/>.</summary>
internal abstract record TreeLearner : Learner
{
    protected virtual bool LogScores => false;

    public sealed override Classifier Fit(FeatureTable training, FitContext context) =>
        new TreeEnsemble(Grow(training, new BinnedTable(training), context), training.ClassCount, LogScores);

    public sealed override Classifier Load(StateReader state, FeatureSchema input, int classCount) =>
        TreeEnsemble.Load(state, input.Count, classCount, LogScores);

    protected abstract Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context);

    /// <summary>For each row of <paramref name="data"/>, whether a tree with one vote per leaf gets it wrong.</summary>
    protected static bool[] Mistakes(Tree tree, FeatureTable training, BinnedTable data)
    {
        bool[] wrong = new bool[data.Rows];
        Workers.ForChunks(data.Rows, 16_384, (first, count) =>
        {
            for (int r = first; r < first + count; r++)
                wrong[r] = tree.FirstVote(training.Values[data.Source[r]]) != data.Labels[r];
        });
        return wrong;
    }
}
