using Harken.Data;
using Harken.IO.Files;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>Recognises public data sets by their structure, and reads them.</summary>
internal static class KnownDatasets
{
    /// <summary>Publishers wrap a set in a few zips at most; more of them are a user's recordings.</summary>
    private const int MostInnerArchives = 4;

    public static IReadOnlyList<KnownDataset> All { get; } =
        [new Dsads(), new Hapt(), new MotionSense(), new UciHar(), new Wisdm(), new Sar(), new UniMib(), new UiPrmd(), new OpenPack()];

    public static KnownDataset? Named(string name) => All.FirstOrDefault(set => string.Equals(set.Info.Name, name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The known set in a folder, archive or file, or the downloaded set of that name; null if it is something else.</summary>
    public static Dataset? TryOpen(string path, IReadOnlyList<string>? channels = null, DatasetCache? cache = null)
    {
        if (!Path.Exists(path))
            return Named(path) is { } named ? TryOpen(Downloaded(named, cache ?? DatasetCache.ForUser), channels) : null;
        if (File.Exists(path) && StoredFile.OnDisk(path) is { IsArchive: false } file
            && All.Select(known => Describe(known, known.TryOpenFile(file, channels))).FirstOrDefault(data => data is not null) is { } part)
        {
            return part;
        }

        return Recognise(FileTree.Open(path)) is var (set, tree) ? Describe(set, set.Read(tree, channels)) : null;

        Dataset? Describe(KnownDataset known, Dataset? data) =>
            data is null ? null : data with { Name = path, Format = data.Table is null ? known.Info.Name : $"{known.Info.Name} feature table" };
    }

    /// <summary>One file of a known set as a recording, wherever it lies; null if it is something else.</summary>
    public static RecordingSource? TryOpenRecording(string path)
    {
        if (!File.Exists(path))
            return Directory.Exists(path) ? new OpenPack().TryOpenSession(FileTree.Open(path)) : null;
        var file = StoredFile.OnDisk(path);
        if (file.Extension == ".mat")
            return Broad.Open(file);
        return All.Select(set => set.TryOpenRecording(file) is { } source ? source with { Format = set.Info.Name } : null)
            .FirstOrDefault(source => source is not null);
    }

    /// <summary>The set that a tree holds, and the tree with any inner archives that it needs opened.</summary>
    public static (KnownDataset Set, FileTree Tree)? Recognise(FileTree tree)
    {
        // A user's own list of recordings decides, even if it lists files of a known set.
        if (tree.Named("recordings.csv").Any())
            return null;
        KnownDataset[] found = [.. All.Where(set => set.IsIn(tree))];
        if (found.Length > 1)
            throw new HarkenException($"{tree.Name} holds several data sets: {Names.List(found.Select(set => set.Info.Name))}. Give the folder of one.");
        if (found.Length == 1)
            return (found[0], tree);
        return tree.Files.Count(file => file.IsArchive) is > 0 and <= MostInnerArchives && TryExpand(tree) is { } expanded ? Recognise(expanded) : null;
    }

    // A damaged inner archive is for the reader of a user's recordings to report.
    private static FileTree? TryExpand(FileTree tree)
    {
        try
        {
            return tree.Expanded();
        }
        catch (HarkenException)
        {
            return null;
        }
    }

    private static string Downloaded(KnownDataset set, DatasetCache cache) => cache.Has(set) ? cache.Folder(set) : throw new HarkenException(
        $"There is no file or folder '{set.Info.Name}', and that data set has not been downloaded. Run 'harken datasets get {set.Info.Name}', or give its path.");
}
