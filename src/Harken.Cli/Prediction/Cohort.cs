using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Harken.Cli.Output;
using Harken.IO;
using Harken.IO.Folders;
using Harken.IO.Writers;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Sections;

namespace Harken.Cli.Prediction;

/// <summary>Labels many recordings side by side. One that fails does not stop the others, and one that is done is not done again.</summary>
internal sealed class Cohort(Invocation call, Labeller labeller, string output)
{
    private const int MostShown = 20;

    private readonly ReadOptions _options = ReadingOptions.From(call);

    public void Run(IReadOnlyList<string> paths, Shard shard)
    {
        if (File.Exists(output) || paths.Any(path => Path.GetRelativePath(output, path) == "."))
            throw new UsageException($"--out-dir: {output} is a file, or the folder of recordings itself. Give a folder for the results alone.");
        var members = CohortMember.Find(paths, output);
        if (members.Count == 0)
            throw new HarkenException($"{Names.List(paths)} holds no recordings. docs/formats.md lists the kinds of file that Harken reads.");

        // A failure may have been a full disk or a file still being copied, so it is tried again.
        var folder = new CohortFolder(output, DescribeSettings());
        CohortMember[] mine = [.. members.Where((_, position) => shard.Takes(position))], due = [.. mine.Where(member => folder.Read(member) is not { Error: null })];
        if (due.Length < mine.Length)
            call.Note($"{Cell.Count(mine.Length - due.Length, "recording was", "recordings were")} already done.");
        call.Status($"Labelling {Cell.Count(due.Length, "recording")}");
        int finished = 0;
        Workers.For(due.Length, i =>
        {
            folder.Clear(due[i]);
            var result = Label(due[i], folder);
            folder.Write(due[i], result);
            if (result.Error is not null)
            {
                call.ExitStatus = App.BadInput;
                call.Warn($"{due[i].Name} failed: {result.Error}");
            }

            call.Progress.Report(new WorkProgress("recordings", Interlocked.Increment(ref finished), due.Length));
        });

        string[] labels = Diary.LabelsFor(labeller.Model.Labels);
        Show(folder, labels, [.. members.Zip(folder.Join(members, labels), (member, result) => (member.Name, result))]);
    }

    /// <summary>A digest of all that results depend on, besides the recording.</summary>
    private string DescribeSettings()
    {
        using var bytes = new MemoryStream();
        labeller.Model.Save(bytes);
        var plain = _options with { Columns = null, Channels = null, TimeZone = null, RateHz = null };
        bytes.Write(Encoding.UTF8.GetBytes(FormattableString.Invariant(
            $"{typeof(Cohort).Assembly.GetName().Version} {labeller.PerWindow} {labeller.Calibrate} {labeller.FindNonWear} {_options.RateHz}")
            + $" {plain} {_options.TimeZone?.Id} {string.Join(',', _options.Columns ?? [])} {string.Join(',', _options.Channels ?? [])}"));
        return Convert.ToHexStringLower(SHA256.HashData(bytes.ToArray()));
    }

    private MemberResult Label(CohortMember member, CohortFolder folder)
    {
        var result = new MemberResult(folder.Settings, member.Stamp, [], null, []);
        try
        {
            var recording = member.Open(_options);
            var table = new TimelineTable(recording.Clock, labeller.Model.Lower is not null);
            TableWriter.Write(folder.Timeline(member), table.Columns, rows =>
                result = result with { Days = labeller.Run(recording, row => table.Write(rows, recording, row)) });
            foreach (string warning in recording.Notes.Warnings.Take(1))
                call.Warn(warning);
            return result with { Notes = [.. recording.Notes.Warnings, .. recording.Notes.Assumptions] };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return result with { Days = [], Error = App.Explain(error).Message };
        }
    }

    private void Show(CohortFolder folder, string[] labels, (string Name, MemberResult? Result)[] all)
    {
        (string Name, IReadOnlyList<DayTotals> Days)[] done = [.. all.Where(one => one.Result is { Error: null }).Select(one => (one.Name, one.Result!.Days))];
        (string Name, string Error)[] failed =
            [.. all.Where(one => one.Result?.Error is not null).Select(one => (one.Name, one.Result!.Error!.ReplaceLineEndings(" ")))];
        int waiting = all.Length - done.Length - failed.Length;
        var document = new Document($"Activities in {Cell.Count(all.Length, "recording")}", $"Recognised by {call.Get(ModelOptions.Model) ?? "the built-in model"}");
        document.Add(new Facts(
            ("Done", done.Length), ("Failed", failed.Length), ("Left to other shards", waiting), ("Days", folder.Summary), ("Status and notes", folder.Index)));
        if (done.Length > 0)
            document.Add(DiarySections.Cohort(labels, done) with { PageOnly = done.Length > MostShown });
        if (failed.Length > 0)
            document.AddToPage(new Table("Failed", ["Recording", "Cause"], failed.Select(Cell[] (one) => [one.Name, one.Error])));
        call.Show(document, () => new JsonObject
        {
            ["recordings"] = all.Length,
            ["done"] = done.Length,
            ["waiting"] = waiting,
            ["failed"] = Json.Array(failed, one => new JsonObject { ["recording"] = one.Name, ["error"] = one.Error }),
            ["summary"] = folder.Summary,
        });
    }
}
