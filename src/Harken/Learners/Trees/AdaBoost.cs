using Harken.Data;
using Harken.Stages;

namespace Harken.Learners;

internal enum BoostingRule
{
    /// <summary>Zhu et al. (2009): a tree need only beat chance.</summary>
    Samme,

    /// <summary>Freund and Schapire (1997): a tree must get more than half the weight right.</summary>
    M1,
}

/// <summary>Fits small Gini trees in turn, each to rows weighted towards the mistakes so far, and lets them vote by their accuracy.</summary>
[Stage("adaboost", "AdaBoost (SAMME or M1) over small decision trees.")]
internal sealed record AdaBoost : TreeLearner
{
    [Option("The most rounds of boosting.", Min = 1, Max = 100_000)]
    public int Trees { get; init; } = 150;

    [Option("The most tests on a path.", Min = 1)]
    public int MaxDepth { get; init; } = 3;

    [Option("How a tree's vote follows from its error. With many classes, m1 needs deep trees.")]
    public BoostingRule Algorithm { get; init; }

    [Option("Scales each tree's vote, and the change in the weights.", Min = 1e-6, Max = 2)]
    public double Rate { get; init; } = 1;

    protected override Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context)
    {
        float[] weights = data.UnitWeights();
        var builder = new TreeBuilder(new WinnerSplitter(data, weights), context.Random()) { MaxDepth = MaxDepth };
        double bonus = Algorithm == BoostingRule.Samme ? Math.Log(data.ClassCount - 1) : 0;
        List<Tree> trees = [];
        while (trees.Count < Trees)
        {
            var tree = builder.Grow(data.AllRows());
            bool[] wrong = Mistakes(tree, training, data);
            double rightWeight = 0, wrongWeight = 0;
            for (int r = 0; r < weights.Length; r++)
                (wrong[r] ? ref wrongWeight : ref rightWeight) += weights[r];

            // A faultless tree ends the boosting, with the vote of one that got half a row wrong.
            double vote = Rate * (Math.Log(rightWeight / (wrongWeight > 0 ? wrongWeight : 0.5)) + bonus);
            if (vote <= 1e-6 * Rate)
            {
                if (trees.Count > 0)
                    break;
                context.Warn?.Invoke("adaboost stopped at one tree, which was too weak to boost. Raise max-depth, or use algorithm=samme.");
                return [tree];
            }

            trees.Add(tree.Scaled((float)vote));
            if (wrongWeight == 0)
                break;

            // The floor keeps the squares of weights clear of the subnormal numbers, which are slow.
            double boost = Math.Exp(vote), scale = data.Rows / (rightWeight + (boost * wrongWeight));
            for (int r = 0; r < weights.Length; r++)
                weights[r] = (float)Math.Max(1e-12, weights[r] * scale * (wrong[r] ? boost : 1));
        }

        return [.. trees];
    }

    private sealed class WinnerSplitter(BinnedTable data, float[] weights) : GiniSplitter(data, weights, null, 0)
    {
        public override void WriteLeaf(List<TreeNode> nodes, int at) => nodes[at] = TreeNode.Vote(Runs.ToArray().MaxBy(run => run.Weight).Label, 1);
    }
}
