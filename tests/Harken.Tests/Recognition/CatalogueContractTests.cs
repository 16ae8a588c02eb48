using System.Text;
using System.Text.Json.Nodes;
using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Tests.Recognition;

/// <summary>What every stage promises. A stage joins these tests by having a line in the catalogue.</summary>
public class CatalogueContractTests
{
    private static readonly string[] Activities = ["walking", "sitting", "running"];

    /// <summary>An arm, so that there are joints; and two levels of labels, so that there is something for an inner recogniser.</summary>
    private static readonly Dataset Arm = TwoLevels((Models.Simulator with { RateHz = 25, Placements = ["right_upper_arm", "right_forearm"] }).Dataset(3, Activities, 9));

    public static TheoryData<string> Stages => [.. Catalogue.Stages.Select(type => $"{type.Kind} {type.Name}")];

    public static TheoryData<string> TableStages => [.. Catalogue.Stages.Where(type => TakesTables(type)).Select(type => $"{type.Kind} {type.Name}")];

    public static TheoryData<string> FeatureSets => [.. Catalogue.Stages.Where(type => type.Default is FeatureSet).Select(type => type.Name)];

    [Fact]
    public void Every_stage_in_the_library_is_in_the_catalogue_once()
    {
        var declared = typeof(Stage).Assembly.GetTypes().Where(type => type.IsDefined(typeof(StageAttribute), inherit: false));

        Assert.Equal(declared.Select(type => type.Name).Order(), Catalogue.Stages.Select(type => type.Default.GetType().Name).Order());
        Assert.Distinct(Catalogue.Stages.Select(type => (type.Kind, type.Name)));
        Assert.Distinct(Catalogue.Recipes.Select(recipe => recipe.Name));
    }

    [Fact]
    public void Every_named_recipe_parses_and_every_default_is_a_value_its_option_takes()
    {
        Assert.All(Catalogue.Recipes, recipe => Assert.Equal(recipe.Text, Recipe.Parse(recipe.Name).Text));
        Assert.All(Catalogue.Stages, type => Assert.Equal(type.Default, type.Create(type.Options.Select(o => KeyValuePair.Create(o.Name, o.Get(type.Default))))));
    }

    [Theory]
    [MemberData(nameof(Stages))]
    public void A_stage_learns_saves_and_is_the_same_on_any_number_of_threads(string stage)
    {
        var (recipe, data) = Using(stage);
        float[] before = Contents(data);

        var model = recipe.Fit(data, new TrainingOptions { Threads = 1, Seed = 3 });

        byte[] file = Models.Bytes(model);
        Assert.Equal(file, Models.Bytes(recipe.Fit(data, new TrainingOptions { Threads = 3, Seed = 3 })));
        Assert.Equal(file, Models.Bytes(Models.Load(file)));
        Assert.Equal(before, Contents(data));

        var material = PreparedData.Of(data, recipe, data.Windowing).Material;
        int[] rows = material.Targets.RowsWhere(_ => true);
        var probabilities = model.Classify(material, rows).Probabilities;
        Assert.Equal(probabilities.Span, Models.Load(file).Classify(material, rows).Probabilities.Span);
        Assert.All(rows.Where(r => r % 7 == 0), r => Toy.AssertClose(probabilities[r], model.Classify(material, [r]).Probabilities[0], 1e-6));
        AssertProbabilities(probabilities);
        Assert.True(Toy.Answers(probabilities).Zip(material.Targets.Labels).Count(pair => pair.First == pair.Second) > 0.6 * rows.Length);
    }

    [Theory]
    [MemberData(nameof(TableStages))]
    public void A_stage_copes_with_awkward_tables(string stage)
    {
        var lopsided = Toy.Blobs(31, 4);
        for (int r = 0; r < lopsided.Rows; r++)
            (lopsided.Values[r, 2], lopsided.Values[r, 3]) = (5, 1e4f * lopsided.Values[r, 0]);
        FeatureTable[] tables =
        [
            Toy.Table(lopsided.Values, [.. lopsided.Labels[..30], 3], new int[31]),
            Toy.Table(Toy.Normal(2, 1), [0, 1]),
            Toy.Table(new Matrix(12, 3), [.. Enumerable.Range(0, 12).Select(r => r % 2)]),
            Toy.Blobs(9, 40),
        ];

        foreach (var table in tables)
        {
            var model = Models.Load(Models.Bytes(Using(stage).Recipe.Fit(Dataset.FromTable("awkward", table))));
            var (probabilities, novelty) = model.Classify(
                new Material(table with { Values = Toy.Normal(table.Rows, table.Columns, 9) }), table.Targets.RowsWhere(_ => true));
            AssertProbabilities(probabilities);
            Assert.DoesNotContain(float.NaN, novelty);
        }
    }

