using MathNet.Numerics;

namespace Harken.Evaluation;

/// <summary>Two-sided tests of whether paired scores differ, and the correction for making several.</summary>
internal static class ComparisonStatistics
{
    private const int MostPairsCountedExactly = 200;

    /// <summary>The p-value of Student's t-test that the differences average zero; NaN for fewer than two.</summary>
    public static double PairedT(IReadOnlyList<double> differences)
    {
        int n = differences.Count;
        if (n < 2)
            return double.NaN;
        double mean = differences.Average(), squares = differences.Sum(d => (d - mean) * (d - mean));
        if (mean == 0)
            return 1;

        // P(|T| > t) = I(v / (v + t²); v/2, 1/2) with v = n - 1, and t² / v = n mean² / squares.
        return SpecialFunctions.BetaRegularized((n - 1) / 2.0, 0.5, squares / (squares + (n * mean * mean)));
    }

    /// <summary>
    /// The p-value of Wilcoxon's signed-rank test. Zeros are dropped and ties share their mean rank. Up to 200 pairs it is
    /// exact, ties included; beyond, it is the normal approximation with the variance corrected for ties.
    /// </summary>
    public static double Wilcoxon(IReadOnlyList<double> differences)
    {
        if (differences.Count < 2)
            return double.NaN;
        double[] moved = [.. differences.Select(WithoutRoundingError).Where(d => d != 0)];
        int[] doubled = [.. Ranks([.. moved.Select(Math.Abs)]).Select(rank => (int)(2 * rank))];
        double total = doubled.Sum(rank => (double)rank), positive = doubled.Where((_, i) => moved[i] > 0).Sum(rank => (double)rank);
        if (moved.Length > MostPairsCountedExactly)
            return SpecialFunctions.Erfc(Math.Abs((2 * positive) - total) / Math.Sqrt(2 * doubled.Sum(rank => (double)rank * rank)));

        // The chance of each sum of ranks up to the one seen, when every sign is the toss of a coin.
        double[] chance = new double[(int)Math.Min(positive, total - positive) + 1];
        chance[0] = 1;
        foreach (int rank in doubled)
        {
            for (int sum = chance.Length - 1; sum >= 0; sum--)
                chance[sum] = (chance[sum] + (sum >= rank ? chance[sum - rank] : 0)) / 2;
        }

        return Math.Min(1, 2 * chance.Sum());
    }

    /// <summary>Holm's step-down adjustment, in the order given. NaN stays NaN and does not count as a test.</summary>
    public static double[] Holm(IReadOnlyList<double> pValues)
    {
        double[] adjusted = [.. pValues];
        int[] order = [.. Enumerable.Range(0, pValues.Count).Where(i => !double.IsNaN(pValues[i])).OrderBy(i => pValues[i])];
        double highest = 0;
        foreach (var (step, i) in order.Index())
            adjusted[i] = highest = Math.Max(highest, Math.Min(1, (order.Length - step) * pValues[i]));
        return adjusted;
    }

    /// <summary>Ranks from 1 for the smallest; ties share their mean rank.</summary>
    public static double[] Ranks(IReadOnlyList<double> values)
    {
        double[] ranks = new double[values.Count];
        int below = 0;
        foreach (int[] tied in Enumerable.Range(0, values.Count).GroupBy(i => values[i]).OrderBy(group => group.Key).Select(group => group.ToArray()))
        {
            foreach (int i in tied)
                ranks[i] = below + ((tied.Length + 1) / 2.0);
            below += tied.Length;
        }

        return ranks;
    }

    // Accuracies are ratios, so two equal differences can part in their last bits and would then not tie.
    private static double WithoutRoundingError(double difference) => Math.Round(difference, 12);
}
