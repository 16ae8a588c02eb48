using Harken.Data;
using Harken.Evaluation;
using Harken.Features;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Reports.Sections;
using Harken.Signals;

namespace Harken.Reports.Papers;

internal sealed class Amjad2021 : Paper
{
    private const string Forest = "random-forest:trees=800";
    private const string Flat = "One level: rich features, forest";

    /// <summary>With the accuracy that the paper's tables give for unseen people, where they give one.</summary>
    private static readonly (string Name, string Recipe, double Published)[] Grid =
    [
        ("Handcrafted, SVM", "handcrafted/standardize/linear-svm", 0.489),
        ("Handcrafted, forest", $"handcrafted/{Forest}", 0.79),
        ("SVD pooling, SVM", "subspace:method=svd/linear-svm", double.NaN),
        ("SVD pooling, forest", $"subspace:method=svd/{Forest}", double.NaN),
        ("PCA pooling, SVM", "subspace:method=pca/linear-svm", double.NaN),
        ("PCA pooling, forest", $"subspace:method=pca/{Forest}", 0.628),
        ("SVD selection, SVM", "flatten/eigen-select:method=svd/linear-svm", 0.6493),
        ("SVD selection, forest", $"flatten/eigen-select:method=svd/{Forest}", 0.6153),
        ("PCA selection, SVM", "flatten/eigen-select:method=pca/linear-svm", 0.5831),
        ("PCA selection, forest", $"flatten/eigen-select:method=pca/{Forest}", 0.6205),
        ("HMM", "sequence/hmm", 0.64),
        ("Vote of five", Amjad2021Entries.Ensemble, double.NaN),
        ("Handcrafted as printed, forest", $"handcrafted:orders=smallest,crossings=zero/{Forest}", 0.79),
        ("SVD selection as printed, forest", $"flatten/eigen-select:variance=1,weighted=false/{Forest}", 0.6153),
    ];

    public override string Name => "amjad-2021";

    public override string Citation => "Amjad et al. (2021)";

    public override string Summary => "composite activities from pooled scores of atomic ones";

    public override string SuitedData => "OpenPack, other data with two levels of labels, or ready atomic scores; CogAge's atomic part for the lower level";

    public override Windowing Windowing => Windowing.Segments;

    public override void Reproduce(PaperRun run, Document document)
    {
        if (run.Data.Table is not null)
            throw new HarkenException(
                $"{run.Data.Name} is a table of features, and this method needs sequences. Give recordings, or a table of scores with a time column.");
        document.Add(
            new Caution("The composite part of CogAge could not be had, so the paper's figures, its 79% among them, are of other data and not comparable with these."));

        var levels = run.Data.Recordings.SelectMany(recording => recording.Annotations).CountBy(span => span.Level).ToArray();
        bool readyScores = levels.Length < 2 && run.Data.Layout.Sensors.All(sensor => sensor.Kind == SensorKind.Other);
        if (levels.Length < 2 && !readyScores)
        {
            AtomicOnly(run, document);
            return;
        }

        run = run with { Data = run.Data with { Level = run.Data.Level ?? levels.OrderBy(level => level.Value).Select(level => level.Key).FirstOrDefault() } };
        (string Name, Recipe Recipe)[] recipes = [.. Grid.Select(row => (row.Name, Recipe.Parse(row.Recipe)))];
        var data = PreparedData.Of(run.Data, recipes[0].Recipe, run.Data.Windowing ?? Windowing);
        string[] splits = Splits(data.Material.Targets, "kfold:3", run.Quick);
        var results = Array.ConvertAll(splits, split => Evaluate(run, data.Material, split, [.. recipes.Select(row => row.Recipe)], readyScores));
        Cell[][] flat = readyScores
            ? []
            : [[Flat, .. splits.Select(split => Cell.Percent(run.Evaluate(split, $"rich/{Forest}").Results[0].Metrics.Accuracy)), Cell.Missing]];

        document.Add(new Facts(
            ("Composite activities", $"{data.Material.Targets.ClassCount} of level '{data.Material.Windows!.Level}'"),
            ("Windows", $"{Cell.Number(data.Material.Count, 0)}, {data.Windowing}"),
            ("People", data.Material.Targets.PresentSubjects().Length),
            ("Atomic scores", readyScores ? "the data's own channels" : "the paper's codebook and linear SVMs, out-of-fold for training")));
        document.Add(new Table(
            "Accuracy by pooling and classifier (Tables 3 to 8)",
            ["Method", .. splits, "Paper (CogAge, loso)"],
            [.. Grid.Select(Cell[] (row, i) => [row.Name, .. results.Select(result => Cell.Percent(result[i].Accuracy)), Cell.Percent(row.Published)]), .. flat])
        { Caption = SplitsCaption(data.Material.Targets, run.Quick) });
        document.AddToPage(EvaluationSections.Confusion(results[^1][1], $"Confusion matrix of handcrafted features and the forest, {splits[^1]}"));
    }

