using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>A splitter that weighs rows and tries every cut.</summary>
internal abstract class WeightedSplitter(BinnedTable data, float[] rowWeights, float[]? classWeights, float minLeaf) : ClassSplitter(data, classWeights, minLeaf)
{
    protected CutHistogram Histogram { get; } = new(data);

    /// <summary>Scores the open node's cuts in the first of these columns, as many as the histogram takes, and returns how many.</summary>
    [MethodImpl(Simd.Hot)]
    protected int Scan<TImpurity>(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, float minSize)
        where TImpurity : struct, IImpurity
    {
        int count = Histogram.Begin(columns);
        foreach (var run in Runs)
        {
            float scale = ClassWeights[run.Label];
            Histogram.Add(rows.Slice(run.Start, run.Count), rowWeights);
            Histogram.Fold<TImpurity>(run.Weight, scale * scale, scale, 1);
        }

        Histogram.Finish<TImpurity>(Mass, Size, minSize);
        return count;
    }

    [MethodImpl(Simd.Hot)]
    protected override float WeightOf(ReadOnlySpan<int> rows)
    {
        double sum = 0;
        foreach (int row in rows)
            sum += rowWeights[row];
        return (float)sum;
    }
}

/// <summary>Takes the cut of least Gini impurity, as CART does (Breiman et al. 1984).</summary>
internal sealed class GiniSplitter(BinnedTable data, float[] rowWeights, float[]? classWeights, float minLeaf) : WeightedSplitter(data, rowWeights, classWeights, minLeaf)
{
    public override Cut Search(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Rng random)
    {
        var best = Cut.None;
        while (!columns.IsEmpty)
        {
            int count = Scan<Squares>(rows, columns, MinLeaf);
            best = Histogram.Better(best, columns);
            columns = columns[count..];
        }

        return best;
    }
}
