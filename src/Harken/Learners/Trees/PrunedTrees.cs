using Harken.Data;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>A node of a tree that is still being pruned.</summary>
/// <param name="Tally">The weight of each class among the training rows that reach it.</param>
internal sealed record Branch(float[] Tally)
{
    public int Column { get; init; }

    public float Threshold { get; init; }

    /// <summary>Null in a leaf.</summary>
    public (Branch Left, Branch Right)? Sides { get; init; }

    public float Size => Tally.Sum();

    public int Label => Statistics.ArgMax(Tally);

    /// <summary>This node and all below it.</summary>
    public IEnumerable<Branch> All()
    {
        var pending = new Stack<Branch>([this]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            if (node.Sides is var (left, right))
            {
                pending.Push(right);
                pending.Push(left);
            }
        }
    }

    /// <summary>Lays the tree out, with leaves as <paramref name="writeLeaf"/> writes them.</summary>
    public Tree Flatten(BinnedTable data, Action<TreeWriter, int, Branch> writeLeaf)
    {
        var (writer, places) = (new TreeWriter(data), new Stack<int>([0]));
        foreach (var node in All())
        {
            if (node.Sides is null)
            {
                writeLeaf(writer, places.Pop(), node);
                continue;
            }

            int left = writer.Test(places.Pop(), node.Column, node.Threshold);
            places.Push(left + 1);
            places.Push(left);
        }

        return writer.Finish();
    }
}

/// <summary>
/// Grows trees by gain ratio and prunes them by pessimistic error, as C4.5 does (Quinlan 1993). A subtree gives way to a leaf,
/// or to its own larger branch, if that is expected to err no more.
/// </summary>
internal sealed class PrunedTrees
{
    /// <summary>Far beyond any useful tree; it keeps the recursion within the stack.</summary>
    private const int MaxDepth = 300;

    /// <summary>The simpler choice wins unless it is expected to make this many more errors.</summary>
    private const double Leeway = 0.1;

    private readonly Matrix _values;
    private readonly BinnedTable _data;
    private readonly GainRatioSplitter _splitter;
    private readonly double _confidence, _z;

    public PrunedTrees(FeatureTable training, BinnedTable data, float[] rowWeights, int minLeaf, double confidence)
    {
        (_values, _data, _confidence) = (training.Values, data, confidence);
        _splitter = new GainRatioSplitter(data, rowWeights, minLeaf);
        _z = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 1 - confidence);
    }

    /// <summary>Whether a subtree may be replaced by its larger branch.</summary>
    public bool Raises { get; init; } = true;

    /// <summary>A builder that may test the given columns, or all.</summary>
    public TreeBuilder Builder(int[]? columns = null) => new(_splitter, new Rng(0)) { MaxDepth = MaxDepth, Columns = columns ?? [.. Enumerable.Range(0, _data.Columns)] };

    public Branch Leaf(ReadOnlySpan<int> rows) => new(_splitter.Tally(rows));

    /// <summary>A pruned tree on ascending rows.</summary>
    public Branch Grow(int[] rows, int[]? columns = null) => Prune(Unflatten(Builder(columns).Grow([.. rows]), 0), rows).Branch;

    /// <summary>Whether a leaf should stand in for a subtree that is expected to make so many errors.</summary>
    public bool PrefersLeaf(Branch node, double subtreeErrors) => ExpectedErrors(node) <= subtreeErrors + Leeway;

    public double ExpectedErrors(Branch leaf) => ExpectedErrors(leaf.Size, leaf.Size - leaf.Tally.Max());

    /// <summary>The size times the upper confidence limit of the error rate: exact with no errors, else by Wilson's interval.</summary>
    public double ExpectedErrors(double size, double errors)
    {
        if (size <= 0)
            return 0;
        if (errors < 1)
        {
            double atNone = size * (1 - Math.Pow(_confidence, 1 / size));
            return errors <= 0 ? atNone : atNone + (errors * (ExpectedErrors(size, 1) - atNone));
        }

        if (errors + 0.5 >= size)
            return size;
        double seen = errors + 0.5, z2 = _z * _z;
        return size * (seen + (z2 / 2) + (_z * Math.Sqrt((seen * (1 - (seen / size))) + (z2 / 4)))) / (size + z2);
    }

    private static Branch Unflatten(Tree tree, int at) => tree.Nodes[at] is { IsTest: true } node
        ? new Branch([]) { Column = node.Feature, Threshold = node.Value, Sides = (Unflatten(tree, node.Next), Unflatten(tree, node.Next + 1)) }
        : new Branch([]);

    private (Branch Branch, double Errors) Prune(Branch node, int[] rows)
    {
        var leaf = Leaf(rows);
        if (node.Sides is not var (left, right))
            return (leaf, ExpectedErrors(leaf));

        var (leftRows, rightRows) = Route(node, rows);
        (left, double leftErrors) = Prune(left, leftRows);
        (right, double rightErrors) = Prune(right, rightRows);
        var larger = left.Size >= right.Size ? left : right;
        double kept = leftErrors + rightErrors, raised = Raises ? ErrorsOn(larger, rows) : double.PositiveInfinity;
        if (PrefersLeaf(leaf, Math.Min(kept, raised)))
            return (leaf, ExpectedErrors(leaf));
        return raised <= kept + Leeway ? Prune(larger, rows) : (node with { Tally = leaf.Tally, Sides = (left, right) }, kept);
    }

    private double ErrorsOn(Branch node, int[] rows)
    {
        if (node.Sides is not var (left, right))
            return ExpectedErrors(Leaf(rows));
        var (leftRows, rightRows) = Route(node, rows);
        return ErrorsOn(left, leftRows) + ErrorsOn(right, rightRows);
    }

    private (int[] Left, int[] Right) Route(Branch test, int[] rows)
    {
        List<int> left = new(rows.Length), right = new(rows.Length);
        foreach (int row in rows)
            (_values[_data.Source[row], test.Column] > test.Threshold ? right : left).Add(row);
        return ([.. left], [.. right]);
    }
}
