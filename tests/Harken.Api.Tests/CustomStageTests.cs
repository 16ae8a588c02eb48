using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Evaluation;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;
using Harken.Stages;

namespace Harken.Api.Tests;

public class CustomStageTests
{
    private const string Mine = "my.jerk:lag=2/standardize/my.nearest-mean";

    private static readonly string[] Activities = ["walking", "running", "sitting"];
    private static readonly Simulator Simulator = new() { RateHz = 25 };
    private static readonly Dataset People = Simulator.Dataset(4, Activities, 12);
    private static readonly RecordingSource Day = Simulator.Day(minutes: 1, activities: Activities);
    private static readonly CustomStage[] Stages = [new Jerk(), new NearestMean()];

    [Fact]
    public void These_tests_see_no_internals() => Assert.DoesNotContain(
        typeof(CustomStageTests).Assembly.GetName().Name, typeof(Recipe).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName));

    [Fact]
    public void Custom_stages_are_evaluated_without_seeing_the_tested_people()
    {
        ConcurrentQueue<string> seen = [];
        var learner = new NearestMean { Fitting = rows => seen.Enqueue($"{rows.Seed}: {string.Join(' ', Enumerable.Range(0, rows.Count).Select(rows.Subject).Distinct())}") };

        var result = Evaluator.Run(People, Recipe.Parse(Mine, new Jerk(), learner), Split.LeaveOneSubjectOut, new() { Seed = 7 }).Results[0];

        Assert.InRange(result.Metrics.Accuracy, 0.9, 1);
        Assert.Equal(["7: p1 p2 p3", "7: p1 p2 p4", "7: p1 p3 p4", "7: p2 p3 p4"], seen.Order());
    }

    [Theory]
    [InlineData(Mine)]
    [InlineData("butterworth/my.jerk+my.jerk:lag=3+stats18/standardize/blend(lda|my.nearest-mean)/mahalanobis-gate/hmm-smoothing")]
    [InlineData("atomic:recipe=(my.jerk/my.nearest-mean)/time-domain/standardize/lda")]
    public void A_saved_model_answers_as_before_with_the_options_it_was_trained_with(string recipe)
    {
        var model = Recipe.Parse(recipe, Stages).Fit(People);

        var loaded = Load(model, new Jerk { Lag = 9 }, new NearestMean { Power = -1 });

        Assert.Equal(3, model.Predict(Day).Select(window => window.Label).Intersect(Activities).Count());
        Assert.Equal(model.Predict(Day), loaded.Predict(Day));
    }

    [Fact]
    public void Custom_options_are_tuned_in_a_grid_from_a_recipe_file()
    {
        using var folder = new TempFolder();
        string path = folder.Write("mine.json", """{"stages": ["my.jerk", "standardize", {"stage": "my.nearest-mean", "power": [-2, 3, -1]}]}""");

        var model = Recipe.Load(path, new Jerk { Lag = 4 }, new NearestMean()).Fit(People);

        Assert.Equal("my.jerk:lag=4/standardize/my.nearest-mean:power=3", model.Description);
    }

    [Fact]
    public void A_model_with_custom_stages_learns_a_new_activity()
    {
        var model = Load(Recipe.Parse(Mine, Stages).Fit(People), Stages);

        var adapted = Load(model.Adapt(Dataset.FromSources("me", [Simulator.Perform(9, [("walking", 30), ("cycling", 30)])])), Stages);

        Assert.Equal("cycling", adapted.Predict(Simulator.Perform(9, [("cycling", 20)])).Last().Label);
    }

    [Fact]
    public void A_model_is_refused_if_its_stage_is_missing_or_has_changed()
    {
        var model = Recipe.Parse(Mine, Stages).Fit(People);
        string Refusal(params CustomStage[] stages) => Assert.Throws<HarkenException>(() => Load(model, stages)).Message;

        Assert.Contains("custom feature set 'my.jerk', which was not supplied", Refusal());
        Assert.Contains("custom learner 'my.nearest-mean', which was not supplied", Refusal(new Jerk()));
        Assert.Contains("'my.jerk' no longer gives the features", Refusal(new Jerk { Suffix = "change" }, new NearestMean()));
        Assert.Contains("ends too soon", Refusal(new Jerk(), new NearestMean { Extra = 1 }));
        Assert.Contains("left over", Refusal(new Jerk(), new NearestMean { Extra = -1 }));
    }

    [Fact]
    public void A_stage_that_breaks_its_contract_is_named()
    {
        static string Fault(params CustomStage[] stages) => Assert.Throws<HarkenException>(() => Recipe.Parse(Mine, stages).Fit(People)).Message;

        Assert.Contains("'my.jerk' gave a value of 'pocket_acc_x.jerk' that is not finite", Fault(new Jerk { Scale = float.NaN }, new NearestMean()));
        Assert.Contains("'my.nearest-mean' gave a score that is negative", Fault(new Jerk(), new NearestMean { Factor = -1 }));
    }

    [Fact]
    public void Scores_of_zero_count_as_equal_chances()
    {
        var model = Recipe.Parse(Mine, new Jerk(), new NearestMean { Factor = 0 }).Fit(People);

        Assert.Equal(1 / 3.0, model.Predict(Day).First().Confidence, 1e-5);
    }

    [Fact]
    public void Mistakes_in_supplying_stages_are_refused_before_any_training()
    {
        static string Mistake(string recipe, params CustomStage[] stages) => Assert.Throws<UsageException>(() => Recipe.Parse(recipe, stages)).Message;

        Assert.Contains("has to be given to Recipe.Parse", Mistake("my.jerk/lda"));
        Assert.Contains("'my.jerk'?", Mistake("my.jirk/lda", Stages));
        Assert.Contains("Two custom stages", Mistake("my.jerk/lda", new Jerk(), new Jerk { Lag = 2 }));
        Assert.Contains("my.jerk:lag must be a whole number from 1 to 50", Mistake("my.jerk/lda", new Jerk { Lag = 0 }));
        Assert.Contains("cannot be an option", Mistake("my.odd/lda", new Odd("my.odd")));
        Assert.Contains("joined by dots", Assert.Throws<ArgumentException>(() => new Odd("jerk")).Message);
    }

    private static Recognizer Load(Recognizer model, params CustomStage[] stages)
    {
        using var file = new MemoryStream();
        model.Save(file);
        return Recognizer.Load(new MemoryStream(file.ToArray()), stages);
    }

    private sealed record Odd(string Called) : CustomFeatureSet(Called)
    {
        [Option("Of a type that options cannot have.")]
        public TimeSpan Lag { get; init; }

        public override IReadOnlyList<string> FeatureNames(SignalLayout layout) => ["length"];

        public override void Extract(WindowSamples window, Span<float> features) => features[0] = window.Length;
    }
}
