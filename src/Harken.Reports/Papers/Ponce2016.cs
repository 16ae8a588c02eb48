using Harken.Evaluation;
using Harken.Learners;
using Harken.Recognition;
using Harken.Reports.Sections;
using Harken.Signals;

namespace Harken.Reports.Papers;

internal sealed class Ponce2016 : Paper
{
    private const string Reduced = "stats18/standardize/pca/";

    /// <summary>The accuracies of Tables 6, 7 and 9, in percent. The network comes first.</summary>
    private static readonly (string Name, string Recipe, double[] Published, bool IsSlow)[] Methods =
    [
        ("Hydrocarbon network", "ahn", [98.76, 93.23, 99.49], false),
        ("Algorithm 1 as printed", "ahn-published", [98.76, 93.23, 99.49], false),
        ("Deep network", Reduced + "deep-network", [99.27, 94.05, 99.27], true),
        ("Mixture discriminant", Reduced + "mda", [98.36, 90.80, 99.20], false),
        ("C5.0", Reduced + "c50", [98.28, 87.57, 97.99], true),
        ("Random forest", Reduced + "random-forest", [98.25, 87.35, 98.72], false),
        ("SVM", Reduced + "svm", [98.10, 81.33, 97.92], false),
        ("Gradient boosting", Reduced + "gradient-boosting", [97.99, 87.11, 97.48], true),
        ("Neural network", Reduced + "mlp", [97.88, 61.38, 92.58], false),
        ("MARS", Reduced + "mars", [97.48, 85.15, 98.43], false),
        ("Penalised discriminant", Reduced + "pda", [97.00, 92.64, 99.01], false),
        ("Shrinkage discriminant", Reduced + "sda", [97.00, 92.63, 99.05], false),
        ("Rules (PART)", Reduced + "rules", [96.27, 81.23, 95.94], true),
        ("Nearest neighbours", Reduced + "knn", [95.76, 74.91, 95.61], false),
        ("Naive Bayes", Reduced + "naive-bayes:density=kernel", [95.58, 79.06, 97.26], false),
        ("AdaBoost", Reduced + "adaboost", [95.50, 86.80, 97.44], true),
        ("C4.5", Reduced + "c45", [95.25, 80.07, 96.42], false),
        ("Shrunken centroids", Reduced + "shrunken-centroids", [93.31, 90.41, 97.62], false),
        ("Averaged networks", Reduced + "averaged-mlp", [91.05, 75.04, 98.79], true),
        ("Single rule", Reduced + "one-rule", [37.87, 29.92, 61.84], false),
    ];

    private static readonly (string Title, string Split, string Table)[] Cases =
    [
        ("Case 1: all people, a random 30% tested", "holdout:0.3", "Table 6"),
        ("Case 2: each person left out in turn", "loso", "Table 7"),
        ("Case 3: a model per person", "within-subject:0.3", "Table 9"),
    ];

    /// <summary>Table 4: the share of each activity rightly accepted or rejected, with molecule centres and with k-means centres.</summary>
    private static readonly (string Label, bool IsKnown, double Molecules, double KMeans)[] Table4 =
    [
        ("sitting", true, 0.9583, 0.9653),
        ("lying_on_back", true, 0.9166, 0.8958),
        ("ascending_stairs", true, 0.9306, 0.8472),
        ("walking_in_parking_lot", true, 0.6042, 0.9444),
        ("stepper", true, 0.9583, 0.9653),
        ("cycling_horizontal", false, 0.1666, 0.9583),
        ("jumping", false, 0.7917, 1),
        ("walking_on_flat_treadmill", false, 0.0208, 0.1528),
        ("lying_on_right_side", false, 1, 1),
    ];

    public override string Name => "ponce-2016";

    public override string Citation => "Ponce et al. (2016)";

    public override string Summary => "artificial hydrocarbon networks";

    public override string SuitedData => "DSADS";

    public override Windowing Windowing => Ponce2016Entries.Windowing;

