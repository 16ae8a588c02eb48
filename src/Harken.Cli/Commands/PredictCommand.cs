using System.CommandLine;
using System.Text.Json.Nodes;
using Harken.Cli.Output;
using Harken.Cli.Prediction;
using Harken.IO;
using Harken.IO.Folders;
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
        Description = "A file, a zip, or a folder with a file per sensor; with --out-dir, a folder of those; or a table of features, for a model trained on one.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _out = CommonOptions.Output("A .csv or .parquet file for the timeline. A summary is then printed in its place.");
    private readonly Option<bool> _windows = CommonOptions.Flag("--windows", "Give a row per window, not per bout.");
    private readonly Option<bool> _noSmooth = CommonOptions.Flag("--no-smooth", "Label each window on its own, even if the model was trained with --smooth.");
    private readonly Option<string?> _saveUnknown = CommonOptions.Text("--save-unknown", "DIR", "Save what was unknown to a new folder, to label and train on.");
    private readonly Option<string?> _days = new OutputOption("--days", "Also write wear time, and minutes and bouts per activity, for each local day.");
    private readonly Option<bool> _noCalibration = CommonOptions.Flag("--no-autocalibration", "Do not calibrate recordings of an hour or more against gravity.");
    private readonly Option<bool> _noWearCheck = CommonOptions.Flag("--no-wear-check", "Do not label hours without any movement as non-wear.");
    private readonly Option<string?> _outDir = CommonOptions.Text("--out-dir", "DIR", "Label a cohort into this folder. Running again resumes it.");
    private readonly Option<Shard?> _shard = CommonOptions.Parsed<Shard?>("--shard", "I/N", "Do only part I of N of the cohort, as a job of an array.", Shard.Parse);

    public PredictCommand()
        : base(
            "predict",
            "Label recordings, giving a timeline as CSV.",
            "harken predict walk.zip",
            "harken predict day.csv --model gym.harken --smooth -o timeline.csv --report day.html",
            "harken predict week.cwa -o timeline.csv --days days.csv --report week.html",
            "harken predict cohort --out-dir results --shard 3/10") =>
        Takes([
            _recordings, ModelOptions.Model, _out, _windows, RecipeOptions.Smooth, _noSmooth, _saveUnknown, _days, _noCalibration, _noWearCheck, _outDir, _shard,
            CommonOptions.Report, CommonOptions.Json, .. ReadingOptions.All, CommonOptions.Threads]);

    public override void Run(Invocation call)
    {
        if (call.Get(RecipeOptions.Smooth) && call.Get(_noSmooth))
            throw new UsageException("Give --smooth or --no-smooth, not both.");
        if (call.Has(_outDir) && new Option[] { _out, _days, _saveUnknown }.FirstOrDefault(call.Has) is { } single)
            throw new UsageException($"{single.Name} does not go with --out-dir, whose folder takes a timeline for each recording and one table of days.");
        if (call.Has(_shard) && !call.Has(_outDir))
            throw new UsageException("--shard needs --out-dir, the folder that all the shards write to.");
        var model = ModelOptions.Open(call);
        if (call.Get(RecipeOptions.Smooth) || call.Get(_noSmooth))
            model = model.WithSmoothing(call.Get(RecipeOptions.Smooth));
        var labeller = new Labeller(model, call.Get(_windows), !call.Get(_noCalibration), !call.Get(_noWearCheck));
        if (model.TableSchema is not null)
            LabelRows(call, model);
        else if (call.Get(_outDir) is { } folder)
            new Cohort(call, labeller, folder).Run(call.Get(_recordings), call.Get(_shard) ?? Shard.Whole);
        else
            LabelRecordings(call, labeller);
    }

    /// <summary>Opens the first recording ahead, so that its clock types the columns and a wrong path or sensor comes before any output.</summary>
    private static RecordingSource OpenFirst(Invocation call, Recognizer model, string path)
    {
        try
        {
            var first = ReadingOptions.Open(call, path);
            SensorBinding.Bind(model.Sensors, [.. first.Tracks.Select(track => track.Sensor)], first.Name);
            return first;
        }
        catch (HarkenException) when (Directory.Exists(path) && CohortMember.Find([path]).Count is > 1 and int count)
        {
            throw new UsageException($"{path} holds {count} recordings. To label them all, add --out-dir and a folder for the results.");
        }
        catch (HarkenException) when (DatasetFiles.TryOpenFeatures(path, ReadingOptions.From(call)) is not null)
        {
            throw new HarkenException($"{path} is a table of features, and this model labels recordings. Give a model trained on such a table with --model.");
        }
    }

    private void LabelRecordings(Invocation call, Labeller labeller)
    {
        var (paths, model) = (call.Get(_recordings), labeller.Model);
        var unknown = call.Get(_saveUnknown) is { } folder ? new UnknownFolder(folder, model) : null;
        var document = new Document(
            paths is [var only] ? $"Activities in {Path.GetFileName(Path.TrimEndingDirectorySeparator(only))}" : $"Activities in {paths.Length} recordings",
            $"Recognised by {call.Get(ModelOptions.Model) ?? "the built-in model"}");
        labeller = labeller with { Unknown = unknown, Document = call.WantsReport || call.Has(_out) ? document : null, DrawsSignal = call.WantsReport };

        var first = OpenFirst(call, model, paths[0]);
        List<(string, IReadOnlyList<DayTotals>)> days = [];
        void LabelAll(Action<(RecordingSource Recording, RecognizedActivity Activity)> row)
        {
            foreach (var (index, path) in paths.Index())
            {
                var recording = index == 0 ? first : ReadingOptions.Open(call, path);
                if (paths.Length > 1)
                    document.Add(new Heading(recording.Name));
                call.Status($"Labelling {recording.Name}");
                days.Add((recording.Name, labeller.Run(recording, activity => row((recording, activity)))));
                call.Tell(recording.Notes);
            }
        }

        var table = new TimelineTable(paths.Length == 1 ? first.Clock : null, model.Lower is not null);
        Emit<(RecordingSource Recording, RecognizedActivity Activity)>(
            call, LabelAll, table.Columns, (writer, row) => table.Write(writer, row.Recording, row.Activity),
            row => TimelineTable.AsJson(row.Recording, row.Activity));
        if (call.Get(_days) is { } daysFile)
        {
            DayTable.Write(daysFile, Diary.LabelsFor(model.Labels), days);
            call.Note($"Wrote the days to {daysFile}.");
        }

        document.AddToPage(new Heading("The model"), ModelSections.Summary(model));
        if (call.Has(_out) && !call.WantsJson)
            call.Show(document);
        else
            call.SaveReport(document);
        if (unknown is not null)
        {
            call.Note(unknown.Count == 0 ? "Nothing was unknown, so nothing was saved."
                : $"Saved {Cell.Count(unknown.Count, "unknown stretch", "unknown stretches")}. "
                    + $"Name them in {unknown.Index}, then give that folder to 'harken adapt' or 'harken train'.");
        }
    }

    private void LabelRows(Invocation call, Recognizer model)
    {
        if (call.Get(_recordings) is not [var path] || call.WantsReport || new Option[] { _saveUnknown, RecipeOptions.Smooth, _days, _outDir }.Any(call.Has))
            throw new UsageException(
                "This model labels the rows of one table of features, to which --report, --save-unknown, --smooth, --days and --out-dir do not apply.");
        call.Status($"Reading {path}");
        var table = DatasetFiles.TryOpenFeatures(path, ReadingOptions.From(call))
            ?? throw new HarkenException($"{path} is not a table of features, and this model was trained on one. Train on recordings to label recordings.");
        var rows = model.Predict(table.Values, table.Schema);
        Emit<RecognizedActivity>(
            call,
            row => Array.ForEach(rows, row),
            [TableColumn.Double("row"), TableColumn.Text("label"), TableColumn.Double("confidence")],
            (writer, row) => writer.Number(row.End).Text(row.Label).Number(TimelineTable.Rounded(row.Confidence)),
            row => new JsonObject { ["row"] = row.End, ["label"] = row.Label, ["confidence"] = TimelineTable.Rounded(row.Confidence) });
    }

    /// <summary>Sends the rows that <paramref name="produce"/> gives to the file, to standard output as CSV, or as JSON.</summary>
    private void Emit<T>(Invocation call, Action<Action<T>> produce, TableColumn[] columns, Action<TableWriter, T> write, Func<T, JsonNode> json)
    {
        void Produce(Action<T> print)
        {
            if (call.Get(_out) is not { } path)
            {
                produce(row =>
                {
                    if (call.Terminal.IsInteractive)
                        call.Terminal.Progress.End();
                    print(row);
                });
                return;
            }

            TableWriter.Write(path, columns, file => produce(row =>
            {
                write(file, row);
                print(row);
            }));
        }

        // The header waits for the first row, so that a failure before it prints nothing.
        TableWriter? printed = null;
        if (call.WantsJson)
            call.WriteJsonArray(add => Produce(row => add(json(row))));
        else if (call.Has(_out))
            Produce(_ => { });
        else
            Produce(row => write(printed ??= new CsvTableWriter(call.Out, columns, ','), row));
        if (call.Get(_out) is { } saved)
            call.Note($"Wrote the labels to {saved}.");
    }
}
