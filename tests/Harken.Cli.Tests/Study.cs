using Harken.IO.Writers;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Cli.Tests;

/// <summary>A small simulated study on disk, with a model trained on it, shared by the tests of a class.</summary>
public sealed class Study : IDisposable
{
    private readonly TempFolder _folder = new();

    public Study()
    {
        for (int person = 1; person <= 4; person++)
        {
            foreach (string activity in (string[])["running", "sitting", "walking"])
                Write(_folder[$"people/p{person}/{activity}/take.csv"], new Simulator().Perform(person, [(activity, 20)]), skipSeconds: 5);
        }

        Write(Day, new Simulator().Perform(9, [("walking", 25), ("sitting", 28), ("running", 28)]), skipSeconds: 5);
        CommandLine.Succeeds("train", People, "-o", Model, "--recipe", "fast", "--no-evaluate");
    }

    /// <summary>Four people, each running, sitting and walking for 20 seconds.</summary>
    public string People => _folder["people"];

    /// <summary>Someone else, who walks from 5 s to 30, sits until 60 and runs until 90.</summary>
    public string Day => _folder["day.csv"];

    public string Model => _folder["fast.harken"];

    public void Dispose() => _folder.Dispose();

    internal static string Write(string path, RecordingSource source, double skipSeconds = 0)
    {
        var recording = Recording.Read(source);
        var (run, skipped) = (recording.Runs.Single(), recording.Layout.Samples(skipSeconds));
        run = new Run(run.Start + recording.Layout.Elapsed(skipped), run.Samples.SliceColumns(skipped, run.Length - skipped));
        var writer = new RecordingWriter((recording with { Runs = [run], Subject = "", Annotations = [] }).AsSource());
        TableWriter.Write(path, writer.Columns, writer.WriteTo);
        return path;
    }
}
