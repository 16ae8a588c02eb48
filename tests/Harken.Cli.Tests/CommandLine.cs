using System.Text.Json;
using Harken.Cli.Output;

namespace Harken.Cli.Tests;

/// <summary>What a run of the command gave.</summary>
internal sealed record Outcome(int Status, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>Runs <c>harken</c> inside the test process.</summary>
internal static class CommandLine
{
    public static Outcome Run(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        using var terminal = new Terminal(output, error);
        int status = App.Run(args, terminal, cancellation: TestContext.Current.CancellationToken);
        return new Outcome(status, output.ToString(), error.ToString());
    }

    public static Outcome Succeeds(params string[] args)
    {
        var outcome = Run(args);
        Assert.True(outcome.Status == 0, $"Exit status {outcome.Status}: {outcome.Error}");
        return outcome;
    }

    /// <summary>Checks the exit status, and that the error is a deliberate one of one or two lines; gives its text.</summary>
    public static string Fails(int status, params string[] args)
    {
        var outcome = Run(args);
        Assert.True(outcome.Status == status, $"Exit status {outcome.Status}: {outcome.Error}");
        string message = outcome.Error[outcome.Error.IndexOf("error: ", StringComparison.Ordinal)..].TrimEnd();
        Assert.InRange(message.Split('\n').Length, 1, 2);
        Assert.DoesNotContain("Harken has a fault", message);
        return message;
    }
}
