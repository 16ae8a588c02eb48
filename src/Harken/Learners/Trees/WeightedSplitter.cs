using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>A splitter that tries every cut. It reads the row weights afresh at each node, so they may change between trees.</summary>
internal abstract class WeightedSplitter<TImpurity> : ClassSplitter
    where TImpurity : struct, IImpurity
{
    private readonly float[] _rowWeights;

    protected WeightedSplitter(BinnedTable data, float[] rowWeights, float[]? classWeights, float minLeaf)
        : base(data, classWeights, minLeaf) => (_rowWeights, Scanner) = (rowWeights, new CutScanner(data, Score));

    protected CutScanner Scanner { get; }

    /// <summary>The least size of either side in the open node.</summary>
    protected virtual float MinSide => MinLeaf;

    [MethodImpl(Simd.Hot)]
    protected override float WeightOf(ReadOnlySpan<int> rows)
    {
        double sum = 0;
        foreach (int row in rows)
            sum += _rowWeights[row];
        return (float)sum;
    }

    [MethodImpl(Simd.Hot)]
    private void Score(CutHistogram histogram, ReadOnlySpan<int> rows)
    {
        foreach (var run in Runs)
        {
            float scale = ClassWeights[run.Label];
            histogram.Add(rows.Slice(run.Start, run.Count), _rowWeights);
            histogram.Fold<TImpurity>(run.Weight, scale * scale, scale, 1);
        }

        histogram.Finish<TImpurity>(Mass, Size, MinSide);
    }
}

/// <summary>Takes the cut of least Gini impurity, as CART does.</summary>
internal class GiniSplitter(BinnedTable data, float[] rowWeights, float[]? classWeights, float minLeaf) : WeightedSplitter<Squares>(data, rowWeights, classWeights, minLeaf)
{
    public override Cut Search(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Rng random) => Scanner.Best(rows, columns);
}

/// <summary>
/// The choice of C4.5, release 8 (Quinlan 1996). A column's threshold is that of most information gain, which then pays for having
/// been picked among many. Of the columns with at least the average gain, the one with the highest gain ratio wins.
/// </summary>
internal sealed class GainRatioSplitter(BinnedTable data, float[] rowWeights, float minLeaf) : WeightedSplitter<Entropy>(data, rowWeights, null, minLeaf)
{
    protected override float MinSide => Math.Max(MinLeaf, Math.Min(25, 0.1f * Size / Data.ClassCount));

    public override Cut Search(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Rng random)
    {
        double before = Entropy.Term(Size), total = 0;
        foreach (var run in Runs)
            before -= Entropy.Term(run.Weight);
        double Gain(ColumnCut cut) => cut.Choices == 0 ? 0 : (before + cut.Score - Math.Log(cut.Choices)) / Size;

        // The margins keep rounding in single precision from passing for a gain, or from failing a column that is the average.
        const double LeastGain = 1e-5, Margin = 7e-4;
        var cuts = Scanner.Scan(rows, columns);
        int useful = 0;
        foreach (var cut in cuts)
            (total, useful) = Gain(cut) > LeastGain ? (total + Gain(cut), useful + 1) : (total, useful);

        var best = Cut.None;
        for (int i = 0; i < cuts.Length; i++)
        {
            double gain = Gain(cuts[i]), share = cuts[i].LeftSize / Size;
            if (gain <= LeastGain || gain < (total / useful) - Margin)
                continue;
            float ratio = (float)(gain / -(Entropy.Term(share) + Entropy.Term(1 - share)));
            if (ratio > best.Score)
                best = new Cut(columns[i], cuts[i].Bin, ratio);
        }

        return best;
    }
}