    private static string[] Splits(Targets targets, string random, bool quick)
    {
        string[] splits = targets.PresentSubjects().Length switch
        {
            1 => [random, "blocks:4"],
            2 => [random, "loso"],
            _ => [random, "subject-halves", "loso"],
        };
        return quick ? splits[..1] : splits;
    }

    private static string SplitsCaption(Targets targets, bool quick) => quick
        ? "A quick run has the random folds only, in which the same people are in training and test."
        : targets.PresentSubjects().Length == 1
            ? "The data are of one person, so stretches of time stand in for subject halves and leave-one-out."
            : "In the random folds the same people are in training and test.";

    private static void AtomicOnly(PaperRun run, Document document)
    {
        (string Name, string Recipe)[] recipes =
        [
            ("Codebook as printed, hard", $"{Codebook.Published},assignment=hard/linear-svm"),
            ("Codebook as printed, soft", $"{Codebook.Published}/linear-svm"),
            ("Codebook", "codebook/linear-svm"),
        ];
        var targets = PreparedData.Of(run.Data, [], run.Data.Windowing).Material.Targets;
        string[] splits = Splits(targets, "kfold:2", run.Quick);
        var results = Array.ConvertAll(splits, split => run.Evaluate(split, recipes).Results);
        document.Add(
            new Paragraph("The data have one level of labels, so only the atomic level (section 4.1) is measured."),
            new Table(
                $"Accuracy of linear SVMs on {targets.ClassCount} atomic activities",
                ["Features", .. splits],
                recipes.Select(Cell[] (row, i) => [row.Name, .. results.Select(result => Cell.Percent(result[i].Metrics.Accuracy))]))
            { Caption = SplitsCaption(targets, run.Quick) });
    }

    /// <summary>The atomic level is most of the work, so each fold trains it once for all the upper recipes.</summary>
    private static Metrics[] Evaluate(PaperRun run, Material data, string split, Recipe[] recipes, bool readyScores)
    {
        var answers = Array.ConvertAll(recipes, _ => new List<(int Truth, int Predicted)>());
        var folds = Split.Parse(split).Divide(data.Targets, run.Context.Seed);
        foreach (var (f, fold) in folds.Index())
        {
            run.Context.Report("folds", f, folds.Length);
            WindowSet training = data.Subset(fold.Training, out int[] classes).Windows!, test = data.Windows!.Subset(fold.Test);
            if (classes.Length < 2)
                throw new HarkenException($"With {split}, fold {fold.Name} has only one activity to train on. Record each activity from more people.");
            if (!readyScores)
            {
                (var atomic, training) = new AtomicLevel().Fit(training, run.Context);
                var windows = test.Windows;
                test = test with { Layout = atomic.Output, Windows = Workers.Map(windows.Length, w => atomic.Map(windows[w])) };
            }

            var (prepared, tested) = (new PreparedData(new Material(training), training.Layout, Windowing.Segments), new Material(test));
            foreach (var (i, recipe) in recipes.Index())
            {
                var probabilities = Trainer.Fit(recipe, prepared, run.Context, Finish.None).Classify(tested, test.Targets.RowsWhere(_ => true)).Probabilities;
                answers[i].AddRange(test.Targets.Labels.Select((truth, r) => (truth, classes[Statistics.ArgMax(probabilities[r])])));
            }
        }

        run.Context.Report("folds", folds.Length, folds.Length);
        return Array.ConvertAll(answers, pairs => new Metrics(data.Targets.Classes, pairs));
    }
}
