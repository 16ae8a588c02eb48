using Harken.Data;
using Harken.Evaluation;
using Harken.Recognition;

namespace Harken.Reports.Sections;

/// <summary>The parts of a report on how one recipe did.</summary>
internal static class EvaluationSections
{
    private const int MostLabelsInHeatMap = 150;

    /// <summary>The headline figures, the protocol and, for several recipes, their comparison; then the best one in detail.</summary>
    public static IEnumerable<Block> All(Dataset data, EvaluationResult evaluation, int seed, bool forPage)
    {
        var comparison = new Comparison(evaluation);
        var best = comparison.Reference;
        bool several = comparison.Tests.Count > 0;
        return
        [
            Figures(evaluation, best) with { PageOnly = several },
            .. Cautions(data, evaluation),
            Protocol(data, evaluation, best, seed),
            .. several ? ComparisonSections.All(comparison) : [],
            .. Adaptation(evaluation),
            .. Unknowns(evaluation),
            new Heading(several ? $"Where {best.Recipe.Name} is right and wrong" : "Where it is right and wrong") { PageOnly = true },
            .. best.Metrics.Labels.Count <= MostLabelsInHeatMap ? [Confusion(best.Metrics) with { PageOnly = true }] : Array.Empty<Block>(),
            PerClass(best.Metrics) with { PageOnly = several },
            .. MostConfused(best.Metrics).Select(block => block with { PageOnly = several }),
            .. forPage ? Variation(best).Concat(Reasons(best)).Concat(Movements(data, best.Recipe)).Select(block => block with { PageOnly = true }) : [],
        ];
    }

    public static Headlines Figures(EvaluationResult evaluation, RecipeResult result)
    {
        var metrics = result.Metrics;
        string who = result.BeforeAdapting is not null ? "after adapting to each person"
            : evaluation.Split.TestsUnseenSubjects ? "on people it never saw" : "on people it was trained on";
        List<Headline> figures =
        [
            new("Accuracy", Cell.Percent(metrics.Accuracy), evaluation.Results.Count > 1 ? $"{result.Recipe.Name}, {who}" : who),
            new("Macro F1", Cell.Percent(metrics.Macro.F1), "every activity counts alike"),
            new("Error rate", Cell.Percent(metrics.ErrorRate),
                $"{Cell.Number(metrics.ErrorRate * metrics.Windows, 0)} of {Cell.Count(metrics.Windows, "tested window")}"),
        ];
        if (result.Subjects.Count > 1 && result.Subjects.MinBy(subject => subject.Metrics.Accuracy) is { } worst)
            figures.Add(new("Hardest person", Cell.Percent(worst.Metrics.Accuracy), worst.Name.All(char.IsAsciiDigit) ? $"subject {worst.Name}" : worst.Name));
        return new Headlines(figures);
    }

    public static Facts Protocol(Dataset data, EvaluationResult evaluation, RecipeResult result, int seed)
    {
        string windows = evaluation.Windowing is null ? "row" : "window";
        List<(string, Cell)> facts =
        [
            ("Data", $"{Cell.Count(evaluation.Windows, windows)} of {Cell.Count(evaluation.LabelCounts.Count, "activity", "activities")} "
                + $"from {Cell.Count(evaluation.Subjects, "person", "people")}"),
        ];
        if (evaluation.Windowing is { } windowing)
            facts.Add(("Signals", $"{Names.List(data.Layout.Sensors.Select(sensor => sensor.Name), 6)} at {Cell.General(data.Layout.RateHz)} Hz, in {windowing}"));
        facts.Add(("Split", $"{evaluation.Split.Description} ({evaluation.Split}, seed {seed})"));
        if (result.Recipe.Smoothing is not null)
            facts.Add(("Smoothing", "by a hidden Markov model, which recordings of a single activity flatter"));
        if (evaluation.Results.Count > 1)
            return new Facts(facts);

        facts.Add(("Recipe", result.Recipe.Name == result.Recipe.Text ? result.Recipe.Name : $"{result.Recipe.Name}: {result.Recipe.Text}"));
        if (result.Recipe.Text.Contains('[', StringComparison.Ordinal)
            && result.FoldModels.CountBy(model => model).MaxBy(model => model.Value) is ({ } tuned, int times))
            facts.Add(("Tuned to", $"{tuned}, in {times} of {Cell.Count(result.FoldModels.Count, "fold")}"));
        if (result.Subjects.Count > 1)
            facts.Add(("By person", $"{MeanAndDeviation(result.SubjectAccuracy)} (mean and standard deviation)"));
        if (HasFoldsOfItsOwn(result))
            facts.Add(("By fold", $"{MeanAndDeviation(result.FoldAccuracy)} in {result.Folds.Count} folds"));
        if (result.CalibrationError is { } error)
            facts.Add(("Confidence", $"{Cell.Number(100 * error, 1)} points from the true rate of being right, on average"));
        facts.Add(("Time", $"{Cell.Duration(result.FitSeconds / result.Folds.Count)} to train a fold, "
            + $"{Cell.Duration(result.SecondsPerWindow)} to label a {windows}"));
        return new Facts(facts);
    }

