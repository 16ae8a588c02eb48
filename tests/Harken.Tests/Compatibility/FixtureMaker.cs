using System.Globalization;
using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;
using Harken.Stages;

namespace Harken.Tests.Compatibility;

/// <summary>Trains the small models that tests/compatibility lacks, on simulated people. It never changes one that is there.</summary>
internal static class FixtureMaker
{
    /// <summary>Every feature reaches the answer through these, and the model stays small.</summary>
    private const string Tail = "standardize/pca:components=4/lda";

    /// <summary>Activities that are hard to tell apart, so that confidences are not all 1.</summary>
    private static readonly string[] Activities = ["walking", "upstairs", "downstairs"];

    private static readonly Simulator Leg = new() { RateHz = 20, Placements = ["right_thigh", "right_shank"] };

    /// <summary>Options that keep a stage's model small.</summary>
    private static readonly Dictionary<string, string> Small = new()
    {
        ["trees"] = "8",
        ["trials"] = "3",
        ["words"] = "8",
        ["hidden"] = "6",
        ["layers"] = "6-5",
        ["repeats"] = "2",
        ["compounds"] = "2",
        ["steps"] = "10",
        ["states"] = "2",
        ["recipe"] = "(time-domain/standardize/lda)",
        ["step"] = "1",
        ["seconds"] = "0.5",
    };

    private static readonly Lazy<Dataset> Jointed = new(() => People(["acc", "gyro"]));
    private static readonly Lazy<Dataset> Thigh = new(() => People(["right_thigh"]));
    private static readonly Lazy<Dataset> Accelerometer = new(() => People(["right_thigh_acc"]));

    public static IEnumerable<(string Name, Func<Recognizer> Train)> Cases() =>
    [
        .. Catalogue.Stages.SelectMany(type => Choices(type).Select(choice =>
            ($"{type.Kind}.{type.Name}{(choice is null ? "" : "." + choice)}", (Func<Recognizer>)(() => Train(type, choice))))),
        ("transform.kda.landmarks", () => Fit("time-domain/standardize/kda:exact=20,landmarks=16/lda")),
        ("branches.average", () => Fit("time-domain/standardize/average(lda|knn)")),
        ("branches.vote", () => Fit("time-domain/standardize/vote(lda|ridge|knn:k=[1,3])")),
        ("branches.blend", () => Fit("blend(time-domain+band-power/normal-scores/lda|band-power/extra-trees:trees=8)")),
        ("model.adapted", () => Fit("time-domain/standardize/lda/mahalanobis-gate").Adapt(Dataset.FromSources("p9", [Leg.Perform(9, [("walking", 12), ("running", 12)])]))),
        ("model.custom", () => Fit("test.extremes:largest=true+band-power/standardize/test.nearest-first-row")),
        ("model.resampled", () => Recipe.Parse($"time-domain/{Tail}").Fit(
            (Leg with { RateHz = 12.5 }).Dataset(4, Activities, 8) with { Windowing = Windowing.Sliding(2, 0) })),
        ("model.scored", () => Fit("time-domain/lda").WithScore(new ModelScore("loso", 0.75, 0.5))),
        ("model.segments", () => Recipe.Parse($"time-domain/{Tail}").Fit(Leg.Dataset(8, Activities, 3) with { Windowing = Windowing.Segments })),
        ("model.table", () => Recipe.Parse("standardize/lda").Fit(Samples())),
    ];

