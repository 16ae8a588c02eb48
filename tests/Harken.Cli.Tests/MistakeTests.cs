namespace Harken.Cli.Tests;

/// <summary>What a newcomer gets wrong.</summary>
public sealed class MistakeTests(Study study) : IClassFixture<Study>
{
    [Fact]
    public void A_mistyped_path_is_offered_the_nearest_one()
    {
        string folder = Path.GetDirectoryName(study.People)!;

        Assert.EndsWith($"Did you mean {study.People}?", CommandLine.Fails(1, "evaluate", Path.Join(folder, "peolpe")));
        Assert.EndsWith($"Did you mean {Path.Join(study.People, "p1")}?", CommandLine.Fails(1, "inspect", Path.Join(folder, "poeple", "p1")));
        Assert.EndsWith($"Did you mean {study.Model}?", CommandLine.Fails(1, "predict", study.Day, "--model", Path.Join(folder, "fast")));
        Assert.EndsWith("Check the path.", CommandLine.Fails(1, "predict", Path.Join(folder, "elsewhere.csv")));
        Assert.Contains("is a folder", CommandLine.Fails(1, "predict", study.Day, "--model", study.People));
    }

    [Theory]
    [InlineData("train data -o data.csv", "ends in .harken")]
    [InlineData("evaluate data --report scores.pdf", "ends in .html")]
    [InlineData("train data --model gym.harken", "Name the file to write with -o.")]
    [InlineData("features data --output table.csv", "Name the file to write with -o.")]
    [InlineData("predict day.csv --recipe fast", "Train a model with that recipe")]
    [InlineData("evaluate gym.harken", "names a model, and 'evaluate' takes data.")]
    [InlineData("evaluate data --recipe rf", "no recipe or stage 'rf'. 'harken recipes'")]
    public void A_natural_wrong_guess_is_told_the_right_way(string line, string expected) => Assert.Contains(expected, CommandLine.Fails(2, line.Split(' ')));

    [Fact]
    public void A_full_disk_is_reported_with_the_name_that_the_user_gave()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no /dev/full.");

        Assert.Equal(
            "error: /dev/full cannot be written, because the disk is full. Free some space, or write elsewhere.",
            CommandLine.Fails(1, "train", study.People, "-o", "/dev/full", "--recipe", "time-domain/lda", "--no-evaluate"));
    }
}
