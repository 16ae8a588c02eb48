using Harken.IO.Files;

namespace Harken.Cli.Prediction;

/// <summary>One recording of a cohort.</summary>
/// <param name="Name">Its path within the cohort's folder, which names its results.</param>
/// <param name="Path">The file or folder to open.</param>
/// <param name="Files">What it is read from.</param>
internal sealed record CohortMember(string Name, string Path, IReadOnlyList<StoredFile> Files)
{
    private static readonly string[] Extensions = [".cwa", ".gt3x", ".bin", ".csv", ".tsv", ".txt", ".dat", ".log", ".json", ".zip", ".xlsx", ".parquet", ".mat"];
    private static readonly string[] Companions = ["readme", "license", "licence", "recordings"];
    private static readonly string[] SensorWords = ["acc", "gyr", "raw data"];

    /// <summary>Changes when any of its files does.</summary>
    public string Stamp => string.Join(' ', Files.Select(file => new FileInfo(file.FullName)).Select(file => (file.ResolveLinkTarget(true) as FileInfo) ?? file)
        .Select(file => file.Exists ? FormattableString.Invariant($"{file.Length}@{file.LastWriteTimeUtc.Ticks}") : "missing"));

    /// <summary>The recordings among files and under folders, in an order that every machine agrees on.</summary>
    /// <param name="paths">Files and folders.</param>
    /// <param name="output">A folder to leave out.</param>
    public static List<CohortMember> Find(IReadOnlyList<string> paths, string? output = null)
    {
        string? skipped = output is null ? null : System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(output)) + System.IO.Path.DirectorySeparatorChar;
        List<CohortMember> members = [];
        foreach (string path in paths)
        {
            string name = new DirectoryInfo(path).Name;
            if (!Directory.Exists(path))
            {
                members.Add(new CohortMember(name, path, [StoredFile.OnDisk(path)]));
                continue;
            }

            var found = InFolder(path, FileTree.Open(path).Files.Where(file => skipped is null || !System.IO.Path.GetFullPath(file.FullName).StartsWith(skipped, StringComparison.Ordinal)));
            members.AddRange(found.Select(member => member with { Name = member.Name.Length == 0 ? name : paths.Count > 1 ? $"{name}/{member.Name}" : member.Name }));
        }

        if (members.GroupBy(member => member.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } clash)
            throw new UsageException($"{clash.First().Path} and {clash.Last().Path} would share their results' name. Give a folder that holds both, or rename one.");
        return [.. members.OrderBy(member => member.Name, Names.NaturalOrder)];
    }

    private static IEnumerable<CohortMember> InFolder(string root, IEnumerable<StoredFile> files) => files
        .Where(file => Extensions.Contains(file.Extension) && !Companions.Contains(file.Stem.ToLowerInvariant()))
        .GroupBy(file => file.Folder == "meta" || file.Folder.EndsWith("/meta", StringComparison.Ordinal) ? file.Folder[..^4].TrimEnd('/') : file.Folder)
        .SelectMany(folder => IsOneRecording([.. folder])
            ? [new CohortMember(folder.Key, System.IO.Path.Join(root, folder.Key), [.. folder])]
            : folder.Select(file => new CohortMember(file.Path, file.FullName, [file])));

    /// <summary>
    /// An app's export has a text file named for each sensor. Files that name the same sensor after different words (<c>p1_acc</c>,
    /// <c>p2_acc</c>) are different recordings, unless they have a gyroscope's file beside them.
    /// </summary>
    private static bool IsOneRecording(StoredFile[] files)
    {
        string[] named = [.. files.Select(file => file.Stem.ToLowerInvariant()).Where(stem => SensorWords.Any(stem.Contains))];
        return files.Length > 1 && files.All(file => file.Extension is ".csv" or ".tsv" or ".txt" or ".json")
            && named.Any(stem => stem.Contains("gyr") || SensorWords.Any(stem.StartsWith))
            && named.DistinctBy(stem => string.Concat(stem.Where(c => !char.IsAsciiDigit(c)))).Count() == named.Length;
    }
}