    public static void AddMissing()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Fixtures.ModelPath("any"))!);
        if (!File.Exists(Fixtures.InputPath))
            WriteInput();

        var kept = Fixtures.Names().ToHashSet();
        List<string> rows = File.Exists(Fixtures.ExpectedPath) ? [.. File.ReadLines(Fixtures.ExpectedPath).Skip(1).Where(row => kept.Contains(row.Split(',')[0]))] : [];
        var made = Cases().Where(wanted => !kept.Contains(wanted.Name)).Select(wanted => (wanted.Name, Model: wanted.Train())).ToList();
        rows.AddRange(made.SelectMany(fixture => Fixtures.Answers(fixture.Model).Select(a => FormattableString.Invariant(
            $"{fixture.Name},{Clock.Seconds(a.Start)},{Clock.Seconds(a.End)},{a.Level},{a.Label},{a.Confidence:0.####}"))));
        made.ForEach(fixture => fixture.Model.Save(Fixtures.ModelPath(fixture.Name)));
        WriteLines(Fixtures.ExpectedPath, ["model,start,end,level,label,confidence", .. rows.OrderBy(row => row.Split(',')[0], StringComparer.Ordinal)]);
    }

    /// <summary>Null for the defaults, and then each other value of each option that is a choice, since those change what is stored or done.</summary>
    private static IEnumerable<string?> Choices(StageType type) => type.Options
        .SelectMany(option => option.Choices.Where(value => value != option.Get(type.Default)).Select(value => $"{option.Name}={value}")).Prepend(null);

    private static Recognizer Train(StageType type, string? choice)
    {
        string[] options = [.. type.Options.Where(o => Small.ContainsKey(o.Name))
            .Select(o => $"{o.Name}={Small[o.Name]}"), .. type.Name == "minirocket" ? ["features=168"] : (string[])[], .. choice is null ? [] : (string[])[choice]];
        string stage = options.Length == 0 ? type.Name : $"{type.Name}:{string.Join(',', options)}";
        return type.Default switch
        {
            _ when type.Name == "hmm" => Fit($"sequence:steps=10/{stage}"),
            _ when type.Name == "sequence" => Fit($"{stage}/hmm:states=2"),
            _ when type.Name == "hlf" => Fit($"angles/{stage}/{Tail}", Jointed),
            _ when type.Name == "angles" => Fit($"{stage}/time-domain/{Tail}", Jointed),
            SignalStage or WindowStage => Fit($"{stage}/time-domain/{Tail}"),
            FeatureSet => Fit($"{stage}/{Tail}", Thigh),
            Transform => Fit($"time-domain/standardize/{stage}/lda"),
            Learner => Fit($"time-domain/standardize/pca:components=5/{stage}"),
            _ => Fit($"time-domain/{Tail}/{stage}"),
        };
    }

    private static Recognizer Fit(string recipe, Lazy<Dataset>? data = null) => Recipe.Parse(recipe, Fixtures.CustomStages).Fit((data ?? Accelerometer).Value);

    private static Dataset People(string[] channels)
    {
        var recordings = Leg.Dataset(4, Activities, 10).Recordings.Select(
            r => r with { Annotations = [.. r.Annotations, .. r.Annotations.Select(span => span with { Level = "action" })] });
        return Dataset.FromRecordings("simulated people", [.. recordings], channels) with { Windowing = Windowing.Sliding(2, 0) };
    }

    /// <summary>A table whose rows are single samples.</summary>
    private static Dataset Samples()
    {
        var windows = WindowCutter.Cut(Jointed.Value, Windowing.Sliding(2, 0));
        var rows = Matrix.FromRows([.. windows.Windows.Select(window => window.Samples.Transposed()[0].ToArray())]);
        return Dataset.FromTable("samples", new FeatureTable(rows, new FeatureSchema(windows.Layout.Channels), windows.Targets));
    }

    private static void WriteInput()
    {
        var source = Leg.Perform(7, [("walking", 6), ("upstairs", 6), ("downstairs", 6), ("running", 3)]);
        var recording = Recording.Read(source, new SignalLayout(Fixtures.Sensors, Leg.RateHz));
        var samples = recording.Runs.Single().Samples.Transposed();
        WriteLines(Fixtures.InputPath,
        [
            $"time,{string.Join(',', recording.Layout.Channels)}",
            .. Enumerable.Range(0, samples.Rows)
                .Select(r => string.Join(',', samples[r].ToArray().Prepend((float)(r / Leg.RateHz)).Select(v => v.ToString("0.###", CultureInfo.InvariantCulture)))),
        ]);
    }

    private static void WriteLines(string path, string[] lines) => File.WriteAllText(path, string.Join('\n', lines) + '\n');
}
