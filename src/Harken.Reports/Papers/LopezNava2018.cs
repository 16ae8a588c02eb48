using Harken.Evaluation;
using Harken.Kinematics;
using Harken.Reports.Sections;
using Harken.Signals;

namespace Harken.Reports.Papers;

/// <summary>Tables 2 to 8 of López-Nava and Muñoz-Meléndez (2018), and what our departures from it change.</summary>
internal sealed class LopezNava2018 : Paper
{
    private const string Static = "hlf:mode=static", Dynamic = "hlf:mode=dynamic", Both = "hlf";
    private const string Frequency = "band-power/standardize", Time = "time-domain/standardize";

    private static readonly (string Name, string Recipe)[] Learners = [("Naive Bayes", "naive-bayes"), ("kNN", "knn:k=3"), ("AdaBoost", "adaboost")];

    private static readonly (string Name, Func<ClassScores, double> Of)[] Scores = [("TPR", s => s.Recall), ("TNR", s => s.Specificity), ("F1", s => s.F1)];

    private static readonly (string Name, string Features)[] Compared = [("High-level", Both), ("Frequency", Frequency), ("Time", Time)];

    private static readonly (string Name, string Features)[] Variants =
    [
        ("Algorithm 1 as printed", "hlf:printed=true,seconds=0.5"), ("Centred, as shares", Both), ("With durations", "hlf:durations=true"),
        ("With order", "hlf:order=true"), ("Frequency domain", Frequency), ("Time domain", Time),
    ];

    /// <summary>The paper's Table 8, as weighted means and deviations: a row per learner and score, a pair per feature set.</summary>
    private static readonly (double Mean, double Deviation)[][] Published =
    [
        [(0.822, 0.136), (0.778, 0.168), (0.844, 0.255)],
        [(0.973, 0.021), (0.981, 0.020), (0.986, 0.029)],
        [(0.821, 0.125), (0.777, 0.091), (0.825, 0.257)],
        [(0.833, 0.205), (0.833, 0.146), (0.911, 0.189)],
        [(0.975, 0.020), (0.976, 0.015), (0.986, 0.015)],
        [(0.826, 0.166), (0.829, 0.122), (0.906, 0.142)],
        [(0.778, 0.223), (0.800, 0.156), (0.800, 0.156)],
        [(0.971, 0.019), (0.973, 0.014), (0.980, 0.010)],
        [(0.771, 0.198), (0.795, 0.108), (0.802, 0.159)],
    ];

    public override string Name => "lopez-nava-2018";

    public override string Citation => "López-Nava and Muñoz-Meléndez (2018)";

    public override string Summary => "high-level movement features from joint angles";

    public override string SuitedData => "joint angles, such as ui-prmd, or inertial sensors on neighbouring body segments";

    public override Windowing Windowing => Windowing.Segments;

