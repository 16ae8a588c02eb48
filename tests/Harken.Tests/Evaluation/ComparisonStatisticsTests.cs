using System.Text.Json;
using Harken.Evaluation;

namespace Harken.Tests.Evaluation;

public sealed class ComparisonStatisticsTests
{
    private static readonly JsonElement Reference = Repository.Reference("comparison");

    [Fact]
    public void Paired_tests_agree_with_scipy() => Assert.All(Reference.GetProperty("cases").EnumerateArray(), example =>
    {
        double[] differences = Doubles(example, "differences");
        Assert.Equal(1, ComparisonStatistics.PairedT(differences) / example.GetProperty("t").GetDouble(), 1e-8);
        Assert.Equal(1, ComparisonStatistics.Wilcoxon(differences) / example.GetProperty("wilcoxon").GetDouble(), 1e-8);
    });

    [Fact]
    public void Holm_agrees_with_statsmodels_and_passes_over_missing_tests()
    {
        double[] adjusted = ComparisonStatistics.Holm([.. Doubles(Reference, "p"), double.NaN]);
        Assert.Equal(Doubles(Reference, "holm"), adjusted[..^1], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(double.NaN, adjusted[^1]);
    }

    [Fact]
    public void Equal_scores_give_1_and_a_single_pair_gives_no_test()
    {
        Assert.Equal((1, 1), (ComparisonStatistics.PairedT([0, 0, 0]), ComparisonStatistics.Wilcoxon([0, 0, 0])));
        Assert.Equal((double.NaN, double.NaN), (ComparisonStatistics.PairedT([0.1]), ComparisonStatistics.Wilcoxon([0.1])));
    }

    [Fact]
    public void Differences_that_part_only_by_rounding_tie() =>
        Assert.Equal(ComparisonStatistics.Wilcoxon([-0.1, 0.1, 0.1, 0.3]), ComparisonStatistics.Wilcoxon([0.7 - 0.8, 0.3 - 0.2, 0.5 - 0.4, 0.3]));

    private static double[] Doubles(JsonElement parent, string name) => [.. parent.GetProperty(name).EnumerateArray().Select(value => value.GetDouble())];
}
