namespace Harken.Cli.Tests.Commands;

public sealed class DemoCommandTests
{
    [Fact]
    public void The_demo_says_it_is_simulated_and_leaves_files_that_the_other_commands_take()
    {
        using var folder = new TempFolder();
        Assert.Contains("These data are simulated.", CommandLine.Succeeds("demo", "--out", folder.Path).Out);
        Assert.Contains("These data are simulated.", File.ReadAllText(folder["demo-report.html"]));
        Assert.Equal(File.ReadAllText(folder["demo-timeline.csv"]),
            CommandLine.Succeeds("predict", folder["new-day.csv"], "--model", folder["demo.harken"], "--smooth").Out);
    }

    [Fact]
    public void Files_that_were_edited_are_not_overwritten()
    {
        using var folder = new TempFolder();
        string mine = folder.Write("recordings/p2-labels.csv", "my own labels");
        Assert.Contains("p2-labels.csv", CommandLine.Fails(1, "demo", "--out", folder.Path));
        Assert.Equal("my own labels", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories), mine.Equals)));
    }
}