    [Theory]
    [MemberData(nameof(FeatureSets))]
    public void A_feature_set_gives_finite_named_values_for_any_window(string name)
    {
        var training = WindowCutter.Cut(Arm, Windowing.Sliding(2));
        var extractor = ((FeatureSet)Catalogue.Named(name)[0].Default).Fit(training, new FitContext());
        int channels = training.Layout.Channels.Count;
        Window[] odd = [.. ((int[])[1, 2, 5, 131, 700]).SelectMany(n => (Window[])[new(Toy.Normal(channels, n)), new(new Matrix(channels, n))]), training.Windows[0]];
        var frame = new Matrix(odd.Length, extractor.Schema.Count + 2);
        frame.Span.Fill(float.NaN);

        extractor.Extract(odd, frame.SliceColumns(1, extractor.Schema.Count));

        Assert.Distinct(extractor.Schema.Names);
        Assert.All(Enumerable.Range(0, odd.Length), r => Assert.Equal(
            [0, frame.Columns - 1], frame[r].ToArray().Index().Where(v => !float.IsFinite(v.Item)).Select(v => v.Index)));

        bool[] wanted = [.. extractor.Schema.Names.Select((_, c) => c % 97 == 0)];
        int[] columns = [.. Enumerable.Range(0, wanted.Length).Where(c => wanted[c])];
        Toy.AssertClose(extractor.ExtractAll(odd).TakeColumns(columns), extractor.Restrict(wanted).ExtractAll(odd).TakeColumns(columns), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Stages))]
    public void A_tampered_model_is_refused_or_runs_but_never_crashes(string stage)
    {
        var (recipe, data) = Using(stage);
        var prepared = PreparedData.Of(data, recipe, data.Windowing);
        var (manifest, arrays) = Models.Unpack(Models.Bytes(Trainer.Fit(recipe, prepared, new FitContext(), Finish.None)));
        var (random, refused) = (new Rng(1), 0);
        for (int trial = 0; trial < 24; trial++)
        {
            try
            {
                var model = Models.Load(trial % 2 == 0 ? Models.Pack(Tampered(manifest, random), arrays) : Models.Pack(manifest, Scrambled(arrays, random)));
                model.Classify(prepared.Material, [0, 1]);
            }
            catch (HarkenException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, 24);
    }

    private static bool TakesTables(StageType type) => type.Default is Transform or Learner or Gate && type.Name != "hmm";

    private static (Recipe Recipe, Dataset Data) Using(string stage)
    {
        var type = Catalogue.Stages.Single(t => $"{t.Kind} {t.Name}" == stage);
        string text = type.Default switch
        {
            _ when type.Name is "sequence" or "hmm" => "sequence/hmm",
            SignalStage or WindowStage => $"{type.Name}/stats18/standardize/ridge",
            FeatureSet => $"{type.Name}/extra-trees:trees=10",
            Transform => $"{type.Name}/ridge",
            Learner => $"standardize/{type.Name}",
            Gate => $"standardize/ridge/{type.Name}",
            _ => $"stats18/standardize/ridge/{type.Name}",
        };
        return (Recipe.Parse(text), TakesTables(type) ? Dataset.FromTable("clouds", Toy.Blobs(120)) : Arm);
    }

    private static Dataset TwoLevels(Dataset data) => data with
    {
        Recordings = [.. data.Recordings.Select(r => r with { Annotations = [.. r.Annotations, .. r.Annotations.Select(span => span with { Level = "action" })] })],
        Windowing = Windowing.Sliding(3),
    };

    private static float[] Contents(Dataset data) =>
        data.Table?.Values.Span.ToArray() ?? [.. data.Recordings.SelectMany(r => r.Runs).SelectMany(run => run.Samples.Span.ToArray())];

    private static void AssertProbabilities(Matrix probabilities)
    {
        Assert.All(probabilities.Span.ToArray(), p => Assert.InRange(p, 0, 1.0001));
        Assert.All(Enumerable.Range(0, probabilities.Rows), r => Assert.Equal(1, probabilities[r].ToArray().Sum(), 1e-4));
    }

    /// <summary>One value of the predictor or the gate is changed or removed.</summary>
    private static byte[] Tampered(byte[] manifest, Rng random)
    {
        static IEnumerable<JsonNode> Leaves(JsonNode? node) => node switch
        {
            JsonObject parent => parent.SelectMany(child => Leaves(child.Value)),
            JsonArray list => list.SelectMany(Leaves),
            _ => node is null ? [] : [node],
        };
        var root = JsonNode.Parse(manifest)!;
        JsonNode[] leaves = [.. Leaves(root["predictor"]), .. Leaves(root["gate"])];
        var leaf = leaves[random.Next(leaves.Length)];
        double number = leaf.AsValue().TryGetValue(out double value) ? value : 1;
        leaf.ReplaceWith<JsonNode?>(random.Next(6) switch { 0 => null, 1 => 0, 2 => -1, 3 => int.MaxValue, 4 => number + 1, _ => "x" });
        return Encoding.UTF8.GetBytes(root.ToJsonString());
    }

    private static byte[] Scrambled(byte[] arrays, Rng random)
    {
        byte[] copy = [.. arrays];
        for (int i = 0; i < 4; i++)
            copy[random.Next(copy.Length)] = (byte)random.NextBits();
        return copy;
    }
}
