using System.Diagnostics;
using System.Globalization;

namespace Harken.Cli.Tests;

public sealed class InterruptionTests(Study study) : IClassFixture<Study>
{
    [Fact]
    public void A_signal_ends_the_process_and_leaves_the_earlier_file_as_it_was()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends a Unix signal.");
        using var folder = new TempFolder();
        string output = folder.Write("timeline.csv", "earlier");

        // Labelling the same file thousands of times keeps the output unfinished for far longer than the test waits.
        string[] arguments = [typeof(App).Assembly.Location, "predict", .. Enumerable.Repeat(study.Day, 3000), "--model", study.Model, "-o", output];
        using var harken = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardError = true })!;
        try
        {
            Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(folder.Path, "timeline.csv.*.tmp").Length > 0, TimeSpan.FromMinutes(1)));
            using var kill = Process.Start("sh", ["-c", "kill -TERM " + harken.Id.ToString(CultureInfo.InvariantCulture)]);
            Assert.True(harken.WaitForExit(TimeSpan.FromMinutes(1)));
        }
        finally
        {
            harken.Kill();
        }

        Assert.Equal(128 + 15, harken.ExitCode);
        Assert.Equal([output], Directory.GetFiles(folder.Path));
        Assert.Equal("earlier", File.ReadAllText(output));
    }
}
