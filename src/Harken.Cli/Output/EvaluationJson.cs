using System.Text.Json.Nodes;
using Harken.Evaluation;
using Harken.Reports;

namespace Harken.Cli.Output;

/// <summary>An evaluation as JSON. Scores are fractions, and results keep the order in which their recipes were given.</summary>
internal static class EvaluationJson
{
    public static JsonObject Of(EvaluationResult evaluation, int seed)
    {
        var comparison = new Comparison(evaluation);
        return new JsonObject
        {
            ["windows"] = evaluation.Windows,
            ["subjects"] = evaluation.Subjects,
            ["labelCounts"] = Map(evaluation.LabelCounts, count => count),
            ["windowSeconds"] = evaluation.Windowing?.Seconds,
            ["overlap"] = evaluation.Windowing?.Overlap,
            ["split"] = evaluation.Split.ToString(),
            ["unseenSubjects"] = evaluation.Split.TestsUnseenSubjects,
            ["seed"] = seed,
            ["results"] = Json.Array(evaluation.Results, result => Of(result, comparison.Rank(result))),
            ["comparison"] = comparison.Tests.Count == 0 ? null : Of(comparison),
        };
    }

    private static JsonObject Of(RecipeResult result, int rank)
    {
        var metrics = result.Metrics;
        return new JsonObject
        {
            ["recipe"] = result.Recipe.Name,
            ["rank"] = rank,
            ["accuracy"] = metrics.Accuracy,
            ["errorRate"] = metrics.ErrorRate,
            ["macroF1"] = metrics.Macro.F1,
            ["features"] = result.Features,
            ["fitSeconds"] = result.FitSeconds,
            ["predictSeconds"] = result.PredictSeconds,
            ["calibrationError"] = result.CalibrationError,
            ["accuracyBeforeAdapting"] = result.BeforeAdapting?.Accuracy,
            ["unknown"] = result.Unknown is not { } unknown ? null : new JsonObject
            {
                ["auroc"] = Json.Number(unknown.Auroc),
                ["knownAccepted"] = unknown.KnownAccepted,
                ["rejected"] = Map(unknown.Rejected, share => share),
            },
            ["macro"] = Of(metrics.Macro),
            ["weighted"] = Of(metrics.Weighted),
            ["classes"] = Map(metrics.Labels.Zip(metrics.PerClass, KeyValuePair.Create), Of),
            ["confusion"] = Json.Array(Enumerable.Range(0, metrics.Labels.Count), truth =>
                Json.Array(Enumerable.Range(0, metrics.Labels.Count + 1), predicted => metrics.Confusion(truth, predicted))),
            ["folds"] = Json.Array(result.Folds, Of),
            ["subjects"] = Json.Array(result.Subjects, Of),
            ["models"] = Json.Array(result.FoldModels),
        };
    }

    private static JsonObject Of(ClassScores scores) => new()
    {
        ["precision"] = scores.Precision,
        ["recall"] = scores.Recall,
        ["specificity"] = scores.Specificity,
        ["f1"] = scores.F1,
        ["windows"] = scores.Windows,
    };

    private static JsonObject Of(PartResult part) =>
        new() { ["name"] = part.Name, ["accuracy"] = part.Metrics.Accuracy, ["macroF1"] = part.Metrics.Macro.F1, ["windows"] = part.Metrics.Windows };

    private static JsonObject Of(Comparison comparison) => new()
    {
        ["reference"] = comparison.Reference.Recipe.Name,
        ["pairedBy"] = comparison.ByPerson ? "subject" : "fold",
        ["pairs"] = comparison.Pairs,
        ["tests"] = Json.Array(comparison.Tests, test => new JsonObject
        {
            ["recipe"] = test.Result.Recipe.Name,
            ["difference"] = test.Difference,
            ["tTest"] = Json.Number(test.TTest),
            ["tTestHolm"] = Json.Number(test.TTestHolm),
            ["wilcoxon"] = Json.Number(test.Wilcoxon),
            ["wilcoxonHolm"] = Json.Number(test.WilcoxonHolm),
        }),
    };

    private static JsonObject Map<T>(IEnumerable<KeyValuePair<string, T>> pairs, Func<T, JsonNode?> convert) =>
        new(pairs.Select(pair => KeyValuePair.Create(pair.Key, convert(pair.Value))));
}
