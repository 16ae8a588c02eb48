using Harken.Data;
using Harken.Evaluation;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;
using Harken.Stages;

namespace Harken.Tests.Recognition;

public class AtomicLevelTests
{
    private const string Upper = "handcrafted/random-forest:trees=60";

    private static readonly Simulator Simulator = new() { Placements = ["wrist"], RateHz = 25 };
    private static readonly Dataset Operations = Simulator.Composites(people: 4, rounds: 2) with { Level = "operation" };

    [Fact]
    public void A_saved_two_level_model_labels_both_levels_of_a_new_person()
    {
        using var file = new MemoryStream();
        Recipe.Parse($"atomic:recipe=(codebook:words=32,books=sensor,parts=1/linear-svm)/{Upper}").Fit(Operations with { Windowing = Windowing.Segments }).Save(file);
        var routine = Simulator.Routine(100, 2);

        RecognizedActivity[] timeline = [.. Recognizer.Load(file).Predict(routine)];

        Assert.InRange(ShareRight(timeline, routine, "action"), 0.75, 1);
        Assert.InRange(ShareRight(timeline, routine, "operation"), 0.6, 1);
    }

    [Fact]
    public void A_saved_atomic_model_of_another_rate_is_embedded()
    {
        using var folder = new TempFolder();
        var actions = (Simulator with { RateHz = 50, Seed = 9 }).Composites(people: 4, rounds: 1) with { Level = "action", Windowing = Windowing.Sliding(2) };
        Recipe.Parse("stats18/standardize/lda").Fit(actions).Save(folder["atomic.harken"]);
        Recipe.Parse($"atomic:model=({folder["atomic.harken"]})/{Upper}").Fit(Operations with { Windowing = Windowing.Segments }).Save(folder["both.harken"]);
        File.Delete(folder["atomic.harken"]);
        var routine = Simulator.Routine(100, 2);

        RecognizedActivity[] timeline = [.. Recognizer.Load(folder["both.harken"]).Predict(routine)];

        Assert.InRange(ShareRight(timeline, routine, "action"), 0.75, 1);
        Assert.InRange(ShareRight(timeline, routine, "operation"), 0.6, 1);
    }

    [Fact]
    public void The_vote_of_five_recognises_the_operations_of_unseen_people()
    {
        var recipe = Recipe.Parse($"atomic:recipe=(stats18/standardize/lda)/{Amjad2021Entries.Ensemble.Replace("800", "50", StringComparison.Ordinal)}");

        var result = Evaluator.Run(Operations with { Windowing = Windowing.Segments }, recipe, Split.SubjectHalves);

        Assert.InRange(result.Results[0].Metrics.Accuracy, 0.85, 1);
    }

    [Fact]
    public void The_papers_windows_have_eighteen_steps_and_start_six_apart()
    {
        var windows = WindowCutter.Cut(Noise(), Windowing.Sliding(45, 2 / 3.0));

        var scores = new AtomicLevel { Recipe = "stats18/knn", Seconds = 5, Step = 2.5 }.Fit(windows, new FitContext()).Training;

        Assert.All(scores.Windows, window => Assert.Equal((2, 18), (window.Samples.Rows, window.Length)));
        Assert.Equal(scores.Layout.Elapsed(6), scores.Windows[1].Start - scores.Windows[0].Start);
    }

    // Nearest-neighbour memorises noise, so it is right only about stretches it has seen, in this window or in an overlapping one.
    [Theory]
    [InlineData(1, 0.99, 1)]
    [InlineData(4, 0.4, 0.6)]
    public void Scores_for_training_come_from_a_recogniser_that_saw_none_of_the_window(int folds, double least, double most)
    {
        var windows = WindowCutter.Cut(Noise(), Windowing.Sliding(40, 0.75));

        var scores = new AtomicLevel { Recipe = "stats18/standardize/knn:k=1", Seconds = 1, Step = 1, Folds = folds }.Fit(windows, new FitContext()).Training;

        double right = scores.Windows.Average(window => Enumerable.Range(0, 40).Count(step => window.Samples[step % 2, step] > window.Samples[1 - (step % 2), step]) / 40.0);
        Assert.InRange(right, least, most);
    }

    [Fact]
    public void A_level_that_is_absent_is_named_in_the_error()
    {
        var error = Assert.Throws<HarkenException>(() => new AtomicLevel { Level = "gesture" }.Fit(WindowCutter.Cut(Noise(), Windowing.Segments), new FitContext()));

        Assert.Contains("action", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Levels_the_wrong_way_round_draw_a_warning()
    {
        List<string> warnings = [];

        new AtomicLevel { Recipe = "stats18/knn" }.Fit(WindowCutter.Cut(Noise() with { Level = "action" }, Windowing.Segments), new FitContext { Warn = warnings.Add });

        Assert.Contains("--level operation", Assert.Single(warnings), StringComparison.Ordinal);
    }

    /// <summary>Two operations of 160 s, whose two actions alternate every second and leave no trace in the signal.</summary>
    private static Dataset Noise()
    {
        var layout = new SignalLayout([new Sensor(SensorKind.Accelerometer)], 10);
        static Annotation Span(int i, int seconds, string level) => new(i * seconds * Clock.Second, (i + 1) * seconds * Clock.Second, $"{level}{i % 2}", level);
        return Dataset.FromRecordings("noise", [new Recording("noise", layout, [new Run(0, Toy.Normal(3, 3200))])
        {
            Annotations = [Span(0, 160, "operation"), Span(1, 160, "operation"), .. Enumerable.Range(0, 320).Select(i => Span(i, 1, "action"))],
        }]);
    }

    private static double ShareRight(RecognizedActivity[] timeline, RecordingSource truth, string level) => (
        from activity in timeline
        from span in truth.Annotations
        let middle = (activity.Start + activity.End) / 2
        where activity.Level == level && span.Level == level && span.Start <= middle && middle < span.End
        select activity.Label == span.Label ? 1.0 : 0).Average();
}
