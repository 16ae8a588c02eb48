namespace Harken.Cli.Tests.Commands;

public sealed class FeaturesCommandTests(Study study) : IClassFixture<Study>
{
    [Theory]
    [InlineData("features.csv")]
    [InlineData("features.parquet")]
    public void The_table_scores_as_its_recordings_do_and_trains_a_model_that_labels_its_rows(string name)
    {
        using var folder = new TempFolder();
        var counts = CommandLine.Succeeds("features", study.People, "-o", folder[name], "--json").Json;
        Assert.Equal((144, 6 * 18), (counts.GetProperty("windows").GetInt32(), counts.GetProperty("features").GetInt32()));

        static string Confusion(string data, string recipe) =>
            CommandLine.Succeeds("evaluate", data, "--recipe", recipe, "--json").Json.GetProperty("results")[0].GetProperty("confusion").GetRawText();
        Assert.Equal(Confusion(study.People, "stats18/knn"), Confusion(folder[name], "knn"));

        CommandLine.Succeeds("train", folder[name], "--recipe", "knn:k=1", "--no-evaluate", "-o", folder["table.harken"]);
        string[] lines = CommandLine.Succeeds("predict", folder[name], "--model", folder["table.harken"]).Lines;
        Assert.Equal(1 + 144, lines.Length);
        Assert.StartsWith("1,running,", lines[1]);
        Assert.StartsWith("144,walking,", lines[^1]);
        Assert.Contains("not a table of features", CommandLine.Fails(1, "predict", study.Day, "--model", folder["table.harken"]));
    }

    [Fact]
    public void An_unlabelled_recording_has_features_too()
    {
        string[] lines = CommandLine.Succeeds("features", study.Day, "--window", "5", "--overlap", "0", "--channels", "acc").Lines;
        Assert.Equal(1 + 17, lines.Length);
        Assert.StartsWith("subject,recording,start,end,label,pocket_acc_x", lines[0]);
        Assert.All(lines, line => Assert.Equal(5 + (3 * 18), line.Split(',').Length));
    }

    [Fact]
    public void A_fitted_set_warns_that_it_saw_every_window() =>
        Assert.Contains("fitted on all these windows", CommandLine.Succeeds("features", study.Day, "--set", "minirocket", "--json").Error);

    [Theory]
    [InlineData("stat18", "Did you mean 'stats18'?")]
    [InlineData("stats18/pca", "'pca' is not a feature set")]
    public void Anything_but_a_feature_set_is_refused(string set, string expected) =>
        Assert.Contains(expected, CommandLine.Fails(2, "features", study.People, "--set", set));
}
