using System.CommandLine;
using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Harken.Cli.Output;
using Harken.Data;
using Harken.Evaluation;
using Harken.IO;
using Harken.IO.Writers;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Html;
using Harken.Reports.Sections;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Cli.Commands;

internal sealed class DemoCommand : Verb
{
    private const int People = 6;
    private const string DefaultFolder = "harken-demo";

    private readonly Option<string?> _out =
        new("--out", "-o") { HelpName = "DIR", Description = $"Where to leave the recordings, model and report (default {DefaultFolder})." };

    public DemoCommand()
        : base("demo", "Simulate some people, train on them, label a new day, and write a report. Needs no download.", "harken demo") =>
        Takes(_out, CommonOptions.Json, CommonOptions.Seed, CommonOptions.Threads);

    public override void Run(Invocation call)
    {
        string folder = call.Get(_out) ?? DefaultFolder;
        string In(string name) => Path.Combine(folder, name);
        string recordings = In("recordings"), dayPath = In("new-day.csv"), modelPath = In("demo.harken");
        string timelinePath = In("demo-timeline.csv"), reportPath = In("demo-report.html");

        call.Status("Simulating people");
        var simulator = new Simulator { Seed = call.Seed };
        var newDay = Recording.Read((simulator with { Start = new DateTimeOffset(2025, 6, 2, 9, 0, 0, TimeSpan.Zero) }).Day());
        Save([.. RecordingFiles(recordings, simulator.Dataset(People)), (dayPath, Samples(newDay))]);

        // From here on it does just what the user's own commands would, on the files.
        var data = Dataset.Open(recordings);
        call.Status("Evaluating");
        var options = RecipeOptions.From(call);
        var evaluation = Evaluator.Run(data, Recipe.Auto, options: options);
        call.Status("Training on all the data");
        var model = Recipe.Auto.Fit(data, options).WithScore(evaluation.Results[0].Score(evaluation.Split));
        model.Save(modelPath);

        var day = RecordingSource.Open(dayPath) with { Annotations = newDay.Annotations };
        var outline = new SignalOutline(model);
        RecognizedActivity[] bouts = [.. Bouts.Merge(model.WithSmoothing().Predict(day, (_, samples) => outline.Add(samples)))];
        var table = new TimelineTable(day.Clock, HasLevels: false);
        TableWriter.Write(timelinePath, table.Columns, rows => Array.ForEach(bouts, bout => table.Write(rows, day, bout)));

        Block[] scores = [.. EvaluationSections.All(data, evaluation, call.Seed, forPage: true)];
        var document = new Document("Recognising everyday activities", $"{People} simulated people, each with a phone in a pocket")
            .Add(new Caution("These data are simulated. The figures show how Harken works, and say nothing about real people."))
            .Add(scores.TakeWhile(block => block is not Heading))
            .Add(new Heading("Ten minutes of someone new"), new Paragraph("A model trained on all of them labelled this, with smoothing over time."))
            .Add(new TimelineSections(day, model, bouts).All(outline).Where(block => block is not Headlines))
            .AddToPage(scores.SkipWhile(block => block is not Heading))
            .Add(new Heading("Now with your own data"))
            .Add(new Facts(
                ("Report", reportPath),
                ("Copy", $"{Path.Combine(recordings, "recordings.csv")} and the files it lists"),
                ("Train", $"harken train {Quoted(recordings)} -o my.harken"),
                ("Label", $"harken predict {Quoted(dayPath)} --model my.harken --smooth")));
        HtmlPage.Save(document, reportPath);
        call.Show(document, () => new JsonObject
        {
            ["simulated"] = true,
            ["recordings"] = recordings,
            ["model"] = modelPath,
            ["timeline"] = timelinePath,
            ["report"] = reportPath,
            ["evaluation"] = EvaluationJson.Of(evaluation, call.Seed),
        });
    }

    private static string Quoted(string path) => path.Contains(' ', StringComparison.Ordinal) ? $"\"{path}\"" : path;

    private static IEnumerable<(string Path, string Text)> RecordingFiles(string folder, Dataset people)
    {
        yield return (Path.Combine(folder, "recordings.csv"),
            "recording,subject,annotations\n" + string.Concat(people.Recordings.Select(r => $"{r.Subject}.csv,{r.Subject},{r.Subject}-labels.csv\n")));
        foreach (var recording in people.Recordings)
        {
            yield return (Path.Combine(folder, $"{recording.Subject}.csv"), Samples(recording));
            yield return (Path.Combine(folder, $"{recording.Subject}-labels.csv"),
                "start,end,label\n"
                    + string.Concat(recording.Annotations.Select(span => $"{recording.Clock.Format(span.Start)},{recording.Clock.Format(span.End)},{span.Label}\n")));
        }
    }

    private static string Samples(Recording recording)
    {
        var run = recording.Runs.Single();
        var rounded = run.Samples.Clone();
        TensorPrimitives.Round(rounded.Span, 3, rounded.Span);
        var writer = new RecordingWriter((recording with { Runs = [run with { Samples = rounded }], Subject = "", Annotations = [] }).AsSource());
        using var text = new StringWriter();
        TableWriter.Write(text, writer.Columns, writer.WriteTo);
        return text.ToString();
    }

    /// <summary>The files are a template that people edit, so any that differs from what would be written is left alone.</summary>
    private static void Save((string Path, string Text)[] files)
    {
        if (files.FirstOrDefault(file => File.Exists(file.Path) && File.ReadAllText(file.Path) != file.Text).Path is { } changed)
            throw new HarkenException(
                $"{changed} is not as this demo would write it, and may be your own work. Give another folder with --out, or delete that one.");
        foreach (var (path, text) in files)
            AtomicFile.WriteText(path, writer => writer.Write(text));
    }
}
