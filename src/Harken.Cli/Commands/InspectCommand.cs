using System.CommandLine;
using Harken.Cli.Inspection;
using Harken.Cli.Output;
using Harken.Data;
using Harken.IO;
using Harken.IO.Folders;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Sections;

namespace Harken.Cli.Commands;

internal sealed class InspectCommand : Verb
{
    private readonly Argument<string> _path = new("PATH") { Description = "A recording, any DATA that train takes, or a .harken model." };

    public InspectCommand()
        : base("inspect", "Show what was read and assumed: format, sensors, rates, gaps, subjects, labels and faults.", "harken inspect walk.zip --report walk.html") =>
        Takes([_path, CommonOptions.Json, CommonOptions.Report, .. ReadingOptions.All, CommonOptions.Threads]);

    public override void Run(Invocation call)
    {
        var (path, options) = (call.Get(_path), ReadingOptions.From(call));
        if (ModelOptions.IsModel(path))
        {
            Describe(call, Recognizer.Load(path), path);
            return;
        }

        call.Status($"Reading {path}");
        var findings = Open(path, options);
        call.Show(InspectionPage.Of(findings, call.WantsReport), () => InspectionJson.Of(findings));
    }

    private static void Describe(Invocation call, Recognizer model, string path)
    {
        var document = new Document(path, $"A model trained with {model.Recipe}{(model.Parts.Person is null ? "" : ", and adapted to a person")}");
        document.Add(ModelSections.Summary(model, path));
        if (model.Score is { } score)
            document.Add(new Paragraph($"Its recipe scored {Cell.Percent(score.Accuracy)}, with macro F1 {Cell.Percent(score.MacroF1)}, under the split {score.Protocol}."));
        call.Show(document.Add(HydrocarbonSections.Molecules(model)), () => ModelJson.Of(model, path));
    }

    private static Findings Open(string path, ReadOptions options)
    {
        if (DatasetFiles.TryOpenWhole(path, options, forLearning: false) is { } data)
            return data.Table is not null
                ? Findings.Of(data)
                : Findings.Of(path, data.Format, [.. data.Recordings.Select(recording => recording.AsSource())], data.Notes);

        var found = UserData.Open(path, options);
        if (found.Recordings.Count == 1)
            return Findings.Of(path, found.Format, [RecordingFiles.WithChannels(found.Single(path), options.Channels)], found.Notes);

        // Choosing the common sensors warns of those that some recordings lack. Having none is no reason to refuse a look.
        try
        {
            CommonLayout.Choose(path, [.. found.Recordings.Select(source => (source.Name, source.Tracks))], options.Channels, found.Notes);
        }
        catch (HarkenException error) when (options.Channels is null)
        {
            found.Notes.Warn(error.Message);
        }

        return Findings.Of(path, found.Format, [.. found.Recordings.Select(source => RecordingFiles.WithChannels(source, options.Channels))], found.Notes);
    }
}