    public static HeatMap Confusion(Metrics metrics, string title = "Confusion matrix")
    {
        int count = metrics.Labels.Count;
        int[] rows = [.. Enumerable.Range(0, count).Where(c => IsPresent(metrics, c))];
        int[] columns = rows.Any(r => metrics.Confusion(r, count) > 0) ? [.. rows, count] : rows;
        string Name(int c) => c < count ? metrics.Labels[c] : RecognizedActivity.Unknown;
        return new HeatMap(title, [.. rows.Select(Name)], [.. columns.Select(Name)], (r, c) => metrics.Confusion(rows[r], columns[c]))
        {
            RowTitle = "Really",
            ColumnTitle = "Recognised as",
            MarksMistakes = true,
            Caption = "Counts of tested windows. Each row is one true activity, and whatever lies off the diagonal is a mistake.",
        };
    }

    public static Table PerClass(Metrics metrics, string title = "By activity")
    {
        static Cell[] Row(Cell name, ClassScores s) =>
            [name, s.Windows, Cell.Percent(s.Precision), Cell.Percent(s.Recall), Cell.Percent(s.Specificity), Cell.Percent(s.F1)];
        return new Table(title, ["Activity", "Windows", "Precision", "Recall", "Specificity", "F1"],
        [
            .. metrics.PerClass.Select((scores, c) => Row(metrics.Labels[c], scores)).Where((_, c) => IsPresent(metrics, c)),
            [.. Row("Macro mean", metrics.Macro).Select(cell => cell with { Strong = true })],
            [.. Row("Weighted mean", metrics.Weighted).Select(cell => cell with { Strong = true })],
        ]);
    }

    /// <summary>A table of the commonest mistakes, or nothing if there were none.</summary>
    public static IEnumerable<Block> MostConfused(Metrics metrics)
    {
        Cell[][] rows = [.. metrics.MostConfused().Take(5).Select(pair => new Cell[]
        {
            metrics.Labels[pair.Truth], metrics.Labels[pair.Predicted], pair.Windows, Cell.Percent(pair.Windows / (double)metrics.PerClass[pair.Truth].Windows),
        })];
        return rows.Length == 0 ? [] : [new Table("Most confused", ["Really", "Taken for", "Windows", "Of that activity"], rows)];
    }

    public static BarChart PerSubject(RecipeResult result, string title = "Accuracy by person") =>
        Accuracies(title, result.Subjects) with { Caption = $"Mean and standard deviation: {MeanAndDeviation(result.SubjectAccuracy)}." };

    public static string MeanAndDeviation((double Mean, double Deviation) spread) => $"{Cell.Percent(spread.Mean)} ± {Cell.Number(100 * spread.Deviation, 1)}";

    private static bool IsPresent(Metrics metrics, int label) =>
        metrics.PerClass[label].Windows > 0 || Enumerable.Range(0, metrics.Labels.Count).Any(truth => metrics.Confusion(truth, label) > 0);