    public override void Reproduce(PaperRun run, Document document)
    {
        if (run.Data.Format != "dsads")
            document.Add(new Caution("The paper's figures are for DSADS, and these data are something else, so the two columns are not comparable."));
        if (run.Quick)
            document.Add(new Paragraph($"This quick run leaves out {Names.List(Methods.Where(m => m.IsSlow).Select(m => m.Name))}."));
        for (int i = 0; i < Cases.Length; i++)
            Compare(run, document, i);
        DetectUnknown(run, document);
    }

    private static void Compare(PaperRun run, Document document, int index)
    {
        var (title, split, table) = Cases[index];
        document.Add(new Heading(title));
        if (split == "loso" && (run.Data.Table?.Targets.PresentSubjects().Length ?? run.Data.Recordings.DistinctBy(r => r.Subject).Count()) < 2)
        {
            document.Add(new Paragraph("Left out, because the data are of one person."));
            return;
        }

        var methods = Methods.Where(method => !(run.Quick && method.IsSlow)).ToArray();
        var evaluation = run.Evaluate(split, methods.Select(method => (method.Name, method.Recipe)));
        var comparison = new Comparison(evaluation, evaluation.Results[0]);
        document.Add(Beside($"Accuracy ({table})", "Method", methods.Zip(evaluation.Results, (m, ours) => (m.Name, m.Published[index] / 100, ours.Metrics.Accuracy))));
        document.AddToPage(ComparisonSections.Plot(comparison), ComparisonSections.Ranking(comparison));
        document.AddToPage(EvaluationSections.Confusion(evaluation.Results[0].Metrics, $"The hydrocarbon network's confusion matrix (Figure {6 + index})"));

        // Table 11 has tests for the last two cases.
        if (index > 0)
            document.Add(ComparisonSections.Tests(comparison));
    }

    private static void DetectUnknown(PaperRun run, Document document)
    {
        document.Add(new Heading("Unknown activities"));
        var present = run.Data.Recordings.SelectMany(recording => recording.Annotations).Select(span => span.Label).ToHashSet();
        if (!Table4.All(row => present.Contains(row.Label) && run.Data.Labels?.Contains(row.Label) != false))
        {
            document.Add(new Paragraph("Left out, because Table 4 needs nine activities of DSADS. On other data, use 'harken evaluate --unknown'."));
            return;
        }

        var evaluation = (run with { Data = run.Data with { Labels = [.. Table4.Select(row => row.Label)] } }).Evaluate(
            "holdout:0.3",
            [("Molecules", $"{Reduced}{Hydrocarbon.PublishedText}/centre-gate:centres=molecules"), ("k-means", $"{Reduced}hydrocarbon/centre-gate")],
            run.Options with { Unknown = [.. Table4.Where(row => !row.IsKnown).Select(row => row.Label)] });
        var (molecules, kMeans) = (evaluation.Results[0], evaluation.Results[1]);
        Cell Right(RecipeResult result, string label) => Cell.Percent(result.Unknown!.Rejected.TryGetValue(label, out double rejected) ? rejected : result.Predictions
            .Where(p => evaluation.Targets.Classes[evaluation.Targets.Labels[p.Row]] == label).Select(p => p.Novelty > 0 ? 0.0 : 1).DefaultIfEmpty(double.NaN).Average());
        document.Add(new Table(
            "Windows rightly accepted or rejected by equation 8 (Table 4)",
            ["Activity", "Target", "Molecules: paper", "Harken", "k-means: paper", "Harken"],
            [
                .. Table4.Select(row => new Cell[]
                {
                    row.Label, row.IsKnown
                        ? "known"
                        : "unknown", Cell.Percent(row.Molecules), Right(molecules, row.Label), Cell.Percent(row.KMeans), Right(kMeans, row.Label),
                }),
                ["AUROC", "", Cell.Missing, Cell.Number(molecules.Unknown!.Auroc, 3), Cell.Missing, Cell.Number(kMeans.Unknown!.Auroc, 3)],
            ])
        { Caption = "The molecules are those of Algorithm 1 as printed." });
    }
}
