using System.CommandLine;
using System.Text.Json.Nodes;
using Harken.Reports;
using Harken.Reports.Sections;

namespace Harken.Cli.Commands;

internal sealed class AdaptCommand : Verb
{
    private readonly Option<string?> _out = CommonOptions.ModelOutput("The adapted model's file.");
    private readonly Option<bool> _unlabelled = CommonOptions.Flag("--unlabelled", "Ignore any labels in DATA. Recordings with no labels need no option.");

    public AdaptCommand()
        : base(
            "adapt",
            "Fit a model to one person, with a few labels or none, or teach it a new activity.",
            "harken adapt my-recordings --model gym.harken -o mine.harken",
            "harken adapt unlabelled-day.csv --model gym.harken -o mine.harken") =>
        Takes([
            DataOptions.Data, ModelOptions.Model, _out, _unlabelled, CommonOptions.Json,
            DataOptions.Labels, DataOptions.Level, .. ReadingOptions.All, CommonOptions.Threads]);

    public override void Run(Invocation call)
    {
        var model = ModelOptions.Open(call);
        var data = DataOptions.Open(call);
        if (call.Get(_unlabelled))
        {
            data = data.Table is null
                ? data with { Recordings = [.. data.Recordings.Select(recording => recording with { Annotations = [] })] }
                : throw new UsageException("--unlabelled applies to recordings. A table of features adapts a model by its labels.");
        }

        if ((data.Table?.Targets.PresentSubjects().Length ?? data.Recordings.DistinctBy(recording => recording.Subject).Count()) is > 1 and int people)
            call.Warn($"{data.Name} holds {people} people, who are adapted to as if they were one. For a personal model, give one person's data.");

        call.Status("Adapting");
        var adapted = model.Adapt(data);
        string path = call.Get(_out)!;
        adapted.Save(path);
        call.Tell(data.Notes);

        string[] learnt = [.. adapted.Labels.Except(model.Labels)];
        bool labelled = data.Table is not null || data.Recordings.Any(recording => recording.Annotations.Count > 0);
        var document =
            new Document($"Adapted {call.Get(ModelOptions.Model) ?? "the built-in model"}", $"to {data.Name}, {(labelled ? "by its labels" : "without labels")}");
        if (learnt.Length > 0)
            document.Add(new Paragraph($"It now also knows {Names.List(learnt)}."));
        call.Show(document.Add(ModelSections.Summary(adapted, path)), () => new JsonObject
        {
            ["model"] = path,
            ["labelled"] = labelled,
            ["labels"] = Json.Array(adapted.Labels),
            ["newLabels"] = Json.Array(learnt),
        });
    }
}
