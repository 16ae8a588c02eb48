using Harken.Data;
using Harken.Evaluation;
using Harken.Learners;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Reports.Sections;
using Harken.Signals;
using Harken.Transforms;

namespace Harken.Reports.Papers;

internal sealed class Abidine2022 : Paper
{
    private const string RandomSplit = "holdout:0.3";
    private const string Proposed = "Proposed, tuned", Reduced = "KDA/WSVM-AKNN", Unreduced = "KDA/AKNN, all windows", Baseline = "AKNN baseline", Linear = "LDA/WSVM-KNN";

    /// <summary>The paper's data sets, in the order of the figures below.</summary>
    private static readonly string[] Sets = ["uci-har", "hapt", "sar", "wisdm", "unimib"];

    /// <summary>Table 11: error rate and F1 in percent, for each set in turn; 0 where the paper has none.</summary>
    private static readonly (string Name, string Recipe, double[] Published)[] Variants =
    [
        ("WSVM", "wsvm", [6.6, 94.6, 3.2, 95.5, 4.4, 93.9, 9.6, 88.4, 23.8, 67.8]),
        (Baseline, "aknn-baseline", [7.3, 92.8, 5.2, 91.8, 0, 95.8, 11.3, 87.7, 19.8, 60.4]),
        ("PCA/WSVM-HMM", "pca-wsvm-hmm", [5.1, 95.3, 3.2, 0, 0, 0, 7.7, 85.1, 26.8, 63.9]),
        ("LDA/SVM-KNN", "lda-svm-knn", [3.4, 92.5, 2.9, 93.5, 1.9, 95.3, 8.9, 89.9, 28.7, 60.6]),
        (Linear, "lda-wsvm-knn", [5.3, 93.8, 1.8, 95.0, 3.4, 97.1, 7.5, 92.0, 21.7, 79.2]),
        ("KDA/SVM-KNN", "kda-svm-knn", [7.9, 94.4, 3.4, 94.9, 1.4, 95.5, 9.1, 89.4, 17.8, 78.7]),
        ("KDA/WSVM-KNN", "kda-wsvm-knn", [4.1, 96.2, 2.8, 96.9, 2.1, 97.7, 8.8, 92.8, 16.8, 80.7]),
        ("KDA/SVM-AKNN", "kda-svm-aknn", []),
        (Reduced, "kda-wsvm-aknn", []),
        (Unreduced, "kda-aknn", []),
        ("Proposed, as printed", "aknn-published", ProposedFigures),
        (Proposed, "aknn", ProposedFigures),
    ];

    /// <summary>Tables 12 and 13: seconds to train, seconds to test and megabytes, with all windows and then with support vectors.</summary>
    private static readonly double[][] PublishedCosts =
    [
        [58.8, 20.2, 4020, 8.8, 4.2, 867],
        [73.2, 29.5, 7650, 11.3, 7.5, 994],
        [128.3, 45.8, 113284, 50.7, 9.4, 13654],
        [67.4, 27.7, 3792, 13.8, 7.2, 668],
        [95.1, 31.1, 8267, 16.8, 5.8, 1185],
    ];

    public override string Name => "abidine-2022";

    public override string Citation => "Abidine et al. (2022)";

    public override string Summary => "kernel discriminant analysis, a weighted SVM and adaptive kNN";

    public override string SuitedData => "HAPT, UCI HAR, WISDM, SAR or UniMiB SHAR";

    public override Windowing Windowing => Abidine2022Entries.Windows;

    private static double[] ProposedFigures => [0.8, 98.3, 0.7, 98.5, 1.1, 99.6, 4.9, 95.3, 13.9, 85.2];

    public override void Reproduce(PaperRun run, Document document)
    {
        int set = Array.IndexOf(Sets, run.Data.Format.Split(' ')[0]);
        (string Name, string Recipe)[] recipes = [.. Variants.Where(v => !run.Quick || v.Name is Baseline or Linear or Reduced or Unreduced)
            .Select(v => (v.Name, v.Recipe))];
        Dictionary<string, Trained> trained = [];
        long allocated = 0;
        var random = run.Evaluate(RandomSplit, recipes, run.Options with
        {
            Progress = new AllocationMark(run.Options.Progress, () => allocated = GC.GetTotalAllocatedBytes()),
            OnModel = (i, fold, model) => trained[recipes[i].Name] = new Trained(model, fold, GC.GetTotalAllocatedBytes() - allocated),
        });
        var unseen = random.Subjects > 1 ? run.Evaluate(SubjectSplit(random.Targets, set), recipes) : null;
        var best = random.Results.Single(result => result.Recipe.Name == (run.Quick ? Reduced : Proposed));
        if (!trained.TryGetValue(best.Recipe.Name, out var proposed))
            throw new HarkenException($"{run.Data.Name} has too few windows to train on two activities.");

        if (set < 0)
            document.Add(new Caution("These data are none of the paper's five sets, so it has no figures to compare with."));
        else if (run.Data.Table is null)
            document.Add(new Caution("The features are Harken's rich set, computed from the signals. The paper takes each set's own table or samples."));
        if (run.Quick)
            document.Add(new Caution("A quick run leaves out tuning, and most of Table 11's rows."));
        int voters = proposed.Model.Fitted<NeighbourVote>().Single().Points.Rows;
        document.Add(new Headlines(
            new("Accuracy, random split", Cell.Percent(best.Metrics.Accuracy), "the paper's protocol"),
            new("Accuracy, unseen people", Cell.Percent(unseen?.Results[^1].Metrics.Accuracy ?? double.NaN), unseen?.Split.ToString() ?? "the data have one person"),
            new("Support vectors", Cell.Percent((double)voters / proposed.Model.Parts.TrainingWindows), $"{voters} of {Cell.Count(proposed.Model.Parts.TrainingWindows, "window")}")));
        if (run.Quick)
            document.Add(new Paragraph($"The figures above are of {Reduced}."));
        document.Add(new Facts(("Model", proposed.Model.Description)), Scores(random, unseen, set), Costs(random, trained, set));
        document.Add(EvaluationSections.Confusion(best.Metrics, $"Confusion matrix of {best.Recipe.Name} (Tables 14 to 16)"));

        var windows = PreparedData.Of(run.Data, [], random.Windowing).Material;
        document.AddToPage(Projection("KDA", trained[Reduced], windows), Projection("LDA", trained[Linear], windows));
    }