    public override void Reproduce(PaperRun run, Document document)
    {
        if (run.Data.Table is not null)
            throw new HarkenException($"{run.Data.Name} is a table of features. This paper needs recordings: {SuitedData}.");
        bool hasJoints = new AngleReader(run.Data.Recordings[0].AsSource(), new JointAngles()).Layout.Sensors.Count > 0;
        Dictionary<(string, int), Metrics> Evaluate(string split, IEnumerable<(string Features, int Learner)> wanted)
        {
            var keys = wanted.Distinct().ToArray();
            var evaluation = run.Evaluate(split, keys.Select(key => $"{(hasJoints ? "angles/" : "")}{key.Features}/{Learners[key.Learner].Recipe}"));
            return keys.Zip(evaluation.Results.Select(result => result.Metrics)).ToDictionary();
        }

        var variants = Grid(run.Quick ? [] : Variants.Select(v => v.Features), learners: 2);
        var folds = Evaluate("kfold:5", [.. Grid([Static, Dynamic, Both, Frequency, Time], Learners.Length), .. variants]);
        document.Add(new Caution(
            "The paper's 90 recordings are not public, so its figures are for other data and show only the pattern to expect. "
            + "Its five folds put each person on both sides, which flatters every method."
            + (hasJoints ? "" : " These data yield no joint angles, so the features are taken from the sensors' own channels.")));
        foreach (var (number, name, features) in new[] { (2, "static", Static), (3, "dynamic", Dynamic), (4, "static and dynamic", Both) })
            document.Add(ByActivity($"Table {number}: {name} high-level features", [.. Learners.Select((_, l) => folds[(features, l)])]));
        document.AddToPage(Learners.Select((learner, l) =>
            EvaluationSections.Confusion(folds[(Both, l)], $"Table {5 + l}: {learner.Name}, static and dynamic features")));
        document.Add(ByFeatureSet(folds));

        if (run.Quick)
        {
            document.Add(new Paragraph("--quick left out the variants of Algorithm 1 and the test on unseen people."));
        }
        else
        {
            bool several = run.Data.Recordings.DistinctBy(recording => Names.Fold(recording.Subject)).Skip(1).Any();
            document.Add(ByVariant(several ? [("5 folds", folds), ("unseen people", Evaluate("loso", variants))] : [("5 folds", folds)]));
        }

        document.AddToPage(MovementSections.Of(run.Data));
    }

    /// <summary>A score's mean over activities and its deviation, both weighted by the activities' sizes.</summary>
    internal static (double Mean, double Deviation) Weighted(Metrics metrics, Func<ClassScores, double> score)
    {
        double mean = score(metrics.Weighted);
        return (mean, Math.Sqrt(metrics.PerClass.Sum(scores => scores.Windows * Math.Pow(score(scores) - mean, 2)) / metrics.Windows));
    }

    private static (string, int)[] Grid(IEnumerable<string> features, int learners) =>
        [.. features.SelectMany(set => Enumerable.Range(0, learners).Select(l => (set, l)))];

    private static Cell Spread((double Mean, double Deviation) score) => new($"{Cell.Number(score.Mean, 3)} ({Cell.Number(score.Deviation, 3)})", score.Mean);

    private static Table ByActivity(string title, Metrics[] byLearner)
    {
        Cell[] Row(string name, Func<Metrics, ClassScores> of) =>
            [name, .. byLearner.SelectMany(metrics => Scores.Select(score => Cell.Number(score.Of(of(metrics)), 3)))];
        return new Table(
            title,
            ["Activity", .. "NB kNN AB".Split(' ').SelectMany(learner => Scores.Select(score => $"{learner} {score.Name}"))],
            [.. byLearner[0].Labels.Select((label, c) => Row(label, metrics => metrics.PerClass[c])), Row("Weighted mean", metrics => metrics.Weighted)]);
    }

    private static Table ByFeatureSet(Dictionary<(string, int), Metrics> folds) => new(
        "Table 8: the three kinds of feature",
        ["Score", .. Compared.SelectMany(set => new[] { set.Name, "Paper" })],
        Published.Select(Cell[] (published, row) =>
        [
            $"{Learners[row / Scores.Length].Name} {Scores[row % Scores.Length].Name}",
            .. Compared.SelectMany((set, s) =>
                new[] { Spread(Weighted(folds[(set.Features, row / Scores.Length)], Scores[row % Scores.Length].Of)), Spread(published[s]) }),
        ]))
    { Caption = "Means over activities, with standard deviations in brackets, both weighted by the activities' sizes." };

    private static Table ByVariant((string Name, Dictionary<(string, int), Metrics> Results)[] splits) => new(
        "Variants, by macro-F1",
        ["Features", .. splits.SelectMany(split => new[] { $"NB, {split.Name}", $"kNN, {split.Name}" })],
        Variants.Select(Cell[] (variant) =>
            [variant.Name, .. splits.SelectMany(split => Enumerable.Range(0, 2).Select(l => Cell.Number(split.Results[(variant.Features, l)].Macro.F1, 3)))]));
}
