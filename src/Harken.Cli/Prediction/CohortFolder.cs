using System.Text.Json;
using Harken.Cli.Output;
using Harken.IO.Folders;
using Harken.IO.Writers;
using Harken.Recognition;

namespace Harken.Cli.Prediction;

/// <summary>What became of one recording of a cohort.</summary>
/// <param name="Settings">Stands for the model and options that gave it.</param>
/// <param name="Stamp">The recording's <see cref="CohortMember.Stamp"/> before it was read.</param>
/// <param name="Days">Its totals; none if it failed.</param>
/// <param name="Error">Why it failed; null if it did not.</param>
/// <param name="Notes">What was assumed, skipped or calibrated.</param>
internal sealed record MemberResult(string Settings, string Stamp, IReadOnlyList<DayTotals> Days, string? Error, IReadOnlyList<string> Notes);

/// <summary>
/// The folder of a cohort's results. Each recording's result is renamed into place after its timeline, so it marks the work as
/// done; jobs on several machines can share the folder without locks.
/// </summary>
internal sealed class CohortFolder(string root, string settings)
{
    private static readonly JsonSerializerOptions Strict =
        new() { IgnoreReadOnlyProperties = true, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    public string Summary => Path.Join(root, "summary.csv");

    public string Index => Path.Join(root, "status.csv");

    public string Settings => settings;

    public string Timeline(CohortMember member) => Path.Join(root, "timelines", member.Name + ".csv");

    /// <summary>Null if there is no result, or it came from another model, other options or an earlier state of the recording.</summary>
    public MemberResult? Read(CohortMember member)
    {
        try
        {
            var result = File.Exists(ResultFile(member)) ? JsonSerializer.Deserialize<MemberResult>(File.ReadAllBytes(ResultFile(member)), Strict) : null;
            return result?.Settings == settings && result.Stamp == member.Stamp && (result.Error is not null || File.Exists(Timeline(member))) ? result : null;
        }
        catch (Exception error) when (error is JsonException or FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Removes a member's outdated results, and what a killed job left half written.</summary>
    public void Clear(CohortMember member)
    {
        foreach (var file in new FileInfo[] { new(ResultFile(member)), new(Timeline(member)) }.Where(file => file.Directory!.Exists))
        {
            file.Delete();
            foreach (var leftover in file.Directory!.EnumerateFiles($"{file.Name}.{new string('?', 32)}.tmp")
                .Where(other => other.Name.Length == file.Name.Length + 37))
                leftover.Delete();
        }
    }

    public void Write(CohortMember member, MemberResult result) => AtomicFile.Write(ResultFile(member), stream => JsonSerializer.Serialize(stream, result, Strict));

    /// <summary>Writes the two tables from every job's results so far, and gives those.</summary>
    public MemberResult?[] Join(IReadOnlyList<CohortMember> members, IReadOnlyList<string> labels)
    {
        // A job that ends meanwhile may have its newer tables overwritten by these, so they are written until nothing has changed.
        for (MemberResult?[] results = [.. members.Select(Read)]; ;)
        {
            WriteTables(members, labels, results);
            MemberResult?[] now = [.. members.Select(Read)];
            if (now.Select(State).SequenceEqual(results.Select(State)))
                return results;
            results = now;
        }
    }

    private static string State(MemberResult? result) => result is null ? "waiting" : result.Error is null ? "done" : "failed";

    private string ResultFile(CohortMember member) => Path.Join(root, ".results", member.Name + ".json");

    private void WriteTables(IReadOnlyList<CohortMember> members, IReadOnlyList<string> labels, MemberResult?[] results)
    {
        DayTable.Write(Summary, labels, members.Zip(results, (member, result) => (member.Name, result?.Days ?? [])));
        TableWriter.Write(Index, [TableColumn.Text("recording"), TableColumn.Text("status"), TableColumn.Text("error"), TableColumn.Text("notes")], rows =>
        {
            foreach (var (member, result) in members.Zip(results))
                rows.Text(member.Name).Text(State(result)).Text(result?.Error?.ReplaceLineEndings(" ") ?? "").Text(string.Join(' ', result?.Notes ?? []));
        });
    }
}
