using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Transforms;

namespace Harken.Evaluation;

/// <summary>
/// Ranks a recipe's named features by the share of their variance that lies between activities (η², on normal scores), passing
/// over any that nearly repeats a better one. It describes the data, and has no part in any model or score.
/// </summary>
internal static class FeatureRanking
{
    private const int Wanted = 12;
    private const int MostRows = 4000;
    private const float Repeats = 0.85f;

    public static IReadOnlyList<(string Name, double Share)> Of(Material data, Plan plan)
    {
        if (Sample(data, plan) is not { } table)
            return [];
        table = new Impute().Fit(table, new()).ApplyAll(table);
        var columns = new NormalScores().Fit(table, new()).ApplyAll(table.Values).Transposed();
        double[] shares = Workers.Map(columns.Rows, c => BetweenShare(columns[c], table.Targets));
        List<int> chosen = [];
        foreach (int c in Enumerable.Range(0, shares.Length).Where(c => shares[c] > 0).OrderByDescending(c => shares[c]).TakeWhile(_ => chosen.Count < Wanted))
        {
            if (chosen.All(other => Math.Abs(TensorPrimitives.CosineSimilarity(columns[c], columns[other])) < Repeats))
                chosen.Add(c);
        }

        return [.. chosen.Select(c => (table.Schema.Names[c], shares[c]))];
    }

    private static FeatureTable? Sample(Material data, Plan plan)
    {
        var sample = data.Subset(new Rng(0).Sample(data.Count, MostRows), out _);
        if (sample.Windows is null || plan.SharedSets.FirstOrDefault() is not { } set)
            return sample.Table;
        var extractor = set.Create(sample.Windows.Layout);
        return extractor.Schema.StepWidth > 0 ? null : new FeatureTable(sample.Features([set], [extractor]), extractor.Schema, sample.Targets);
    }

    /// <summary>Also centres the column.</summary>
    private static double BetweenShare(Span<float> column, Targets targets)
    {
        TensorPrimitives.Subtract(column, TensorPrimitives.Average<float>(column), column);
        double[] sums = new double[targets.ClassCount];
        for (int r = 0; r < column.Length; r++)
            sums[targets.Labels[r]] += column[r];
        double total = TensorPrimitives.SumOfSquares(column);
        return total > 1e-6 ? Math.Min(1, sums.Select((sum, c) => sum * sum / targets.ClassCounts[c]).Sum() / total) : 0;
    }
}
