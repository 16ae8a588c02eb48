using Harken.Data;
using Harken.IO.Datasets;
using Harken.IO.Files;
using Harken.IO.Folders;
using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO;

/// <summary>Opens files and folders as a <see cref="Dataset"/>.</summary>
public static class DatasetFiles
{
    extension(Dataset)
    {
        /// <summary>Reads labelled data: a public data set, a folder of recordings, or a table of samples or of features.</summary>
        /// <exception cref="HarkenException">The data cannot be read, or need an option that the message names.</exception>
        public static Dataset Open(string path, ReadOptions? options = null)
        {
            ArgumentNullException.ThrowIfNull(path);
            options ??= new ReadOptions();
            return TryOpenWhole(path, options) ?? FromRecordings(path, UserData.Open(path, options), options);
        }
    }

    /// <summary>Reads a table of features, whose labels are empty if it has none. Null if the path holds anything else.</summary>
    internal static FeatureTable? TryOpenFeatures(string path, ReadOptions? options = null) =>
        File.Exists(path) && StoredFile.OnDisk(path).Extension == ".arff" ? KnownDatasets.TryOpen(path)?.Table
        : FeaturePlan(path, options ?? new ReadOptions()) is { } plan ? FeatureFile.Read(plan, forLearning: false, new ReadingNotes())
        : null;

    /// <summary>Reads a public data set or a table of features, which have no recordings to open one by one. Null for anything else.</summary>
    internal static Dataset? TryOpenWhole(string path, ReadOptions options, bool forLearning = true)
    {
        TableFile.RefusePipe(path);
        if (KnownDatasets.TryOpen(path, options.Channels) is { } known)
            return known;
        if (FeaturePlan(path, options) is not { } plan)
            return null;
        var notes = new ReadingNotes();
        if (options.Channels is { Count: > 0 })
            notes.Warn($"{path} is a table of features, so --channels has no effect.");
        return Dataset.FromTable(path, FeatureFile.Read(plan, forLearning, notes)) with { Notes = notes };
    }

    private static Dataset FromRecordings(string path, UserData found, ReadOptions options)
    {
        var data = Dataset.FromSources(path, found.Recordings, options.Channels);
        found.Notes.Include(data.Notes);
        if (found.Recordings.Where(source => source.Annotations.Count == 0).ToList() is [_, ..] bare && bare.Count < found.Recordings.Count)
            found.Notes.Warn($"Some recordings have no labels, so nothing is learnt from them: {Names.List(bare.Select(source => source.Name), 3)}.");
        foreach (var empty in data.Recordings.Where(recording => recording.Runs.Count == 0))
            found.Notes.Warn($"{empty.Name} has no stretch in which all its sensors have samples. Check that they are on one clock.");
        return data with { Format = found.Format, Notes = found.Notes };
    }

    private static ColumnPlan? FeaturePlan(string path, ReadOptions options)
    {
        if (!File.Exists(path))
            return null;
        TableFile.RefusePipe(path);
        var file = StoredFile.OnDisk(path);
        if (!(TableFile.IsTable(file) || file.Extension is ".data" or "") || RecordingList.IsList(file) || KnownDatasets.TryOpenRecording(path) is not null)
            return null;

        // A workbook's other sheets are mostly notes.
        var tables = TableFile.In(file);
        var plan = new ColumnPlan(Table.Open(tables[0], options));
        return plan.IsFeatureTable && (tables.Count == 1 || plan.Labels().Count > 0) && (!plan.IsGuessed || plan.Labels().Count > 0 || plan.Columns.Length > 12) ? plan : null;
    }
}
