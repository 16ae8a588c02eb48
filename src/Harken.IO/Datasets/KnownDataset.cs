using Harken.Data;
using Harken.IO.Files;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>Who made a public data set, what it holds and on what terms.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Content">People, activities and sensors, in a line.</param>
/// <param name="Credit">The authors to cite.</param>
/// <param name="Terms">Its licence, as its publisher states it.</param>
/// <param name="Address">Where the publisher offers it as one archive; null if we know of no such address.</param>
internal sealed record DatasetInfo(string Name, string Content, string Credit, string Terms, string? Address = null);

/// <summary>A public data set that is read as its authors published it.</summary>
internal abstract class KnownDataset
{
    protected const string FeaturesNote = "These are the signals; --channels features reads the published feature table instead.";

    public abstract DatasetInfo Info { get; }

    /// <summary>Tells from the names of files alone whether a tree holds this set, or part of it.</summary>
    public abstract bool IsIn(FileTree tree);

    public abstract Dataset Read(FileTree tree, IReadOnlyList<string>? channels);

    /// <summary>The part of the set that one file on disk stands for, such as its feature table; null if there is none.</summary>
    public virtual Dataset? TryOpenFile(StoredFile file, IReadOnlyList<string>? channels) => null;

    /// <summary>One file of the set as a recording; null if it is not one.</summary>
    public virtual RecordingSource? TryOpenRecording(StoredFile file) => null;

    /// <summary>The files whose path ends as a pattern does (see <see cref="PathPattern"/>), each with the numbers in its path.</summary>
    protected static (StoredFile File, int[] Numbers)[] Matching(FileTree tree, string pattern)
    {
        List<(StoredFile, int[])> found = [];
        Dictionary<long, StoredFile> seen = [];
        foreach (var file in tree.Files)
        {
            if (PathPattern.Match(file, pattern) is not { } numbers)
                continue;
            long key = 0;
            foreach (int number in numbers)
                key = unchecked((key * 1_000_003) + number);
            if (!seen.TryAdd(key, file))
                throw new HarkenException($"{tree.Name} holds two copies of one recording, {seen[key].Path} and {file.Path}. Give the folder of one copy.");
            found.Add((file, numbers));
        }

        return [.. found];
    }

    protected static bool Holds(FileTree tree, string pattern) => tree.Files.Any(file => PathPattern.Match(file, pattern) is not null);

    internal static string Text(int number) => number.ToString(System.Globalization.CultureInfo.InvariantCulture);

    internal static string Label(string[] names, int number, StoredFile file) => number >= 1 && number <= names.Length
        ? names[number - 1]
        : throw new HarkenException($"{file} names activity {number}, but the data set has only 1 to {names.Length}. Copy or download it again.");

    protected static bool AsksForFeatures(IReadOnlyList<string>? channels) => channels is [var only] && Names.Fold(only) == "features";

    /// <summary>The folder that holds a file on disk, or one further up.</summary>
    protected static FileTree FolderAbove(StoredFile file, int levels) =>
        FileTree.Open(Path.GetFullPath(Path.Join([file.FullName, .. Enumerable.Repeat("..", levels)])));

    internal static StoredFile Require(FileTree tree, string name) =>
        tree.Named(name).FirstOrDefault() ?? throw new HarkenException($"{tree.Name} lacks {name}, which belongs to this data set. Give the whole of it.");
}
