using Harken.Evaluation;
using Harken.Recognition;
using Harken.Reports.Sections;
using Harken.Signals;
using Harken.Transforms;

namespace Harken.Reports.Papers;

/// <summary>The three experiments of the paper's section 4.2, and the correlograms of its Figures 4 to 6.</summary>
internal sealed class Saputri2014 : Paper
{
    /// <summary>The paper tests on 7 of its 27 people.</summary>
    private const double TestShare = 7 / 27.0;

    private const string SimpleStatistics = "arma:ar=0,ma=0,p=0,q=0/standardize/";

    private static readonly int[] PublishedCounts = [66, 61, 35, 21];

    private static readonly (string Name, string Recipe)[] Recipes =
    [
        ("All features, network", "genetic-unselected"),
        ("Selected features, network", "genetic"),
        ("Selected from the paper's features, network", "genetic-published"),
        ("Simple statistics, decision tree", SimpleStatistics + "c45"),
        ("Simple statistics, kNN", SimpleStatistics + "knn"),
        ("Simple statistics, SVM", SimpleStatistics + "svm"),
        ("Simple statistics, naive Bayes", SimpleStatistics + "naive-bayes"),
    ];

    public override string Name => "saputri-2014";

    public override string Citation => "Saputri et al. (2014)";

    public override string Summary => "time-series model features and three-stage genetic selection";

    public override string SuitedData => "a phone's accelerometer on many people, such as MotionSense";

    public override Windowing Windowing => Saputri2014Entries.Windowing;

    public override IReadOnlyList<string> Channels => ["acc"];

    public override void Reproduce(PaperRun run, Document document)
    {
        var windows = (run.Data.Table is null ? PreparedData.Of(run.Data, [], run.Data.Windowing ?? Windowing).Material.Windows : null)
            ?? throw new HarkenException($"{run.Data.Name} is a table of features, but {Name} models the samples themselves. Give it recordings.");
        string[] people = [.. windows.Targets.PresentSubjects().Select(subject => windows.Targets.SubjectNames[subject])];
        if (people.Length < 2)
            throw new HarkenException($"{run.Data.Name} holds one person, but {Name} tests on people it did not train on. Give it two or more.");

        Recognizer? selected = null;
        var evaluation = Evaluator.Run(
            run.Data,
            [.. Recipes.Select(row => Recipe.Parse(row.Recipe) with { Name = row.Name })],
            Split.TestSubjects(people[^(int)Math.Round(TestShare * people.Length)..]),
            run.Options with { OnModel = (recipe, _, model) => selected = recipe == 1 ? model : selected });
        var (all, chosen) = (evaluation.Results[0], evaluation.Results[1]);

        document.Add(
            new Caution("The paper's data are not public, so none of these figures is comparable with its own, such as its accuracy of 93%."),
            EvaluationSections.Protocol(run.Data, evaluation, chosen, run.Context.Seed),
            new Heading("Experiments 1 and 2: all features, and selected features"),
            new Headlines(Figure("All features", all), Figure("Selected features", chosen)),
            Paired("Share recognised, by activity", "Activity", all.Metrics.Labels.Select((label, c) => (label, all.Metrics.PerClass[c], chosen.Metrics.PerClass[c]))
                .Where(row => row.Item2.Windows > 0).Select(row => (row.label, row.Item2.Recall, row.Item3.Recall))),
            Paired("Accuracy, by person", "Person", all.Subjects.Zip(chosen.Subjects, (a, b) => (a.Name, a.Metrics.Accuracy, b.Metrics.Accuracy))));
        document.AddToPage(
            EvaluationSections.Confusion(all.Metrics, "Confusion with all features"), EvaluationSections.Confusion(chosen.Metrics, "Confusion with selected features"));
        if (selected is not null)
            AddSurvivors(document, selected.Fitted<KeptColumns>().Single(), selected);

        document.Add(
            new Heading("Experiment 3: earlier methods"),
            new Table("All methods on the same people", ["Method", "Features", "Accuracy", "Macro-F1"], evaluation.Results.Select(Cell[] (result, i) =>
                [Recipes[i].Name, (long)result.Features, Cell.Percent(result.Metrics.Accuracy), Cell.Percent(result.Metrics.Macro.F1)])));
        document.AddToPage(CorrelogramSections.All(windows));
    }

    private static Headline Figure(string name, RecipeResult result) => new(name, Cell.Percent(result.Metrics.Accuracy), Cell.Count((long)result.Features, "feature"));

    private static Table Paired(string title, string rowTitle, IEnumerable<(string Name, double All, double Selected)> rows) => new(
        title,
        [rowTitle, "All features", "Selected", "Difference"],
        rows.Select(row => new[] { row.Name, Cell.Percent(row.All), Cell.Percent(row.Selected), Cell.Points(row.Selected - row.All) }));

    private static void AddSurvivors(Document document, KeptColumns selection, Recognizer model)
    {
        var names = selection.Source.Names;
        int[][] stages = [[.. Enumerable.Range(0, names.Count)], .. selection.Survivors];
        string[] titles = ["Extracted", "1: each person and activity", "2: each person", "3: everyone"];
        document.Add(
            new Heading("What each stage keeps"),
            new Table("Features remaining", ["Stage", "Paper, on its data", "Harken"], stages.Select(Cell[] (kept, s) => [titles[s], PublishedCounts[s], kept.Length])),
            new Facts(
                ("Selected", Names.List(selection.Output.Names, 70)),
                ("No longer needed", model.UnusedChannels.Count == 0 ? "every channel is still used" : Names.List(model.UnusedChannels, 70))));
        document.AddToPage(new Table("Features dropped", ["Stage", "Features"], Enumerable.Range(1, stages.Length - 1).Select(Cell[] (s) =>
            [titles[s], stages[s].Length == stages[s - 1].Length ? "none" : string.Join(", ", stages[s - 1].Except(stages[s]).Select(column => names[column]))])));
    }
}
