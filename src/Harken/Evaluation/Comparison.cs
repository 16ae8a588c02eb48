namespace Harken.Evaluation;

/// <summary>One recipe against a reference. The p-values are two-sided, and NaN where there are fewer than two pairs.</summary>
/// <param name="Result">The recipe's result.</param>
/// <param name="Difference">Its accuracy less the reference's, as a mean over the pairs.</param>
/// <param name="Better">The pairs in which it is the more accurate.</param>
/// <param name="Worse">The pairs in which it is the less accurate.</param>
/// <param name="TTest">By the paired t-test.</param>
/// <param name="Wilcoxon">By the signed-rank test.</param>
internal sealed record PairedTest(RecipeResult Result, double Difference, int Better, int Worse, double TTest, double Wilcoxon)
{
    /// <summary><see cref="TTest"/> after Holm's correction for all the recipes tested against this reference.</summary>
    public double TTestHolm { get; init; }

    /// <summary><see cref="Wilcoxon"/> after Holm's correction.</summary>
    public double WilcoxonHolm { get; init; }
}

/// <summary>
/// Ranks the recipes of an evaluation and tests each against one of them. Scores are paired by person, since people are
/// independent where folds of shuffled windows are not; only with a single tested person are they paired by fold.
/// </summary>
internal sealed class Comparison
{
    /// <param name="evaluation">Recipes on the same folds.</param>
    /// <param name="reference">The recipe that the others are tested against; by default the most accurate.</param>
    public Comparison(EvaluationResult evaluation, RecipeResult? reference = null)
    {
        Ranking = [.. evaluation.Results.OrderByDescending(result => result.Metrics.Accuracy)];
        Reference = reference ?? Ranking[0];
        ByPerson = Reference.Subjects.Count > 1;
        double[] baseline = Scores(Reference);
        PairedTest[] tests = [.. Ranking.Where(result => !ReferenceEquals(result, Reference)).Select(result =>
        {
            double[] d = [.. Scores(result).Zip(baseline, (own, other) => own - other)];
            return new PairedTest(result, d.Average(), d.Count(x => x > 0), d.Count(x => x < 0),
                ComparisonStatistics.PairedT(d), ComparisonStatistics.Wilcoxon(d));
        })];
        double[] t = ComparisonStatistics.Holm([.. tests.Select(test => test.TTest)]), w = ComparisonStatistics.Holm([.. tests.Select(test => test.Wilcoxon)]);
        (Pairs, Tests) = (baseline.Length, [.. tests.Select((test, i) => test with { TTestHolm = t[i], WilcoxonHolm = w[i] })]);
    }

    /// <summary>By pooled accuracy, best first; equals keep their order.</summary>
    public IReadOnlyList<RecipeResult> Ranking { get; }

    public RecipeResult Reference { get; }

    public bool ByPerson { get; }

    public int Pairs { get; }

    /// <summary>Every other recipe, in the order of the ranking.</summary>
    public IReadOnlyList<PairedTest> Tests { get; }

    /// <summary>From 1; equals share a rank.</summary>
    public int Rank(RecipeResult result) => 1 + Ranking.Count(other => other.Metrics.Accuracy > result.Metrics.Accuracy);

    /// <summary>The standard deviation of a recipe's accuracy over the people or folds that are paired; NaN for one.</summary>
    public double Deviation(RecipeResult result) => Pairs < 2 ? double.NaN : (ByPerson ? result.SubjectAccuracy : result.FoldAccuracy).Deviation;

    private double[] Scores(RecipeResult result) => [.. (ByPerson ? result.Subjects : result.Folds).Select(part => part.Metrics.Accuracy)];
}
