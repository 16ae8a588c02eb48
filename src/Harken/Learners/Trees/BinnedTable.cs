using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>
/// A training table as one byte per value, column by column, made once and shared by all trees. Its rows are put in order of
/// class, so that the ascending rows of any node fall into one run per class and lie close together in memory.
/// </summary>
internal sealed class BinnedTable
{
    /// <summary>Bytes that may be read past the last column.</summary>
    public const int Padding = 32;

    private const int SampleRows = 2048, Group = 32, Tile = 256;

    private readonly float[] _edges;

    public BinnedTable(FeatureTable table)
    {
        (Rows, Columns, ClassCount) = (table.Rows, table.Columns, table.ClassCount);
        ClassEnds = new int[ClassCount];
        for (int c = 1; c < ClassCount; c++)
            ClassEnds[c] = ClassEnds[c - 1] + table.Targets.ClassCounts[c - 1];
        (Source, Labels) = (new int[Rows], new int[Rows]);
        for (int r = 0; r < Rows; r++)
        {
            int label = table.Labels[r], at = ClassEnds[label]++;
            (Source[at], Labels[at]) = (r, label);
        }

        Bytes = GC.AllocateUninitializedArray<byte>(checked((Rows * Columns) + Padding));
        _edges = GC.AllocateUninitializedArray<float>(checked(Columns * BinEdges.Bins));
        int[] edgeCounts = new int[Columns];
        Workers.ForChunks(Columns, Group, (first, count) =>
        {
            var part = table.Values.SliceColumns(first, count);
            if (Simd.IsWide)
                ChooseEdges<Simd512>(part, first, edgeCounts);
            else
                ChooseEdges<SimdPortable>(part, first, edgeCounts);
            Assign(part, first);
        });
        MostBins = edgeCounts.Max() + 1;
    }

    public int Rows { get; }

    public int Columns { get; }

    public int ClassCount { get; }

    /// <summary>The number of bins of the column that has most.</summary>
    public int MostBins { get; }

    /// <summary>For each row here, its number in the table it came from.</summary>
    public int[] Source { get; }

    /// <summary>Ascending.</summary>
    public int[] Labels { get; }

    /// <summary>For each class, the row after its last.</summary>
    public int[] ClassEnds { get; }

    /// <summary>The columns one after another, then <see cref="Padding"/>.</summary>
    public byte[] Bytes { get; }

    public ReadOnlySpan<byte> Column(int column) => Bytes.AsSpan(column * Rows, Rows);

    /// <summary>The largest value that falls in a bin.</summary>
    public float Edge(int column, int bin) => _edges[(column * BinEdges.Bins) + bin];

    public int[] AllRows() => [.. Enumerable.Range(0, Rows)];

    /// <summary>A weight of 1 for every row.</summary>
    public float[] UnitWeights() => [.. Enumerable.Repeat(1f, Rows)];

    // Each lane of a vector holds another column, so one pass of a sorting network sorts them all.
    [MethodImpl(Simd.Hot)]
    private void ChooseEdges<T>(Matrix part, int first, int[] edgeCounts)
        where T : unmanaged, ISimd<T>
    {
        int size = Math.Min(Rows, SampleRows);
        using var sampleSpace = new Scratch<float>((SampleRows * T.Lanes) + 16);
        using var sortedSpace = Matrix.Rent(T.Lanes, size, out var sorted);
        var sample = new Matrix(sampleSpace.Array, Simd.Misalignment(sampleSpace.Array), SortingNetwork.RoomFor(size), T.Lanes, T.Lanes);
        for (int lane = 0; lane < part.Columns; lane += T.Lanes)
        {
            int count = Math.Min(T.Lanes, part.Columns - lane);
            sample.Span.Clear();
            for (int i = 0; i < size; i++)
                part[Source[(int)((long)i * Rows / size)]].Slice(lane, count).CopyTo(sample[i]);
            SortingNetwork.Sort(MemoryMarshal.Cast<float, T>(sample.Span), size);
            sample.SliceRows(0, size).TransposeTo(sorted);
            for (int c = 0, column = first + lane; c < count; c++, column++)
                edgeCounts[column] = BinEdges.Choose(sorted[c], size < Rows, _edges.AsSpan(column * BinEdges.Bins, BinEdges.Bins));
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Assign(Matrix part, int first)
    {
        using var heapSpace = Matrix.Rent(Group, BinEdges.Bins, out var heaps);
        using var tileSpace = Matrix.Rent(Group, Tile + 16, out var tile);
        using var rowSpace = Matrix.Rent(Tile, part.Columns, out var rows);
        for (int c = 0; c < part.Columns; c++)
            BinEdges.ToHeap(_edges.AsSpan((first + c) * BinEdges.Bins, BinEdges.Bins), heaps[c]);
        for (int row = 0; row < Rows; row += Tile)
        {
            int count = Math.Min(Tile, Rows - row);

            // A bare copy first lets many of these far-apart reads be under way at once.
            for (int r = 0; r < count; r++)
                part[Source[row + r]].CopyTo(rows[r]);
            rows.SliceRows(0, count).TransposeTo(tile);
            for (int c = 0; c < part.Columns; c++)
                BinEdges.Assign(heaps[c], tile[c][..count], Bytes.AsSpan(((first + c) * Rows) + row, count));
        }
    }
}
