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
        var paths = files.SelectMany(file => new[] { file.StemPath, file.Folder }).ToHashSet(StringComparer.OrdinalIgnoreCase);
        bool IsLabels(StoredFile file) => isFolder && TableFile.IsTable(file) && LabelFiles.LabelledStem(file.Stem) is { } stem
            && (stem.Length == 0 || paths.Contains(TreePath.Join(file.Folder, stem)));
        StoredFile[] wanted = [.. files.Where(file => !IsLabels(file) && !(isFolder && Prose().IsMatch(file.Path)))];
        var readings = Workers.Map(wanted.Length, i => Open(wanted[i], isFolder)).SelectMany(found => found).ToList();

        // Tables of other values over time are recordings only where no file holds motion.
        if (!readings.Exists(reading => reading.Drafts.Count > 0))
            readings = [.. Workers.Map(readings.Count, i => readings[i].Series is { } plan ? Attempt(plan) : readings[i])];
        var parts = readings.SelectMany(reading => reading.Drafts).ToList();
        if (parts.Count == 0)
        {
            throw readings.Find(reading => reading.Failure is not null)?.Failure
                ?? new HarkenException($"{name} holds no recording of a sensor that Harken uses. docs/formats.md lists what it reads.");
        }

        var exports = parts.Where(part => part.Device.HasSideFiles).Select(part => part.Folder).ToHashSet();
        foreach (var reading in readings.Where(reading => reading.LeftOut is { } file && !exports.Contains(file.Folder)))
            notes.Warn($"A file was left out. {reading.Failure?.Message.Split('\n')[0] ?? $"{reading.LeftOut!.Name} has no inertial sensor."}");

        var sheets = readings.Select(reading => reading.Labels).OfType<TableFile>();
        var labels = new LabelFiles(files.Where(IsLabels).Select(file => TableFile.In(file, tree)[0]).Concat(sheets));
        return [.. parts.GroupBy(part => part.Folder).SelectMany(folder => labels.Attach(SensorFiles.Gather([.. folder]), folder.Key, notes))];
    }

    private static bool IsFaultOfFile(Exception error) => error is HarkenException and not UsageException;

    private IEnumerable<Reading> Open(StoredFile file, bool isFolder)
    {
        if ((file.Extension is ".cwa" or ".gt3x" or ".bin" || !isFolder) && TryOpenByOwnReader(file) is { } source)
            return [new Reading { Drafts = [Draft.Of(source, file.StemPath)] }];
        if (isFolder && !TableFile.IsTable(file))
            return [];

        IReadOnlyList<TableFile> tables;
        try
        {
            tables = TableFile.In(file, isFolder || !file.IsOnDisk ? tree : null);
        }
        catch (HarkenException error) when (IsFaultOfFile(error))
        {
            return [new Reading { LeftOut = new TableFile(file.FullName, file.StemPath, file.Open), Failure = error }];
        }

        bool IsLabels(TableFile sheet) => tables.Count > 1 && LabelFiles.LabelledStem(sheet.Stem) == "";
        return [.. tables.Select(table => IsLabels(table) ? new Reading { Labels = table } : Open(table, isFolder || tables.Count > 1))];
    }

    private RecordingSource? TryOpenByOwnReader(StoredFile file) =>
        WearableFiles.TryOpen(file) ?? (file.IsOnDisk && options.Columns is null ? KnownDatasets.TryOpenRecording(file.FullName) : null);

    private Reading Open(TableFile file, bool isAmongOthers)
    {
        ColumnPlan? plan;
        try
        {
            plan = (isAmongOthers ? Table.TryOpen(file, options) : Table.Open(file, options)) is { } table ? new ColumnPlan(table) : null;
        }
        catch (HarkenException error) when (IsFaultOfFile(error))
        {
            return new Reading { LeftOut = file, Failure = error };
        }

        if (plan is null || plan.Device.IsSideFile)
            return new Reading();

        // An app writes a header even for a sensor that never reported. Any other fault in a file of motion stops the reading.
        if (plan.HasMotion)
            return isAmongOthers && plan.Table.Peek(2).Count < 2 ? Attempt(plan) : new Reading { Drafts = SampleTable.Read(plan, notes) };
        if (plan.Sensors.Count > 0 && !plan.IsGuessed)
            return new Reading { LeftOut = file, Series = plan };
        string has = plan.IsGuessed ? $"{plan.Columns.Length} and no header" : Names.List(plan.Columns.Select(column => Cells.Quote(column.Text)), 8);
        return new Reading
        {
            LeftOut = file,
            Failure = new HarkenException(
                $"{file.Name} has no columns that Harken knows as a sensor's. It has {has}.\nName them with --columns, as in --columns time,acc_x,acc_y,acc_z."),
        };
    }

    private Reading Attempt(ColumnPlan plan)
    {
        try
        {
            return new Reading { Drafts = SampleTable.Read(plan, notes) };
        }
        catch (HarkenException error) when (IsFaultOfFile(error))
        {
            return new Reading { LeftOut = plan.Table.File, Failure = error };
        }
    }

    [GeneratedRegex(@"(^|/)(readme|licen[cs]e|info|notes|citation|changelog)[^/.]*\.(txt|log)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Prose();

    /// <summary>What one table gave.</summary>
    private sealed record Reading
    {
        public List<Draft> Drafts { get; init; } = [];

        /// <summary>The table, if it is a sheet of labels.</summary>
        public TableFile? Labels { get; init; }

        /// <summary>The table, if it gave no recording and is not known to belong beside one.</summary>
        public TableFile? LeftOut { get; init; }

        /// <summary>Its columns, if they are other values over time, which may serve as a recording.</summary>
        public ColumnPlan? Series { get; init; }

        public HarkenException? Failure { get; init; }
    }
}
