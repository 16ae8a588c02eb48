using Harken.Evaluation;

namespace Harken.Reports.Sections;

/// <summary>The parts of a report on several recipes.</summary>
internal static class ComparisonSections
{
    private const double Significance = 0.05;

    /// <summary>With fewer pairs, even a clean sweep has a two-sided signed-rank p-value above 0.05.</summary>
    private const int FewestPairsForWilcoxon = 6;

    public static IEnumerable<Block> All(Comparison comparison) =>
        [new Heading("Comparison") { PageOnly = true }, Plot(comparison) with { PageOnly = true }, Ranking(comparison), .. Tests(comparison)];

    public static BarChart Plot(Comparison comparison) =>
        new("Accuracy",
            [.. comparison.Ranking.Select(r => new Bar(r.Recipe.Name, Cell.Percent(r.Metrics.Accuracy), comparison.Pairs > 1 ? comparison.Deviation(r) : 0))])
        {
            Maximum = 1,
            Caption = comparison.Pairs > 1 ? $"Whiskers are one standard deviation over {Units(comparison)}." : "",
        };

    public static Table Ranking(Comparison comparison) => new(
        "Ranking",
        ["#", "Recipe", "Accuracy", "SD", "Macro F1", "Features", "Training", "Per window"],
        comparison.Ranking.Select(r => new Cell[]
        {
            comparison.Rank(r), r.Recipe.Name, Cell.Percent(r.Metrics.Accuracy) with { Strong = comparison.Rank(r) == 1 },
            Cell.Number(100 * comparison.Deviation(r), 1),
            Cell.Percent(r.Metrics.Macro.F1), Cell.Number(r.Features, 0), Cell.Duration(r.FitSeconds / r.Folds.Count), Cell.Duration(r.SecondsPerWindow),
        }))
    { Caption = $"SD is over {Units(comparison)}. Training is per fold. Times leave out reading and the features that folds share." };

    /// <summary>The paired tests and what they come to, or why there are none.</summary>
    public static IEnumerable<Block> Tests(Comparison comparison)
    {
        if (comparison.Pairs < 2)
        {
            yield return new Paragraph("One fold of one person gives no test of significance. Choose a split with several folds.");
            yield break;
        }

        static Cell P(double p, bool corrected = false) => Cell.PValue(p) with { Strong = corrected && p < Significance };
        yield return new Table(
            $"Against {comparison.Reference.Recipe.Name}",
            ["Recipe", "Difference", "Better in", "Worse in", "t-test", "+ Holm", "Wilcoxon", "+ Holm"],
            comparison.Tests.Select(t => new Cell[]
            {
                t.Result.Recipe.Name, Cell.Points(t.Difference), t.Better, t.Worse, P(t.TTest), P(t.TTestHolm, true), P(t.Wilcoxon), P(t.WilcoxonHolm, true),
            }))
        {
            Caption = $"Points of accuracy, paired over {comparison.Pairs} {Units(comparison)}; two-sided p-values, "
                + $"then with Holm's correction for {Cell.Count(comparison.Tests.Count, "comparison")}."
                + (comparison.Pairs < FewestPairsForWilcoxon ? " With under six pairs, Wilcoxon's test cannot reach 0.05." : "")
                + (comparison.ByPerson ? "" : " Folds share training data, so these p-values are too small."),
        };

        string[] close = [.. comparison.Tests.Where(test => !(test.TTestHolm < Significance)).Select(test => test.Result.Recipe.Name)];
        yield return new Paragraph(close.Length == 0
            ? $"By the corrected t-test at the 5% level, {comparison.Reference.Recipe.Name} differs from "
                + $"{(comparison.Tests.Count == 1 ? "the other recipe" : "every other recipe")}."
            : $"By the corrected t-test at the 5% level, these data do not tell {comparison.Reference.Recipe.Name} apart from {Names.List(close, 6)}.");
    }

    private static string Units(Comparison comparison) => comparison.ByPerson ? "people" : "folds";
}
