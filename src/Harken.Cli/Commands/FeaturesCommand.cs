using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Harken.Data;
using Harken.IO.Writers;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Reports;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Cli.Commands;

internal sealed class FeaturesCommand : Verb
{
    private const string DefaultSet = "stats18";

    private readonly Option<string?> _set =
        CommonOptions.Text("--set", "NAME", $"A feature set (default {DefaultSet}), or several joined by +; signal stages may lead it.");
    private readonly Option<string?> _out = CommonOptions.Output("A .csv or .parquet file to write, in place of standard output.");

    public FeaturesCommand()
        : base("features", "Write a table of features, one row per window.", "harken features recordings --set rich -o features.parquet") =>
        Takes([DataOptions.Data, _set, _out, CommonOptions.Json, .. DataOptions.All, CommonOptions.Seed, CommonOptions.Threads]);

    public override void Run(Invocation call)
    {
        var (stages, sets) = ParseSet(call.Get(_set) ?? DefaultSet);
        var watch = Stopwatch.StartNew();
        var data = DataOptions.Open(call);
        if (data.Table is not null && call.Has(_set))
            throw new UsageException($"{data.Name} is a table of features already. Leave --set out to write it as it is.");
        if (data.Table is null && data.Recordings.All(recording => recording.Annotations.Count == 0))
            data = data with { Recordings = [.. data.Recordings.Select(recording => recording with { Annotations = [Annotation.Whole("")] })] };
        var material = PreparedData.Of(data, stages, data.Windowing).Material;
        double readSeconds = watch.Elapsed.TotalSeconds;

        call.Status("Computing features");
        var (schema, parts) = material.Table is { } table ? (table.Schema, [table.Values]) : Extract(call, sets, material.Windows!);
        double featureSeconds = watch.Elapsed.TotalSeconds - readSeconds;
        call.Tell(data.Notes);

        bool timed = data.Table is null;
        string[] origin = timed ? ["recording", "start", "end"] : [];
        TableColumn[] columns =
            [TableColumn.Text("subject"), .. origin.Select(TableColumn.Text), TableColumn.Text("label"), .. schema.Names.Select(TableColumn.Single)];
        if (call.Get(_out) is { } path)
        {
            call.Status($"Writing {path}");
            TableWriter.Write(path, columns, rows => Write(rows, data, material.Targets, parts));
            call.Note($"Wrote {Cell.Count(schema.Count, "feature")} of {Cell.Count(material.Count, "window")} to {path}.");
        }
        else if (!call.WantsJson)
        {
            TableWriter.Write(call.Out, columns, rows => Write(rows, data, material.Targets, parts));
        }

        if (call.WantsJson)
            call.WriteJson(new JsonObject
            {
                ["windows"] = material.Count,
                ["features"] = schema.Count,
                ["readSeconds"] = readSeconds,
                ["featureSeconds"] = featureSeconds,
            });
    }

    private static (SignalStage[] Stages, FeatureSet[] Sets) ParseSet(string text)
    {
        string[] known = [.. Catalogue.Stages.Where(type => type.Default is FeatureSet).Select(type => type.Name)];
        UsageException Wrong(string name) => new($"--set: '{name}' is not a feature set.{Names.Suggest(name, known)} The sets are {Names.List(known, 30)}.");
        foreach (string name in RecipeText.Split(RecipeText.Split(text, '/')[^1], '+').Select(set => set.Split(':')[0]))
        {
            if (!known.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw Wrong(name);
        }

        // A recipe must end in a learner, which here is never fitted.
        var recipe = Recipe.Parse(text + "/lda");
        return recipe.Plan.Steps is [[FeatureUnion union], _] ? (recipe.SignalStages, union.Sets) : throw Wrong(text);
    }

    private static (FeatureSchema Schema, Matrix[] Parts) Extract(Invocation call, FeatureSet[] sets, WindowSet windows)
    {
        foreach (var set in sets.Where(set => set is not StatelessFeatureSet))
            call.Warn($"{Catalogue.TypeOf(set).Name} is fitted on all these windows, so a score measured on this table has seen its test data. "
                + "'harken evaluate' fits it per fold.");
        FeatureExtractor[] extractors = [.. sets.Select(set => set.Fit(windows, call.Context))];
        return (FeaturePredictor.Join(sets, extractors), [.. extractors.Select(extractor => extractor.ExtractAll(windows.Windows))]);
    }

    private static void Write(TableWriter rows, Dataset data, Targets targets, Matrix[] parts)
    {
        foreach (var (r, example) in targets.Examples.Index())
        {
            rows.Text(targets.SubjectNames[example.Subject]);
            if (data.Table is null && data.Recordings[example.Recording] is var recording)
                rows.Text(recording.Name).Text(recording.Clock.Format(example.Start)).Text(recording.Clock.Format(example.End));
            rows.Text(targets.Classes[example.Label]);
            foreach (var part in parts)
                rows.Numbers(part[r]);
        }
    }
}
