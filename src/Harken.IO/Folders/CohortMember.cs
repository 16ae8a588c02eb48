using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>One recording of a cohort, found from names alone, so that listing is quick and no file can make it fail.</summary>
/// <param name="Name">Its path within the cohort's folder, which names its results.</param>
/// <param name="Location">Its file or folder; null if it is several files among others.</param>
/// <param name="Files">What it is read from.</param>
internal sealed record CohortMember(string Name, string? Location, IReadOnlyList<StoredFile> Files)
{
    private static readonly string[] Binary = [".cwa", ".gt3x", ".bin", ".zip", ".mat"];
    private static readonly HashSet<string> Companions = ColumnWords.Set("readme license licence info notes recordings labels annotations");

    /// <summary>Changes when any of its files does.</summary>
    public string Stamp => string.Join(' ', Files.Select(file => new FileInfo(file.FullName))
        .Select(file => file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo)
        .Select(file => file is { Exists: true } ? FormattableString.Invariant($"{file.Length}@{file.LastWriteTimeUtc.Ticks}") : "missing"));

    /// <summary>The recordings among files and under folders, in an order that every machine agrees on.</summary>
    /// <param name="paths">Files and folders.</param>
    /// <param name="output">A folder to leave out.</param>
    public static List<CohortMember> Find(IReadOnlyList<string> paths, string? output = null)
    {
        string? skipped = output is null ? null : Path.TrimEndingDirectorySeparator(Path.GetFullPath(output)) + Path.DirectorySeparatorChar;
        bool Wanted(StoredFile file) => skipped is null || !Path.GetFullPath(file.FullName).StartsWith(skipped, StringComparison.Ordinal);
        List<CohortMember> members = [];
        foreach (string path in paths)
        {
            string name = new DirectoryInfo(path).Name;
            var found = Directory.Exists(path) ? InFolder(path, FileTree.Open(path).Files.Where(Wanted)) : [new CohortMember("", path, [StoredFile.OnDisk(path)])];
            members.AddRange(found.Select(member => member with { Name = member.Name.Length == 0 ? name : paths.Count > 1 ? $"{name}/{member.Name}" : member.Name }));
        }

        if (members.GroupBy(member => member.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } clash)
            throw new UsageException(
                $"{clash.First().Files[0]} and {clash.Last().Files[0]} would share their results' name. Give a folder that holds both, or rename one.");
        return [.. members.OrderBy(member => member.Name, Names.NaturalOrder)];
    }

    public RecordingSource Open(ReadOptions options)
    {
        if (Location is not null)
            return RecordingSource.Open(Location, options);
        var notes = new ReadingNotes();
        var tree = FileTree.Of(Name, Files);
        var drafts = new RecordingFinder(tree, options, notes).Find(Name, Files, isFolder: true);
        return RecordingFiles.WithChannels(UserData.Of(drafts, options, notes).Single(Name), options.Channels);
    }

    private static IEnumerable<CohortMember> InFolder(string root, IEnumerable<StoredFile> files) => files
        .Where(file => (Binary.Contains(file.Extension) || TableFile.IsTable(file)) && !Companions.Contains(ColumnWords.Split(file.Stem).LastOrDefault("")))
        .GroupBy(file => $"/{file.Folder}".EndsWith("/meta", StringComparison.Ordinal) ? file.Folder[..^4].TrimEnd('/') : file.Folder)
        .SelectMany(folder => IsOneRecording([.. folder])
            ? [new CohortMember(folder.Key, Path.Join(root, folder.Key), [.. folder])]
            : folder.GroupBy(file => Describe(file) is (not null, { Length: > 0 } who) ? TreePath.Join(file.Folder, who) : file.Path).Select(parts =>
                parts.ToArray() is [var only] ? new CohortMember(only.Path, only.FullName, [only]) : new CohortMember(parts.Key, null, [.. parts])));

    /// <summary>The sensor that a table's name mentions, and the words left when that and the placement are taken out.</summary>
    private static (SensorKind? Kind, string Who) Describe(StoredFile file)
    {
        var (kind, others) = ColumnWords.FindSensor(file.Stem);
        return (TableFile.IsTable(file) ? kind : null, string.Join('_', others.Where(word => !ColumnWords.IsPlace(word))));
    }

    /// <summary>An app's export has a folder of notes, or a table named for nothing but its sensor, or one table for each sensor.</summary>
    private static bool IsOneRecording(StoredFile[] files)
    {
        var sensors = files.Select(Describe).Where(table => table.Kind is not null).ToList();
        return files.Length > 1 && files.All(TableFile.IsTable) && (files.DistinctBy(file => file.Folder).Count() > 1
            || sensors.Exists(table => table.Who.Length == 0) || (sensors.Count > 1 && sensors.DistinctBy(table => table.Kind).Count() == sensors.Count));
    }
}
