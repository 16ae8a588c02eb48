using System.Text.RegularExpressions;
using Harken.IO.Datasets;
using Harken.IO.Files;
using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.IO.Wearables;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>Opens the files of a tree, and gathers them into recordings with their tables of labels.</summary>
internal sealed partial class RecordingFinder(FileTree tree, ReadOptions options, ReadingNotes notes)
{
    /// <summary>The recordings among some files of the tree.</summary>
    /// <param name="name">What the user called them, for messages.</param>
    /// <param name="files">One file, which is read whatever its name, or those of a folder.</param>
    /// <param name="isFolder">Whether files that hold no samples are to be expected.</param>
    public List<Draft> Find(string name, IReadOnlyList<StoredFile> files, bool isFolder)
    {
        var stems = files.Select(file => $"{file.Folder}/{file.Stem}").Concat(files.Select(file => "/" + file.Folder)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        bool IsLabels(StoredFile file) => isFolder && TableFile.IsTable(file) && LabelledStem(file.Stem) is { } stem && (stem.Length == 0 || stems.Contains($"{file.Folder}/{stem}"));
        StoredFile[] wanted = [.. files.Where(file => !IsLabels(file) && !(isFolder && SideFile().IsMatch(file.Path)))];
        var readings = Workers.Map(wanted.Length, i => Open(wanted[i], isFolder)).SelectMany(found => found).ToList();

        // Tables of other values over time are recordings only where no file holds motion.
        if (!readings.Exists(reading => reading.Drafts.Count > 0))
            readings = [.. Workers.Map(readings.Count, i => readings[i].Scores is { } plan ? Attempt(plan.Table.File, () => new Reading(SampleTable.Read(plan, notes))) : readings[i])];
        var parts = readings.SelectMany(reading => reading.Drafts).ToList();
        if (parts.Count == 0)
            throw readings.Find(reading => reading.Failure is not null)?.Failure ?? new HarkenException($"{name} holds no recording of a sensor that Harken uses. docs/formats.md lists what it reads.");

        var formats = parts.Where(part => part.Device.Format is "Sensor Logger" or "phyphox" or "Empatica E4").Select(part => part.Folder).ToHashSet();
        foreach (var reading in readings.Where(reading => reading is { Drafts.Count: 0, File: { } file } && !formats.Contains(file.Folder)))
            notes.Warn($"A file was left out. {reading.Failure?.Message.Split('\n')[0] ?? $"{reading.File!.Name} has no inertial sensor."}");

        var labels = files.Where(IsLabels).Select(file => TableFile.In(file, tree)[0]).Concat(readings.Select(reading => reading.Labels).OfType<TableFile>())
            .ToLookup(file => LabelledStem(file.Stem) is { Length: > 0 } stem ? $"{file.Folder}/{stem}".TrimStart('/') : file.Folder, StringComparer.OrdinalIgnoreCase);
        return [.. parts.GroupBy(part => part.Folder).SelectMany(folder => WithLabels(SensorFiles.Gather([.. folder]), folder.Key, labels))];
    }

    /// <summary>The table of labels that is named after a file and lies beside it, in the tree or else on disk.</summary>
    public static TableFile[] LabelsBeside(StoredFile file, FileTree? tree) =>
    [
        .. from mark in "._-"
           from word in (string[])["labels", "annotations"]
           let found = TableFile.Neighbour(file, file.IsOnDisk ? null : tree, $"{file.Stem}{mark}{word}.csv")
           where found is not null
           select TableFile.In(found)[0],
    ];

    /// <summary>The name of the recording that a file labels, if it is named like <c>walk_labels</c>; empty for plain <c>labels</c>.</summary>
    private static string? LabelledStem(string stem) => LabelFile().Match(stem) is { Success: true } match ? match.Groups[1].Value : null;

    private static Reading Attempt(TableFile file, Func<Reading> read)
    {
        try
        {
            return read();
        }
        catch (HarkenException error) when (error is not UsageException)
        {
            return new Reading([]) { File = file, Failure = error };
        }
    }

    private IEnumerable<Draft> WithLabels(List<Draft> drafts, string folder, ILookup<string, TableFile> labels)
    {
        if (drafts.Count > 1 && labels[folder].FirstOrDefault() is { } shared)
            notes.Warn($"{shared.Name} is not used, because its folder holds several recordings. Name each table of labels after its recording, or list them in recordings.csv.");
        return drafts.Select(draft => draft with
        {
            AnnotationFiles = [.. new[] { draft.Path, drafts.Count == 1 ? folder : draft.Path, ArchiveName().Replace(draft.Path, "") }.Distinct().SelectMany(path => labels[path])],
        });
    }

    private IEnumerable<Reading> Open(StoredFile file, bool isFolder)
    {
        string path = $"{file.Folder}/{file.Stem}".TrimStart('/');
        if (file.Extension is ".cwa" or ".gt3x" or ".bin" || !isFolder)
        {
            if ((WearableFiles.TryOpen(file) ?? (file.IsOnDisk && options.Columns is null ? KnownDatasets.TryOpenRecording(file.FullName) : null)) is { } source)
                return [new Reading([Draft.Of(source, path)])];
        }

        if (isFolder && !TableFile.IsTable(file))
            return [];
        IReadOnlyList<TableFile> tables = [];
        var listing = Attempt(new TableFile(file.FullName, path, file.Open), () => { tables = TableFile.In(file, isFolder || !file.IsOnDisk ? tree : null); return new Reading([]); });
        return [listing, .. tables.Select(table => tables.Count > 1 && LabelledStem(table.Stem) == "" ? new Reading([]) { Labels = table } : Open(table, isFolder || tables.Count > 1))];
    }

    private Reading Open(TableFile file, bool isAmongOthers)
    {
        ColumnPlan? plan = null;
        var failed = Attempt(file, () =>
        {
            plan = (isAmongOthers ? Table.TryOpen(file, options) : Table.Open(file, options)) is { } table ? new ColumnPlan(table) : null;
            return new Reading([]);
        });
        if (plan is null || plan.Device.IsSideFile)
            return failed;

        // An app writes a header even for a sensor that never reported. Any other fault in a file of motion stops the reading.
        if (plan.HasMotion)
            return isAmongOthers && plan.Table.Peek(2).Count < 2 ? Attempt(file, () => new Reading(SampleTable.Read(plan, notes))) : new Reading(SampleTable.Read(plan, notes));
        if (plan.Sensors.Count > 0 && !plan.IsGuessed)
            return new Reading([]) { File = file, Scores = plan };
        string has = plan.IsGuessed ? $"It has {plan.Columns.Length} and no header" : $"It has {Names.List(plan.Columns.Select(column => Cells.Quote(column.Text)), 8)}";
        return new Reading([])
        {
            File = file,
            Failure = new HarkenException($"{file.Name} has no columns that Harken knows as a sensor's. {has}.\nName them with --columns, as in --columns time,acc_x,acc_y,acc_z."),
        };
    }

    [GeneratedRegex(@"^(?:(.*?)[._ -]+)?(?:labels?|annotations?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LabelFile();

    [GeneratedRegex(@"(^|/)(readme|licen[cs]e|info|notes|citation|changelog)[^/.]*\.(txt|log)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SideFile();

    [GeneratedRegex(@"\.(zip|json|xlsx)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ArchiveName();

    /// <summary>What one table gave: recordings, labels, other values that may serve as a recording, or the reason why not.</summary>
    private sealed record Reading(List<Draft> Drafts)
    {
        public TableFile? File { get; init; }

        public ColumnPlan? Scores { get; init; }

        public TableFile? Labels { get; init; }

        public HarkenException? Failure { get; init; }
    }
}
