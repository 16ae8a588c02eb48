namespace Harken.Learners;

/// <summary>One test on the way to a rule's answer.</summary>
internal readonly record struct Condition(int Column, float Threshold, bool Above);

/// <summary>Conditions that must all hold, and the weight of each class among the training rows that the rule took.</summary>
internal sealed record Rule(Condition[] Conditions, float[] Tally);

/// <summary>
/// Lays out a tree that will answer alone. Its leaves vote their tallies and then one more row, shared among the classes as the
/// training set is, so that a small leaf is less sure than a large one.
/// </summary>
internal sealed class TreeWriter(BinnedTable data)
{
    private readonly List<TreeNode> _nodes = [default];
    private readonly List<int> _leafEnds = [];

    /// <summary>A decision list: the first rule that holds gives the answer. The last has no conditions.</summary>
    public static Tree List(BinnedTable data, IEnumerable<Rule> rules)
    {
        var writer = new TreeWriter(data);
        List<int> failures = [];
        foreach (var rule in rules)
        {
            int at = failures.Count == 0 ? 0 : writer.Append();
            writer.Link(failures, at);
            failures.Clear();
            foreach (var (column, threshold, above) in rule.Conditions)
            {
                int left = writer.Test(at, column, threshold);
                failures.Add(above ? left : left + 1);
                at = above ? left + 1 : left;
            }

            writer.Leaf(at, rule.Tally);
        }

        return writer.Finish();
    }

    /// <summary>Writes a test, and returns the place of its left child; the right one follows.</summary>
    public int Test(int at, int column, float threshold)
    {
        int left = Append();
        Append();
        _nodes[at] = new TreeNode(column, threshold, left);
        return left;
    }

    public void Leaf(int at, float[] tally) => _leafEnds.Add(Votes(at, tally));

    /// <summary>A leaf that casts this one vote and no other.</summary>
    public void Vote(int at, int label, float amount) => _nodes[at] = TreeNode.Vote(label, amount);

    public Tree Finish()
    {
        if (_leafEnds.Count > 0)
        {
            int prior = Append();
            Votes(prior, [.. data.ClassEnds.Select((end, c) => (end - (c == 0 ? 0 : data.ClassEnds[c - 1])) / (float)data.Rows)]);
            Link(_leafEnds, prior);
        }

        return new Tree([.. _nodes]);
    }

    // Until it is written, a node is an empty vote, which serves as a jump.
    private int Append()
    {
        _nodes.Add(TreeNode.Vote(0, 0));
        return _nodes.Count - 1;
    }

    private void Link(List<int> from, int to)
    {
        foreach (int at in from)
            _nodes[at] = _nodes[at] with { Next = to };
    }

    private int Votes(int at, float[] tally)
    {
        int last = Math.Max(0, Array.FindLastIndex(tally, weight => weight > 0));
        for (int c = 0; c < last; c++)
        {
            if (tally[c] <= 0)
                continue;
            int next = Append();
            _nodes[at] = TreeNode.Vote(c, tally[c], next);
            at = next;
        }

        _nodes[at] = TreeNode.Vote(last, tally[last]);
        return at;
    }
}
