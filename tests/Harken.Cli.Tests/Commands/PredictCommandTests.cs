using System.Globalization;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Cli.Tests.Commands;

public sealed class PredictCommandTests(Study study) : IClassFixture<Study>
{
    [Fact]
    public void The_timeline_follows_what_was_done_without_gaps_or_overlaps()
    {
        string[] lines = Predict(study.Day, "--smooth").Lines;
        Assert.Equal("start,end,label,confidence", lines[0]);
        string[][] bouts = [.. lines.Skip(1).Select(line => line.Split(','))];
        Assert.Equal(bouts.Skip(1).Select(bout => bout[0]), bouts.SkipLast(1).Select(bout => bout[1]));
        string LabelAt(double time) => bouts.First(bout => double.Parse(bout[1], CultureInfo.InvariantCulture) > time)[2];
        Assert.Equal(["walking", "sitting", "running"], new[] { 15.0, 45, 75 }.Select(LabelAt));
    }

    [Fact]
    public void Windows_as_csv_in_a_file_and_as_json_are_the_same()
    {
        using var folder = new TempFolder();
        var printed = Predict(study.Day, "--windows");
        var both = Predict(study.Day, "--windows", "--json", "-o", folder["out.csv"]);
        Assert.Equal(1 + 55, printed.Lines.Length);
        Assert.Equal(printed.Out, File.ReadAllText(folder["out.csv"]));
        Assert.Equal(printed.Lines.Skip(1).Select(line => line.Split(',')[2]),
            both.Json.EnumerateArray().Select(window => window.GetProperty("label").GetString()));
    }

    [Fact]
    public void A_recording_at_another_rate_and_with_a_clock_is_labelled_in_iso_times()
    {
        using var folder = new TempFolder();
        var simulator = new Simulator { RateHz = 80, Start = new DateTimeOffset(2025, 3, 1, 8, 0, 0, TimeSpan.FromHours(1)) };
        string path = Study.Write(folder["run.csv"], simulator.Perform(9, [("running", 20)]), skipSeconds: 5);
        Assert.Matches(@"^2025-03-01T08:00:05(\.000)?\+01:00,[^,]+,running,", Assert.Single(Predict(path, "--smooth").Lines[1..]));
    }

    [Fact]
    public void The_report_draws_the_signal_under_the_timeline()
    {
        using var folder = new TempFolder();
        Predict(study.Day, "--report", folder["day.html"]);
        string page = File.ReadAllText(folder["day.html"]);
        Assert.All(["class=\"lane\"", "<title>sitting, 0:", "class=\"signal\"", "Time by activity"], part => Assert.Contains(part, page));
    }

    [Fact]
    public void A_missing_sensor_is_named_and_nothing_is_written()
    {
        using var folder = new TempFolder();
        string path = Study.Write(folder["acc.csv"], new Simulator { Sensors = [SensorKind.Accelerometer] }.Perform(9, [("walking", 10)]));
        Assert.Contains("lacks pocket_gyro", CommandLine.Fails(1, "predict", path, "--model", study.Model, "-o", folder["out.csv"]));
        Assert.Equal([path], Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void A_recording_shorter_than_a_window_is_explained()
    {
        using var folder = new TempFolder();
        string path = Study.Write(folder["short.csv"], new Simulator().Perform(9, [("walking", 2)]), skipSeconds: 5);
        Assert.Contains("window of 3 s", CommandLine.Fails(1, "predict", path, "--model", study.Model));
    }

    [Fact]
    public void The_timeline_may_not_replace_the_model() =>
        Assert.Contains("would overwrite", CommandLine.Fails(2, "predict", study.Day, "--model", study.Model, "-o", study.Model));

    [Fact]
    public void Unknown_stretches_are_saved_labelled_and_learnt()
    {
        using var folder = new TempFolder();
        Assert.Contains("no gate", CommandLine.Fails(1, "predict", study.Day, "--model", study.Model, "--save-unknown", folder["new"]));

        CommandLine.Succeeds(
            "train", study.People, "-o", folder["gated.harken"], "--recipe", "fast/mahalanobis-gate", "--labels", "walking,sitting", "--no-evaluate");
        string[] saving = ["predict", study.Day, "--model", folder["gated.harken"], "--smooth", "--save-unknown", folder["new"]];
        Assert.Contains(",unknown,", CommandLine.Succeeds(saving).Lines[^1]);
        string[] index = File.ReadAllLines(folder["new/recordings.csv"]);
        File.WriteAllLines(folder["new/recordings.csv"], [index[0], index[^1].Replace(",unknown", ",running")]);
        Assert.Contains("would be lost", CommandLine.Fails(1, saving));

        CommandLine.Succeeds("adapt", folder["new"], "--model", folder["gated.harken"], "-o", folder["taught.harken"]);
        Assert.Contains(",running,", CommandLine.Succeeds("predict", study.Day, "--model", folder["taught.harken"], "--smooth").Lines[^1]);
    }

    [Fact]
    public void A_two_level_model_gives_both_levels_and_what_the_upper_is_made_of()
    {
        using var folder = new TempFolder();
        var simulator = new Simulator { Placements = ["wrist"], RateHz = 25 };
        Recipe.Parse("two-level").Fit(simulator.Composites(people: 2, rounds: 2) with { Level = "operation" }).Save(folder["two.harken"]);
        string path = Study.Write(folder["routine.csv"], simulator.Routine(rounds: 1));

        string[] lines = CommandLine.Succeeds("predict", path, "--model", folder["two.harken"], "--report", folder["two.html"]).Lines;
        Assert.Equal(["action", "level", "operation"], lines.Select(line => line.Split(',')[4]).Distinct().Order());
        string page = File.ReadAllText(folder["two.html"]);
        Assert.All(["<span>operation</span>", "<span>action</span>", "is made of"], part => Assert.Contains(part, page));
    }

    private Outcome Predict(params string[] args) => CommandLine.Succeeds(["predict", .. args, "--model", study.Model]);
}
