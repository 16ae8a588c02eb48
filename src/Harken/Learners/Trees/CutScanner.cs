using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>The best cut of one column.</summary>
/// <param name="Score">Negative infinity if the column has no allowed cut.</param>
/// <param name="Bin">The last bin on the left.</param>
/// <param name="LeftSize">The sum of row weights on the left.</param>
/// <param name="Choices">How many different cuts were allowed.</param>
internal readonly record struct ColumnCut(float Score, int Bin, float LeftSize, int Choices);

/// <summary>Finds the best cut of each of many columns, sharing them among the workers where a node is large.</summary>
/// <param name="data">The table.</param>
/// <param name="score">Passes a node's rows through a histogram and finishes it. Several threads may call it at once.</param>
internal sealed class CutScanner(BinnedTable data, Action<CutHistogram, ReadOnlySpan<int>> score)
{
    private const int Width = CutHistogram.Width, WorthSharing = 100_000;

    private readonly List<CutHistogram> _histograms = [];
    private ColumnCut[] _cuts = [];

    /// <summary>One cut per column, valid until the next call.</summary>
    [MethodImpl(Simd.Hot)]
    public ReadOnlySpan<ColumnCut> Scan(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        int threads = (long)rows.Length * columns.Length < WorthSharing ? 1 : Math.Min(Workers.Count, (columns.Length + Width - 1) / Width);
        if (_cuts.Length < columns.Length)
            _cuts = new ColumnCut[columns.Length];
        while (_histograms.Count < threads)
            _histograms.Add(new CutHistogram(data));
        if (threads == 1)
            ScanShare(rows, columns, 0, 1);
        else
            Share([.. rows], [.. columns], threads);
        return _cuts.AsSpan(0, columns.Length);
    }

    /// <summary>The cut with the highest score; of equals, the first column's.</summary>
    [MethodImpl(Simd.Hot)]
    public Cut Best(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        var cuts = Scan(rows, columns);
        var best = Cut.None;
        for (int i = 0; i < cuts.Length; i++)
        {
            if (cuts[i].Score > best.Score)
                best = new Cut(columns[i], cuts[i].Bin, cuts[i].Score);
        }

        return best;
    }

    private void Share(int[] rows, int[] columns, int threads) => Workers.For(threads, share => ScanShare(rows, columns, share, threads));

    [MethodImpl(Simd.Hot)]
    private void ScanShare(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int share, int shares)
    {
        var histogram = _histograms[share];
        for (int first = share * Width; first < columns.Length; first += shares * Width)
        {
            int count = Math.Min(Width, columns.Length - first);
            histogram.Begin(columns.Slice(first, count));
            score(histogram, rows);
            for (int lane = 0; lane < count; lane++)
                _cuts[first + lane] = histogram[lane];
        }
    }
}
