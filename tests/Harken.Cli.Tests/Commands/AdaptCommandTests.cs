using Harken.Recognition;

namespace Harken.Cli.Tests.Commands;

public sealed class AdaptCommandTests(Study study) : IClassFixture<Study>
{
    [Fact]
    public void A_recording_with_no_labels_changes_the_model_but_not_its_activities()
    {
        using var folder = new TempFolder();
        var json = CommandLine.Succeeds("adapt", study.Day, "--model", study.Model, "-o", folder["mine.harken"], "--json").Json;
        Assert.False(json.GetProperty("labelled").GetBoolean());
        Assert.Equal(["running", "sitting", "walking"], Recognizer.Load(folder["mine.harken"]).Labels);
        Assert.NotEqual(File.ReadAllBytes(study.Model), File.ReadAllBytes(folder["mine.harken"]));
    }

    [Fact]
    public void Data_of_several_people_get_a_warning()
    {
        using var folder = new TempFolder();
        Assert.Contains("holds 4 people", CommandLine.Succeeds("adapt", study.People, "--model", study.Model, "-o", folder["mine.harken"]).Error);
    }

    [Fact]
    public void A_new_label_is_learnt_unless_labels_are_to_be_ignored()
    {
        using var folder = new TempFolder();
        CommandLine.Succeeds("train", study.People, "-o", folder["two.harken"], "--recipe", "fast", "--labels", "sitting,walking", "--no-evaluate");
        string[] adapting = ["adapt", Path.Combine(study.People, "p1"), "--model", folder["two.harken"], "-o", folder["mine.harken"]];
        Assert.Contains("It now also knows running.", CommandLine.Succeeds(adapting).Out);
        Assert.Empty(CommandLine.Succeeds([.. adapting, "--unlabelled", "--json"]).Json.GetProperty("newLabels").EnumerateArray());
    }
}
