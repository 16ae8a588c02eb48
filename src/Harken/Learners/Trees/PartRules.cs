using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// PART (Frank and Witten 1998). It grows just enough of a pruned C4.5 tree to find one subtree that pruning would keep, makes a
/// rule of the largest leaf, sets that leaf's rows aside, and starts again.
/// </summary>
[Stage("rules", "PART: an ordered list of rules, each the largest leaf of a partial C4.5 tree.")]
internal sealed record PartRules : PruningLearner
{
    protected override Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context)
    {
        if (data.Rows > FitContext.ManyRows)
            context.Warn?.Invoke("rules makes a pass over the windows for each rule, which can take many minutes on this many. c45 is much faster.");
        return [TreeWriter.List(data, Learn(training, data))];
    }

    internal List<Rule> Learn(FeatureTable training, BinnedTable data)
    {
        var grower = new PrunedTrees(training, data, data.UnitWeights(), MinLeaf, Confidence);
        var builder = grower.Builder();
        List<Rule> rules = [];
        for (int[] remaining = data.AllRows(); remaining.Length > 0;)
        {
            Workers.ThrowIfCancelled();
            int[] rows = [.. remaining];
            var best = Expand(grower, builder, rows, []).Largest;
            rules.Add(new Rule(best.Path, best.Leaf.Tally));
            bool[] taken = new bool[data.Rows];
            foreach (int row in best.Rows)
                taken[row] = true;
            remaining = Array.FindAll(remaining, row => !taken[row]);
        }

        return rules;
    }

    // The purer side comes first, and the other is explored only if that one ends as a leaf.
    private static (bool IsLeaf, Candidate Largest) Expand(PrunedTrees grower, TreeBuilder builder, ArraySegment<int> rows, Condition[] path)
    {
        var whole = new Candidate(path, grower.Leaf(rows), rows);
        if (!builder.TrySplit(rows, path.Length, out int column, out float threshold, out int left))
            return (true, whole);

        (bool, Candidate) Side(bool above) => Expand(grower, builder, above ? rows[left..] : rows[..left], [.. path, new Condition(column, threshold, above)]);
        bool aboveFirst = Disorder(grower.Leaf(rows[left..])) < Disorder(grower.Leaf(rows[..left]));
        var (firstIsLeaf, first) = Side(aboveFirst);
        if (!firstIsLeaf)
            return (false, first);
        var (secondIsLeaf, second) = Side(!aboveFirst);
        return secondIsLeaf && grower.PrefersLeaf(whole.Leaf, grower.ExpectedErrors(first.Leaf) + grower.ExpectedErrors(second.Leaf))
            ? (true, whole)
            : (false, second.Rows.Count > first.Rows.Count ? second : first);
    }

    private static double Disorder(Branch node) => (Entropy.Term(node.Size) - node.Tally.Sum(weight => Entropy.Term(weight))) / node.Size;

    private sealed record Candidate(Condition[] Path, Branch Leaf, ArraySegment<int> Rows);
}