    /// <summary>The two UCI sets name their test subjects. For others three folds keep about the paper's share for training.</summary>
    private static string SubjectSplit(Targets targets, int set)
    {
        string[] standard = ["2", "4", "9", "10", "12", "13", "18", "20", "24"];
        return set is 0 or 1 && targets.PresentSubjects().Length == 30 ? $"test-subjects:{string.Join(',', standard)}" : "subjects:3";
    }

    private static Table Scores(EvaluationResult random, EvaluationResult? unseen, int set) => new(
        "Table 11",
        ["Approach", "Paper error", "Paper F1", "Error", "Recall", "Precision", "F1", "Unseen error", "Unseen F1"],
        random.Results.Select(Cell[] (result, i) =>
        {
            double[] published = Variants.Single(variant => variant.Name == result.Recipe.Name).Published;
            Cell Printed(int k) => published.ElementAtOrDefault((2 * set) + k) is > 0 and double percent ? Cell.Percent(percent / 100) : Cell.Missing;
            var (ours, others) = (result.Metrics, unseen?.Results[i].Metrics);
            double[] measured = [ours.ErrorRate, ours.Macro.Recall, ours.Macro.Precision, ours.Macro.F1, others?.ErrorRate ?? double.NaN, others?.Macro.F1 ?? double.NaN];
            return [result.Recipe.Name, Printed(0), Printed(1), .. measured.Select(value => Cell.Percent(value))];
        }))
    {
        Caption = "The paper tests a random 30% of the windows, whose people are also in training; the last two columns test other people. "
            + "Its F1 is the harmonic mean of mean precision and mean recall, which is never below our mean of each activity's F1.",
    };

    private static Table Costs(EvaluationResult random, Dictionary<string, Trained> trained, int set)
    {
        Cell[] Ours(string name)
        {
            var (result, model) = (random.Results.Single(r => r.Recipe.Name == name), trained[name].Model);
            using var file = new MemoryStream();
            model.Save(file);
            return
            [
                name, Cell.Duration(result.FitSeconds), Cell.Duration(result.PredictSeconds), Cell.Bytes(trained[name].AllocatedBytes),
                model.Fitted<NeighbourVote>().Single().Points.Rows, model.Fitted<KdaMapping>().Sum(kda => kda.Points.Rows), Cell.Bytes(file.Length),
            ];
        }

        Cell[] Printed(string name, double[] costs) =>
            [name, Cell.Duration(costs[0]), Cell.Duration(costs[1]), Cell.Bytes(1e6 * costs[2]), Cell.Missing, Cell.Missing, Cell.Missing];
        Cell[][] printed = set < 0 ? [] : [Printed("Paper: AKNN baseline", PublishedCosts[set]), Printed("Paper: proposed", PublishedCosts[set][3..])];
        return new Table(
            "Time and memory (Tables 12 and 13)",
            ["Approach", "Training", "Testing", "Memory", "Voters", "KDA's points", "Model file"],
            [Ours(Baseline), Ours(Unreduced), Ours(Reduced), .. printed])
        {
            Caption = "Memory is all that training and testing allocated. Support vectors cut the voters, but KDA still compares each window with its own points. "
                + "The paper's times are from another computer.",
        };
    }

    private static ScatterChart Projection(string name, Trained trained, Material windows)
    {
        var predictor = trained.Model.Parts.Predictor;
        int[] rows = Array.ConvertAll(new Rng(0).Sample(trained.Fold.Test.Length, 3000), i => trained.Fold.Test[i]);
        Matrix probabilities = new(rows.Length, predictor.ClassCount), points = new(rows.Length, predictor.LeadSchema.Count);
        windows.ForBatches(rows, (first, batch) =>
        {
            int count = Math.Min(Batch.UsualSize, rows.Length - first);
            predictor.Predict(batch, probabilities.SliceRows(first, count), points.SliceRows(first, count));
        });

        // Two activities have one component, so their windows are spread out in order of time.
        bool flat = points.Columns == 1;
        return new ScatterChart($"{name} projection of the test windows (Figure 7)", "Component 1", flat ? "Window" : "Component 2",
        [
            .. Enumerable.Range(0, rows.Length).GroupBy(i => windows.Targets.Labels[rows[i]]).OrderBy(activity => activity.Key)
                .Select(
                    activity => new Series(windows.Targets.Classes[activity.Key], [.. activity.Select(i => ((double)points[i, 0], flat ? i : (double)points[i, 1]))])),
        ])
        { Caption = points.Columns > 2 ? $"Two of {points.Columns} components. Activities that overlap here may be apart in the others." : "" };
    }

    private sealed record Trained(Recognizer Model, Fold Fold, long AllocatedBytes);

    /// <summary>Passes progress on, and acts at the start of each fold.</summary>
    private sealed class AllocationMark(IProgress<WorkProgress>? inner, Action mark) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Task == "folds")
                mark();
            inner?.Report(value);
        }
    }
}
