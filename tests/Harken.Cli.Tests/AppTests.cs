using Harken.Cli.Output;

namespace Harken.Cli.Tests;

public sealed class AppTests
{
    public static TheoryData<string> Commands => [.. App.Verbs().Select(verb => verb.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_is_listed_and_has_help_whose_examples_parse(string name)
    {
        var verb = App.Verbs().Single(v => v.Name == name);
        Assert.Contains($"\n  {name} ", CommandLine.Succeeds().Out);
        string help = CommandLine.Succeeds(name, "--help").Out;
        Assert.Equal(help, CommandLine.Succeeds("help", name).Out);
        Assert.All(verb.Options, option => Assert.NotEmpty(option.Description ?? ""));
        foreach (string example in verb.Examples)
        {
            Assert.Contains(example, help);
            Assert.Empty(verb.Parse(example[$"harken {name}".Length..]).Errors);
        }
    }

    [Theory]
    [InlineData("reprodce", "Did you mean 'reproduce'?")]
    [InlineData("reproduce x data --windw 3", "Did you mean '--window'?")]
    [InlineData("reproduce x --windw", "has no option --windw")]
    [InlineData("reproduce x", "DATA is missing")]
    [InlineData("reproduce x my data", "'data' was not expected")]
    [InlineData("reproduce x data --window", "--window needs a value")]
    [InlineData("reproduce x data --window 2,5", "such as 2.5")]
    [InlineData("reproduce x data --window -1", "more than 0 seconds")]
    [InlineData("reproduce x data --overlap 50", "such as 0.5")]
    [InlineData("reproduce x data --threads 0", "of 1 or more")]
    [InlineData("reproduce x data --timezone Mars", "not a known zone")]
    [InlineData("reproduce x data --report .", "is a folder")]
    [InlineData("--json evaluate", "The command comes first")]
    [InlineData("train data", "-o MODEL is missing")]
    [InlineData("predict day.csv gym.harken", "with --model")]
    [InlineData("evaluate ", "DATA is empty")]
    [InlineData("evaluate data --window 2 --window 3", "only once")]
    [InlineData("evaluate data --recipe fast,auto", "--recipe fast --recipe auto")]
    [InlineData("reproduce nobody-1999 data", "There is no paper")]
    public void Bad_usage_is_explained_with_status_2(string line, string expected) => Assert.Contains(expected, CommandLine.Fails(2, line.Split(' ')));

    [Fact]
    public void An_output_may_not_replace_an_input()
    {
        using var folder = new TempFolder();
        string data = folder.Write("data.csv", "precious");
        Assert.Contains("would overwrite", CommandLine.Fails(2, "reproduce", "x", data, "--report", data));
    }

    [Fact]
    public void A_full_disk_is_one_line_and_status_1()
    {
        using var error = new StringWriter();
        using var output = new StreamWriter(new FullDisk());
        using var terminal = new Terminal(output, error);
        Assert.Equal(1, App.Run(["--version"], terminal, cancellation: TestContext.Current.CancellationToken));
        Assert.Equal("error: No space left on device", error.ToString().TrimEnd());
    }

    [Fact]
    public void Running_out_of_memory_on_a_worker_is_explained()
    {
        var (message, status) = App.Explain(new AggregateException(new InsufficientMemoryException()));
        Assert.Equal(1, status);
        Assert.StartsWith("There is not enough memory.", message);
    }

    [Fact]
    public void Progress_gives_the_bar_to_the_outer_task_and_forgets_finished_ones()
    {
        using var line = new ProgressLine(TextWriter.Null, 80);
        line.Begin("Evaluating");
        line.Report(new WorkProgress("folds", 1, 4));
        line.Report(new WorkProgress("trees", 5, 10));
        Assert.Equal($"Evaluating  {new string('█', 6)}{new string('░', 18)} 1/4 folds, 5/10 trees", line.Describe());
        line.Report(new WorkProgress("trees", 10, 10));
        Assert.EndsWith("1/4 folds", line.Describe());
    }

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left on device");
    }
}