    /// <summary>Whether there are several folds, and they are not just the people again.</summary>
    private static bool HasFoldsOfItsOwn(RecipeResult result) =>
        result.Folds.Count > 1 && !result.Folds.Select(fold => fold.Metrics.Accuracy).SequenceEqual(result.Subjects.Select(subject => subject.Metrics.Accuracy));

    private static BarChart Accuracies(string title, IEnumerable<PartResult> parts) =>
        new(title, [.. parts.Select(part => new Bar(part.Name, Cell.Percent(part.Metrics.Accuracy)))]) { Maximum = 1 };

    // A terminal has had these as warnings already, but a page travels alone.
    private static IEnumerable<Block> Cautions(Dataset data, EvaluationResult evaluation)
    {
        if (!evaluation.Split.TestsUnseenSubjects)
            yield return new Caution("The same people are in training and test, so these figures are optimistic for anyone new.") { PageOnly = true };
        foreach (string warning in data.Notes.Warnings.Where(warning => !warning.Contains("optimistic", StringComparison.Ordinal)).Take(4))
            yield return new Caution(warning) { PageOnly = true };
    }

    private static IEnumerable<Block> Adaptation(EvaluationResult evaluation)
    {
        if (evaluation.Results[0].BeforeAdapting is null)
            yield break;
        yield return new Table("Adapting to each tested person", ["Recipe", "Before", "After", "Gain"], evaluation.Results.Select(result => new[]
        {
            result.Recipe.Name, Cell.Percent(result.BeforeAdapting!.Accuracy), Cell.Percent(result.Metrics.Accuracy),
            Cell.Points(result.Metrics.Accuracy - result.BeforeAdapting.Accuracy),
        }))
        { Caption = "Accuracy on the same windows. Those whose labels were used to adapt are never scored." };
    }

    private static IEnumerable<Block> Unknowns(EvaluationResult evaluation)
    {
        if (evaluation.Results[0].Unknown?.Rejected.Keys.ToArray() is not { } labels)
            yield break;
        yield return new Table("Activities kept out of training", ["Recipe", "AUROC", "Known accepted", .. labels], evaluation.Results.Select(Cell[] (result) =>
        [
            result.Recipe.Name, Cell.Number(result.Unknown!.Auroc, 3), Cell.Percent(result.Unknown.KnownAccepted),
            .. labels.Select(label => Cell.Percent(result.Unknown.Rejected[label])),
        ]))
        { Caption = "Under each activity is the share of it called unknown. The other figures are of known activities, where 'unknown' counts as an error." };
    }

    private static IEnumerable<Block> Variation(RecipeResult result)
    {
        bool byPerson = result.Subjects.Count > 1;
        bool byFold = HasFoldsOfItsOwn(result);
        if (byPerson || byFold)
            yield return new Heading("How much it varies");
        if (byPerson)
            yield return PerSubject(result);
        if (byFold)
            yield return Accuracies("Accuracy by fold", result.Folds) with { Caption = $"Mean and standard deviation: {MeanAndDeviation(result.FoldAccuracy)}." };
    }

    private static IEnumerable<Block> Movements(Dataset data, Recipe recipe) =>
        data.Table is null && ModelSections.SeesJoints(data.Layout, recipe.SignalStages) ? MovementSections.Of(data) : [];

    private static IEnumerable<Block> Reasons(RecipeResult result)
    {
        var features = result.UsefulFeatures();
        if (features.Count + result.BranchWeights.Count > 0)
            yield return new Heading("What tells the activities apart");
        if (features.Count > 0)
        {
            yield return new BarChart("Most useful features", [.. features.Select(feature => new Bar(feature.Name, Cell.Percent(feature.Share, 0)))])
            {
                Maximum = 1,
                Caption = "The share of each feature's variance that lies between activities, leaving out near repeats of a better one. "
                    + "It describes the data, not the model.",
            };
        }

        if (result.BranchWeights.Count > 0)
            yield return new BarChart("Weight of each branch", [.. result.BranchWeights.Select(b => new Bar(b.Branch, Cell.Percent(b.Weight, 0)))])
            { Maximum = 1, Caption = "The mean over folds." };
    }
}
