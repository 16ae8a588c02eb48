using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>1R (Holte 1993): cuts each feature into intervals with a class each, and keeps the feature that errs least.</summary>
[Stage("one-rule", "1R: intervals of the single most telling feature.")]
internal sealed record OneRule : TreeLearner
{
    [Option("The fewest windows that an interval's own class must have in it.", Min = 1)]
    public int MinBucket { get; init; } = 6;

    protected override Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context)
    {
        float[] right = Workers.Map(data.Columns, column => Intervals(data, column).Sum(interval => interval.Tally.Max()));
        int best = Statistics.ArgMax(right);
        var intervals = Intervals(data, best);
        Condition[] Bound(int i) => i == intervals.Count - 1
            ? []
            : [new(best, BinEdges.Between(data.Edge(best, intervals[i].Last), data.Edge(best, intervals[i + 1].First - 1), 0.5), Above: false)];
        return [TreeWriter.List(data, intervals.Select((interval, i) => new Rule(Bound(i), interval.Tally)))];
    }

    // An interval closes once its class has enough rows and another class leads in the next bin. Neighbours of one class merge.
    private List<(int First, int Last, float[] Tally)> Intervals(BinnedTable data, int column)
    {
        var counts = new Matrix(data.MostBins, data.ClassCount);
        var bins = data.Column(column);
        for (int r = 0; r < bins.Length; r++)
            counts[bins[r], data.Labels[r]]++;

        int[] occupied = [.. Enumerable.Range(0, counts.Rows).Where(bin => TensorPrimitives.Sum(counts[bin]) > 0)];
        List<(int First, int Last, float[] Tally)> intervals = [];
        for (int i = 0; i < occupied.Length;)
        {
            var (first, tally, label) = (occupied[i], new float[data.ClassCount], 0);
            while (i < occupied.Length && (tally[label] < MinBucket || counts[occupied[i], label] == TensorPrimitives.Max(counts[occupied[i]])))
            {
                TensorPrimitives.Add(tally, counts[occupied[i++]], tally);
                label = Statistics.ArgMax(tally);
            }

            if (intervals.Count > 0 && Statistics.ArgMax(intervals[^1].Tally) == label)
            {
                TensorPrimitives.Add(tally, intervals[^1].Tally, tally);
                first = intervals[^1].First;
                intervals.RemoveAt(intervals.Count - 1);
            }

            intervals.Add((first, occupied[i - 1], tally));
        }

        return intervals;
    }
}
