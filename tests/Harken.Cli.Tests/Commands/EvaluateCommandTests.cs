using System.Text.Json;

namespace Harken.Cli.Tests.Commands;

public sealed class EvaluateCommandTests(Study study) : IClassFixture<Study>
{
    [Fact]
    public void Json_counts_the_windows_and_scores_each_fold()
    {
        var json = Evaluate("--window", "2", "--overlap", "0", "--recipe", "fast");
        Assert.Equal((120, 4, 40),
            (json.GetProperty("windows").GetInt32(), json.GetProperty("subjects").GetInt32(), json.GetProperty("labelCounts").GetProperty("sitting").GetInt32()));
        var result = json.GetProperty("results")[0];
        double accuracy = result.GetProperty("accuracy").GetDouble();
        Assert.InRange(accuracy, 0.9, 1);
        Assert.Equal(accuracy, result.GetProperty("folds").EnumerateArray().Average(fold => fold.GetProperty("accuracy").GetDouble()), 1e-9);
        Assert.Equal(120 * accuracy, Enumerable.Range(0, 3).Sum(c => result.GetProperty("confusion")[c][c].GetInt32()), 1e-9);
    }

    [Fact]
    public void Overlap_alone_keeps_the_usual_window()
    {
        var json = Evaluate("--overlap", "0", "--recipe", "fast", "--labels", "Walking,RUNNING");
        Assert.Equal((3, 4 * 2 * 6), (json.GetProperty("windowSeconds").GetDouble(), json.GetProperty("windows").GetInt32()));
    }

    [Fact]
    public void Several_recipes_keep_their_order_and_are_tested_against_the_best()
    {
        const string Poor = "stats18/knn:k=100";
        var json = Evaluate("--recipe", Poor, "--recipe", "fast");
        Assert.Equal([(Poor, 2), ("fast", 1)],
            json.GetProperty("results").EnumerateArray().Select(r => (r.GetProperty("recipe").GetString()!, r.GetProperty("rank").GetInt32())));
        var comparison = json.GetProperty("comparison");
        Assert.Equal(("fast", "subject", 4),
            (comparison.GetProperty("reference").GetString(), comparison.GetProperty("pairedBy").GetString(), comparison.GetProperty("pairs").GetInt32()));
        double[] accuracies = [.. json.GetProperty("results").EnumerateArray().Select(r => r.GetProperty("accuracy").GetDouble())];
        Assert.Equal(accuracies[0] - accuracies[1], comparison.GetProperty("tests")[0].GetProperty("difference").GetDouble(), 1e-9);
        Assert.Contains("Against fast", CommandLine.Succeeds("evaluate", study.People, "--recipe", Poor, "--recipe", "fast").Out);
    }

    [Fact]
    public void A_split_over_windows_is_called_optimistic_in_the_terminal_and_on_the_page()
    {
        using var folder = new TempFolder();
        var outcome = CommandLine.Succeeds("evaluate", study.People, "--recipe", "fast", "--split", "holdout:0.3", "--report", folder["report.html"]);
        Assert.Contains("optimistic", outcome.Error);
        string page = File.ReadAllText(folder["report.html"]);
        Assert.All(["optimistic", "Confusion matrix", "Accuracy by person", "Most useful features"], part => Assert.Contains(part, page));
    }

    [Fact]
    public void The_thread_count_does_not_change_the_model()
    {
        using var folder = new TempFolder();
        CommandLine.Succeeds("train", study.People, "-o", folder["one.harken"], "--recipe", "fast", "--no-evaluate", "--threads", "1");
        Assert.Equal(File.ReadAllBytes(study.Model), File.ReadAllBytes(folder["one.harken"]));
    }

    [Fact]
    public void Train_keeps_the_best_of_several_recipes_with_its_score()
    {
        using var folder = new TempFolder();
        var json = CommandLine.Succeeds("train", study.People, "-o", folder["m.harken"], "--recipe", "stats18/knn:k=100", "--recipe", "fast", "--json").Json;
        var model = Recognition.Recognizer.Load(folder["m.harken"]);
        Assert.Equal("fast", model.Recipe);
        Assert.Equal(json.GetProperty("evaluation").GetProperty("results")[1].GetProperty("accuracy").GetDouble(), model.Score!.Accuracy);
    }

    [Fact]
    public void Data_too_few_to_evaluate_still_train_a_model()
    {
        using var folder = new TempFolder();
        var outcome = CommandLine.Succeeds("train", Path.Combine(study.People, "p1"), "-o", folder["m.harken"], "--recipe", "fast", "--window", "19");
        Assert.Contains("could not be evaluated", outcome.Error);
        Assert.Null(Recognition.Recognizer.Load(folder["m.harken"]).Score);
    }

    [Fact]
    public void Adapting_and_unknown_activities_are_measured_when_asked_for()
    {
        var adapted = Evaluate("--recipe", "fast", "--adapt", "6").GetProperty("results")[0];
        Assert.InRange(adapted.GetProperty("accuracyBeforeAdapting").GetDouble(), 0.9, adapted.GetProperty("accuracy").GetDouble());
        Assert.InRange(adapted.GetProperty("macro").GetProperty("windows").GetInt32(), 1, 144 - (4 * 3 * 3));

        var unknown = Evaluate("--recipe", "fast", "--unknown", "running").GetProperty("results")[0].GetProperty("unknown");
        Assert.InRange(unknown.GetProperty("auroc").GetDouble(), 0.9, 1);
        Assert.InRange(unknown.GetProperty("rejected").GetProperty("running").GetDouble(), 0.5, 1);
    }

    [Theory]
    [InlineData(2, "--recipe fats", "Did you mean 'fast'?")]
    [InlineData(2, "--split lose", "is not a split")]
    [InlineData(2, "--window segment --overlap 0.5", "not to whole segments")]
    [InlineData(2, "--adapt some", "or 'unlabelled'")]
    [InlineData(1, "--window 60", "shorter --window")]
    [InlineData(1, "--labels walking", "only one activity")]
    [InlineData(1, "--labels walking,flying", "no label 'flying'")]
    [InlineData(1, "--channels mag", "no sensor or placement 'mag'")]
    public void The_usual_mistakes_are_explained(int status, string options, string expected) =>
        Assert.Contains(expected, CommandLine.Fails(status, ["evaluate", study.People, .. options.Split(' ')]));

    [Fact]
    public void A_model_that_cannot_be_written_is_refused_before_any_work() =>
        Assert.Contains("cannot be written", CommandLine.Fails(1, "train", "no-such-data", "-o", Path.Combine(study.Day, "model.harken")));

    private JsonElement Evaluate(params string[] options) => CommandLine.Succeeds(["evaluate", study.People, "--json", .. options]).Json;
}
