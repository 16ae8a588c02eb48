using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>A way to divide a node: rows whose bin in the column is at most <paramref name="Bin"/> go left.</summary>
internal readonly record struct Cut(int Column, int Bin, float Score)
{
    public static Cut None => new(-1, 0, float.NegativeInfinity);

    public bool Exists => Column >= 0;
}

/// <summary>What differs between kinds of tree: how a cut is chosen, and what a leaf says. Each thread has its own.</summary>
internal abstract class Splitter(BinnedTable data)
{
    public BinnedTable Data => data;

    /// <summary>Whether a threshold moves to the middle of the gap between the two sides.</summary>
    public virtual bool CentresCuts => true;

    /// <summary>Turns to the node with these ascending rows. False if it is pure or too small to divide.</summary>
    public abstract bool Open(ReadOnlySpan<int> rows);

    /// <summary>The open node's best cut in the given columns, or <see cref="Cut.None"/>.</summary>
    public abstract Cut Search(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Rng random);

    /// <summary>Writes the open node as a leaf at <paramref name="at"/>, appending any further votes.</summary>
    public abstract void WriteLeaf(List<TreeNode> nodes, int at);
}

/// <summary>The rows of one class in a node: a stretch of its rows, and the sum of their weights.</summary>
internal readonly record struct ClassRun(int Label, int Start, int Count, float Weight);

/// <summary>A splitter that tells classes apart. Its leaves vote each class's share.</summary>
/// <param name="data">The table.</param>
/// <param name="classWeights">Scales each class in scores and leaves, but not in a leaf's least size; null for none.</param>
/// <param name="minLeaf">The least sum of row weights on either side of a cut.</param>
internal abstract class ClassSplitter(BinnedTable data, float[]? classWeights, float minLeaf) : Splitter(data)
{
    private readonly ClassRun[] _runs = new ClassRun[data.ClassCount];
    private int _runCount;

    /// <summary>The classes present in the open node.</summary>
    public ReadOnlySpan<ClassRun> Runs => _runs.AsSpan(0, _runCount);

    /// <summary>The sum of the open node's row weights.</summary>
    public float Size { get; private set; }

    /// <summary>The same, with each class scaled by its weight.</summary>
    protected float Mass { get; private set; }

    protected float MinLeaf => minLeaf;

    protected float[] ClassWeights { get; } = classWeights ?? [.. Enumerable.Repeat(1f, data.ClassCount)];

    [MethodImpl(Simd.Hot)]
    public override bool Open(ReadOnlySpan<int> rows)
    {
        (_runCount, Size, Mass) = (0, 0, 0);
        for (int start = 0, end = 0; start < rows.Length; start = end)
        {
            int label = Data.Labels[rows[start]], limit = Data.ClassEnds[label];
            while (end < rows.Length && rows[end] < limit)
                end++;
            float weight = WeightOf(rows[start..end]);
            _runs[_runCount++] = new ClassRun(label, start, end - start, weight);
            (Size, Mass) = (Size + weight, Mass + (weight * ClassWeights[label]));
        }

        return _runCount > 1 && Size >= 2 * minLeaf;
    }

    /// <summary>The sum of row weights in each class, for the node with these ascending rows, which it opens.</summary>
    public float[] Tally(ReadOnlySpan<int> rows)
    {
        float[] tally = new float[Data.ClassCount];
        Open(rows);
        foreach (var run in Runs)
            tally[run.Label] = run.Weight;
        return tally;
    }

    public override void WriteLeaf(List<TreeNode> nodes, int at)
    {
        nodes[at] = TreeNode.Vote(0, 0);
        for (int i = 0; i < _runCount; i++)
        {
            var (label, _, _, weight) = _runs[i];
            bool isLast = i == _runCount - 1;
            nodes[at] = TreeNode.Vote(label, weight * ClassWeights[label] / Mass, isLast ? 0 : nodes.Count);
            at = nodes.Count;
            if (!isLast)
                nodes.Add(default);
        }
    }

    protected virtual float WeightOf(ReadOnlySpan<int> rows) => rows.Length;
}
