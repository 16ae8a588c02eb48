using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>Grows trees from the top down. Every tree and rule learner uses it, each with a <see cref="Splitter"/> of its own.</summary>
internal sealed class TreeBuilder(Splitter splitter, Rng random)
{
    private readonly int[] _right = GC.AllocateUninitializedArray<int>(splitter.Data.Rows);

    /// <summary>0 for no limit.</summary>
    public int MaxDepth { get; init; }

    /// <summary>How many columns are drawn for each node; 0 for all.</summary>
    public int ColumnsPerSplit { get; init; }

    /// <summary>The columns that may be tested. Drawing reorders them.</summary>
    public int[] Columns { private get; init; } = [.. Enumerable.Range(0, splitter.Data.Columns)];

    /// <summary>Grows a tree on ascending rows, which it reorders.</summary>
    [MethodImpl(Simd.Hot)]
    public Tree Grow(Span<int> rows)
    {
        Workers.ThrowIfCancelled();
        List<TreeNode> nodes = [default];
        var pending = new Stack<(int At, int Start, int Count, int Depth)>();
        pending.Push((0, 0, rows.Length, 0));
        while (pending.TryPop(out var node))
        {
            var part = rows.Slice(node.Start, node.Count);
            if (!TrySplit(part, node.Depth, out int column, out float threshold, out int left))
            {
                splitter.WriteLeaf(nodes, node.At);
                continue;
            }

            nodes[node.At] = new TreeNode(column, threshold, nodes.Count);
            pending.Push((nodes.Count + 1, node.Start + left, node.Count - left, node.Depth + 1));
            pending.Push((nodes.Count, node.Start, left, node.Depth + 1));
            nodes.Add(default);
            nodes.Add(default);
        }

        return new Tree([.. nodes]);
    }

    /// <summary>Divides one node, moving its <paramref name="left"/> rows to the front. Both sides stay ascending.</summary>
    [MethodImpl(Simd.Hot)]
    public bool TrySplit(Span<int> rows, int depth, out int column, out float threshold, out int left)
    {
        var cut = splitter.Open(rows) && (MaxDepth == 0 || depth < MaxDepth) ? Choose(rows) : Cut.None;
        (column, threshold, left) = (cut.Column, 0, 0);
        if (!cut.Exists)
            return false;

        var data = splitter.Data;
        var bins = data.Column(column);
        int[] others = _right;
        int kept = 0, moved = 0, last = cut.Bin;

        // Unsigned distances from the cut wrap around on the other side, so the minima find the nearest bins without a branch.
        uint below = uint.MaxValue, above = uint.MaxValue;
        foreach (int row in rows)
        {
            int bin = bins[row], goesRight = (last - bin) >>> 31;
            (rows[kept], others[moved]) = (row, row);
            (kept, moved) = (kept + 1 - goesRight, moved + goesRight);
            (below, above) = (Math.Min(below, (uint)(last - bin)), Math.Min(above, (uint)(bin - last - 1)));
        }

        others.AsSpan(0, moved).CopyTo(rows[kept..]);
        if (kept == 0 || moved == 0)
            return false;
        left = kept;
        threshold = splitter.CentresCuts
            ? BinEdges.Between(data.Edge(column, last - (int)below), data.Edge(column, last + (int)above), 0.5)
            : data.Edge(column, last);
        return true;
    }

    // Draws again while the columns drawn offer no cut, so that constant ones do not end a branch early.
    [MethodImpl(Simd.Hot)]
    private Cut Choose(ReadOnlySpan<int> rows)
    {
        int[] columns = Columns;
        if (ColumnsPerSplit == 0)
            return splitter.Search(rows, columns, random);
        var cut = Cut.None;
        for (int first = 0; first < columns.Length && !cut.Exists; first += ColumnsPerSplit)
        {
            int end = Math.Min(columns.Length, first + ColumnsPerSplit);
            for (int i = first; i < end; i++)
            {
                int j = i + random.Next(columns.Length - i);
                (columns[i], columns[j]) = (columns[j], columns[i]);
            }

            cut = splitter.Search(rows, columns.AsSpan(first..end), random);
        }

        return cut;
    }
}
