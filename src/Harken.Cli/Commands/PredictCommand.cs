using System.CommandLine;
using System.Text.Json.Nodes;
using Harken.Cli.Output;
using Harken.IO;
using Harken.IO.Writers;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Sections;
using Harken.Signals;

namespace Harken.Cli.Commands;

internal sealed class PredictCommand : Verb
{
    private readonly Argument<string[]> _recordings = new("RECORDING")
    {
        Description = "A file, a zip, or a folder with a file per sensor; or a table of features, for a model trained on one.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _out = CommonOptions.Output("A .csv or .parquet file for the timeline. A summary is then printed in its place.");
    private readonly Option<bool> _windows = CommonOptions.Flag("--windows", "Give a row per window, not per bout.");
    private readonly Option<bool> _noSmooth = CommonOptions.Flag("--no-smooth", "Label each window on its own, even if the model was trained with --smooth.");
    private readonly Option<string?> _saveUnknown = CommonOptions.Text("--save-unknown", "DIR", "Save what was unknown to a new folder, to label and train on.");

    public PredictCommand()
        : base("predict", "Label recordings, giving a timeline as CSV.", "harken predict walk.zip", "harken predict day.csv --model gym.harken --smooth -o timeline.csv --report day.html") =>
        Takes([
            _recordings, ModelOptions.Model, _out, _windows, RecipeOptions.Smooth, _noSmooth, _saveUnknown,
            CommonOptions.Report, CommonOptions.Json, .. ReadingOptions.All, CommonOptions.Threads]);

    public override void Run(Invocation call)
    {
        if (call.Get(RecipeOptions.Smooth) && call.Get(_noSmooth))
            throw new UsageException("Give --smooth or --no-smooth, not both.");
        var model = ModelOptions.Open(call);
        if (call.Get(RecipeOptions.Smooth) || call.Get(_noSmooth))
            model = model.WithSmoothing(call.Get(RecipeOptions.Smooth));
        if (model.TableSchema is null)
            LabelRecordings(call, model);
        else
            LabelRows(call, model);
    }

    private void LabelRecordings(Invocation call, Recognizer model)
    {
        string[] paths = call.Get(_recordings);
        var unknown = call.Get(_saveUnknown) is { } folder ? new UnknownFolder(folder, model) : null;
        var document = new Document(paths is [var only] ? $"Activities in {Path.GetFileName(Path.TrimEndingDirectorySeparator(only))}" : $"Activities in {paths.Length} recordings",
            $"Recognised by {call.Get(ModelOptions.Model) ?? "the built-in model"}");

        // The first is opened ahead, so that its clock types the columns and a wrong path or sensor comes before any output.
        var first = ReadingOptions.Open(call, paths[0]);
        SensorBinding.Bind(model.Sensors, [.. first.Tracks.Select(track => track.Sensor)], first.Name);
        var rows = paths.Index().SelectMany(path =>
        {
            var recording = path.Index == 0 ? first : ReadingOptions.Open(call, path.Item);
            if (paths.Length > 1)
                document.Add(new Heading(recording.Name));
            return Label(call, model, recording, unknown, document).Select(activity => (Recording: recording, Activity: activity));
        });

        var table = new TimelineTable(paths.Length == 1 ? first.Clock : null, model.Lower is not null);
        Emit(call, rows, table.Columns, (writer, row) => table.Write(writer, row.Recording, row.Activity), row => TimelineTable.AsJson(row.Recording, row.Activity));
        document.AddToPage(new Heading("The model"), ModelSections.Summary(model));
        if (call.Has(_out) && !call.WantsJson)
            call.Show(document);
        else
            call.SaveReport(document);
        if (unknown is not null)
        {
            call.Note(unknown.Count == 0 ? "Nothing was unknown, so nothing was saved."
                : $"Saved {Cell.Count(unknown.Count, "unknown stretch", "unknown stretches")}. Name them in {unknown.Index}, then give that folder to 'harken adapt' or 'harken train'.");
        }
    }

    /// <summary>Streams one recording's rows, and at its end adds its summary to the document if that will be shown.</summary>
    private IEnumerable<Activity> Label(Invocation call, Recognizer model, RecordingSource recording, UnknownFolder? unknown, Document document)
    {
        call.Status($"Labelling {recording.Name}");
        var outline = call.WantsReport ? new SignalOutline(model) : null;
        var windows = model.Predict(recording, outline is null ? null : (_, samples) => outline.Add(samples)).Select(window =>
        {
            if (window.Level == model.Level)
                unknown?.Notice(window);
            return window;
        });

        bool perWindow = call.Get(_windows), summarise = call.WantsReport || call.Has(_out), any = false;
        List<Activity> kept = [];
        foreach (var activity in perWindow ? windows : Bouts.Merge(windows))
        {
            any = true;
            if (summarise)
                kept.Add(activity);
            yield return activity;
        }

        unknown?.Save(recording);
        call.Tell(recording.Notes);
        if (!any)
            throw new HarkenException($"{recording.Name} has no stretch as long as the model's window of {Cell.General(model.WindowSeconds)} s. Record for longer, or check the time column with 'harken inspect'.");
        if (summarise)
            document.Add(new TimelineSections(recording, model, perWindow ? [.. Bouts.Merge(kept)] : kept).All(outline));
    }

    private void LabelRows(Invocation call, Recognizer model)
    {
        if (call.Get(_recordings) is not [var path] || call.WantsReport || call.Has(_saveUnknown) || call.Has(RecipeOptions.Smooth))
            throw new UsageException("This model labels the rows of one table of features, to which --report, --save-unknown and --smooth do not apply.");
        call.Status($"Reading {path}");
        var table = DatasetFiles.TryOpenFeatures(path, ReadingOptions.From(call))
            ?? throw new HarkenException($"{path} is not a table of features, and this model was trained on one. Train on recordings to label recordings.");
        Emit(
            call,
            model.Predict(table.Values, table.Schema),
            [TableColumn.Double("row"), TableColumn.Text("label"), TableColumn.Double("confidence")],
            (writer, row) => writer.Number(row.End).Text(row.Label).Number(TimelineTable.Rounded(row.Confidence)),
            row => new JsonObject { ["row"] = row.End, ["label"] = row.Label, ["confidence"] = TimelineTable.Rounded(row.Confidence) });
    }

    /// <summary>Sends rows to the file, to standard output as CSV, or as JSON; they are enumerated once.</summary>
    private void Emit<T>(Invocation call, IEnumerable<T> rows, TableColumn[] columns, Action<TableWriter, T> write, Func<T, JsonNode> json)
    {
        rows = call.WantsJson ? [.. rows] : rows;
        void WriteAll(TableWriter writer)
        {
            foreach (var row in rows)
            {
                if (call.Terminal.IsInteractive && !call.Has(_out))
                    call.Terminal.Progress.End();
                write(writer, row);
            }
        }

        if (call.Get(_out) is { } path)
        {
            TableWriter.Write(path, columns, WriteAll);
            call.Note($"Wrote the labels to {path}.");
        }
        else if (!call.WantsJson)
        {
            TableWriter.Write(call.Out, columns, WriteAll);
        }

        if (call.WantsJson)
            call.WriteJson(Json.Array(rows, json));
    }
}
