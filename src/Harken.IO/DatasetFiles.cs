using Harken.Data;
using Harken.IO.Datasets;
using Harken.IO.FeatureTables;
using Harken.IO.Files;
using Harken.IO.Folders;
using Harken.IO.Tables;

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
        TryOpenTable(path, options ?? new ReadOptions(), forLearning: false)?.Table;

    /// <summary>Reads a public data set or a table of features, which have no recordings to open one by one. Null for anything else.</summary>
    internal static Dataset? TryOpenWhole(string path, ReadOptions options, bool forLearning = true)
    {
        TableFile.RefusePipe(path);
        if (KnownDatasets.TryOpen(path, options.Channels) is { } known)
            return known;
        var table = TryOpenTable(path, options, forLearning);
        if (options.Channels is { Count: > 0 } and not ["features"])
            table?.Notes.Warn($"{path} is a table of features, so --channels has no effect.");
        return table;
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

    private static Dataset? TryOpenTable(string path, ReadOptions options, bool forLearning)
    {
        if (!File.Exists(path))
            return null;
        TableFile.RefusePipe(path);
        var file = StoredFile.OnDisk(path);
        if (file.Extension == ".arff")
            return Arff.Read(file, options.Encoding);
        bool mayBeTable = (TableFile.IsTable(file) || file.Extension is ".data" or "") && !RecordingList.IsList(file);
        return mayBeTable && KnownDatasets.TryOpenRecording(path) is null ? FeatureFile.TryRead(file, options, forLearning) : null;
    }
}
