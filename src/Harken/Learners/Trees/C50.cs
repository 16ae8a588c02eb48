using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// C5.0's boosting and winnowing over pruned gain-ratio trees, after the account of Kuhn and Johnson (2013). Unlike AdaBoost it
/// adds to the weight of a mistake instead of multiplying it, and each leaf votes with its own confidence.
/// </summary>
[Stage("c50", "C5.0: boosted, pruned gain-ratio trees, with winnowing of the features.")]
internal sealed record C50 : PruningLearner
{
    [Option("The most rounds of boosting; 1 gives a single tree.", Min = 1, Max = 1000)]
    public int Trials { get; init; } = 20;

    [Option("Whether to first drop the features that do not help a trial tree on held-out windows.")]
    public bool Winnow { get; init; } = true;

    protected override Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context)
    {
        float[] weights = data.UnitWeights();
        var grower = new PrunedTrees(training, data, weights, MinLeaf, Confidence);
        int[]? columns = Winnow ? Winnowed(grower, training, data, context.Random()) : null;
        List<Tree> trees = [];
        while (trees.Count < Trials)
        {
            var root = grower.Grow(data.AllRows(), columns);
            if (Trials == 1)
                return [root.Flatten(data, (writer, at, leaf) => writer.Leaf(at, leaf.Tally))];
            var tree = root.Flatten(data, (writer, at, leaf) => writer.Vote(at, leaf.Label, (leaf.Tally.Max() + 1) / (leaf.Size + 2)));
            bool[] wrong = Mistakes(tree, training, data);
            double wrongWeight = weights.Where((_, r) => wrong[r]).Sum(w => (double)w);
            bool isWeak = wrongWeight >= 0.49 * data.Rows;
            if (!isWeak || trees.Count == 0)
                trees.Add(tree);
            if (isWeak || wrongWeight < 0.1)
                break;
            Reweigh(weights, wrong, wrongWeight);
        }

        return [.. trees];
    }

    /// <summary>Moves weight to the mistakes, in equal parts, until they are halfway to holding half of it.</summary>
    internal static void Reweigh(float[] weights, bool[] wrong, double wrongWeight)
    {
        double rightWeight = weights.Length - wrongWeight, moved = ((weights.Length / 2.0) - wrongWeight) / 2, each = moved / wrong.Count(w => w);
        for (int r = 0; r < weights.Length; r++)
            weights[r] = (float)(wrong[r] ? weights[r] + each : Math.Max(1e-3, weights[r] * (rightWeight - moved) / rightWeight));
    }

    // A tree on half the rows nominates the columns it tests. Those whose absence lowers its errors on the other half go too.
    // All columns stay if a tree on the survivors does worse.
    private static int[]? Winnowed(PrunedTrees grower, FeatureTable training, BinnedTable data, Rng random)
    {
        int[] half = random.Sample(data.Rows, (data.Rows + 1) / 2), others = [.. data.AllRows().Except(half)];
        int Errors(Branch root, int hidden)
        {
            float[] shares = new float[data.ClassCount];
            return others.Count(row =>
            {
                Array.Clear(shares);
                Descend(root, training.Values[data.Source[row]], hidden, 1, shares);
                return Statistics.ArgMax(shares) != data.Labels[row];
            });
        }

        var trial = grower.Grow(half);
        int[] tested = [.. trial.All().Where(node => node.Sides is not null).Select(node => node.Column).Distinct().Order()];
        int[] without = Workers.Map(tested.Length, i => Errors(trial, tested[i]));
        int errors = Errors(trial, -1);
        int[] kept = [.. tested.Where((_, i) => without[i] >= errors)];
        return kept.Length > 0 && Errors(grower.Grow(half, kept), -1) <= errors ? kept : null;
    }

    // At a test of the hidden column a row goes both ways, in the shares that the training rows did.
    private static void Descend(Branch node, ReadOnlySpan<float> row, int hidden, float weight, float[] shares)
    {
        while (node.Sides is var (left, right))
        {
            if (node.Column == hidden)
            {
                Descend(left, row, hidden, weight * left.Size / node.Size, shares);
                weight *= right.Size / node.Size;
            }

            node = node.Column == hidden || row[node.Column] > node.Threshold ? right : left;
        }

        float scale = weight / Math.Max(1, node.Size);
        for (int c = 0; c < shares.Length; c++)
            shares[c] += scale * node.Tally[c];
    }
}
