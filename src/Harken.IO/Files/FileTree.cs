using System.Formats.Tar;
using System.IO.Enumeration;

namespace Harken.IO.Files;

/// <summary>
/// The files under a folder or in a zip or tar, in natural order. Hidden files and what macOS and Windows add are left out.
/// Nothing stays open, so there is nothing to dispose.
/// </summary>
internal sealed class FileTree
{
    private Dictionary<string, StoredFile>? _byPath;

    private FileTree(string name, IReadOnlyList<StoredFile> files) => (Name, Files) = (name, files);

    /// <summary>The folder or archive, for messages.</summary>
    public string Name { get; }

    public IReadOnlyList<StoredFile> Files { get; }

    /// <summary>The folder at the top that holds all the files; null if there is none.</summary>
    public string? Wrapper => Files is [var first, ..] && first.Path.Split('/') is [var top, _, ..]
        && Files.All(file => file.Path.StartsWith(top + "/", StringComparison.Ordinal)) ? top : null;

    public static FileTree Of(string name, IEnumerable<StoredFile> files) => Sorted(name, [.. files]);

    /// <summary>Lists a folder or an archive. Any other file gives a tree of just itself.</summary>
    public static FileTree Open(string path)
    {
        if (Directory.Exists(path))
            return Sorted(path, ListFolder(path));
        var file = StoredFile.OnDisk(path);
        return file.IsArchive ? Open(file) : new FileTree(path, [file]);
    }

    /// <summary>Lists an archive, which may lie in another. What is not named as a tar is read as a zip (.gt3x, .xlsx).</summary>
    public static FileTree Open(StoredFile archive)
    {
        if (archive.Depth >= ArchiveLimits.DeepestNesting)
            throw new HarkenException($"{archive} lies within {ArchiveLimits.DeepestNesting} other archives, which is past the limit. Unpack the outer ones first.");
        var members = archive.Extension is ".tar" or ".tgz" ? ListTar(archive) : ZipDirectory.List(archive);
        if (members.Find(file => file.Path.StartsWith('/') || file.Path.Split('/').Contains("..")) is { } outside)
            throw new HarkenException($"{archive} holds '{outside.Path}', a path that leads out of the archive. Pack it again from inside its folder.");
        return Sorted(archive.FullName,
            [.. members.Select(file => file with { Path = TreePath.Tidy(file.Path) }).Where(file => !file.Path.Split('/').Any(part => IsClutter(part)))]);
    }

    /// <summary>The file at a path within the tree, in any letter case and with either slash; null if there is none.</summary>
    public StoredFile? Find(string path)
    {
        _byPath ??= Files.DistinctBy(file => file.Path, StringComparer.OrdinalIgnoreCase).ToDictionary(file => file.Path, StringComparer.OrdinalIgnoreCase);
        path = TreePath.Tidy(path);
        return _byPath.TryGetValue(path, out var file) && file.Path != path ? Files.FirstOrDefault(exact => exact.Path == path) ?? file : file;
    }

    /// <summary>The files of a name, in any letter case and any folder.</summary>
    public IEnumerable<StoredFile> Named(string name) => Files.Where(file =>
        file.Path.EndsWith(name, StringComparison.OrdinalIgnoreCase) && (file.Path.Length == name.Length || file.Path[^(name.Length + 1)] == '/'));

    public FileTree Where(Func<StoredFile, bool> keep) => new(Name, [.. Files.Where(keep)]);

    /// <summary>The files within a folder, with paths that start there.</summary>
    public FileTree Under(string folder)
    {
        string prefix = TreePath.Tidy(folder) + "/";
        return prefix.Length == 1 ? this : new FileTree(
            $"{Name.TrimEnd('/', '\\')}/{prefix[..^1]}",
            [.. Files.Where(file => file.Path.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                .Select(file => file with { Path = file.Path[prefix.Length..] })]);
    }

    /// <summary>The tree without the folders that wrap all of it, as zipping a folder adds.</summary>
    public FileTree Unwrapped() => Wrapper is { } folder ? Under(folder).Unwrapped() : this;

    /// <summary>The tree with each archive in it replaced by a folder of the same name, at any depth.</summary>
    public FileTree Expanded() => new(Name, [.. Files.SelectMany(file => file.IsArchive
        ? Open(file).Expanded().Files.Select(inner => inner with { Path = $"{file.Path}/{inner.Path}" })
        : [file])]);

    private static FileTree Sorted(string name, List<StoredFile> files)
    {
        files.Sort((a, b) => CompareFromFirstDifference(a.Path, b.Path));
        return new FileTree(name, files);
    }

    private static int CompareFromFirstDifference(string a, string b)
    {
        int same = a.AsSpan().CommonPrefixLength(b);
        while (same > 0 && char.IsAsciiDigit(a[same - 1]))
            same--;
        return Names.NaturalOrder.Compare(a[same..], b[same..]);
    }

    private static bool IsClutter(ReadOnlySpan<char> name) =>
        name.IsEmpty || name[0] == '.' || name is "__MACOSX" or "Thumbs.db" or "desktop.ini" || name.StartsWith("~$");

    private static List<StoredFile> ListFolder(string folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = ArchiveLimits.DeepestFolder,
            AttributesToSkip = 0,
            IgnoreInaccessible = false,
        };
        try
        {
            var found = new FileSystemEnumerable<StoredFile>(folder, Describe, options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !IsClutter(entry.FileName),
                ShouldRecursePredicate = (ref entry) => !IsClutter(entry.FileName) && !LinksToAncestor(ref entry),
            };
            List<StoredFile> files = [.. found.Take(ArchiveLimits.MostFiles + 1)];
            return files.Count <= ArchiveLimits.MostFiles ? files : throw ArchiveLimits.TooMany(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HarkenException($"{folder} cannot be listed: {error.Message}", error);
        }

        static StoredFile Describe(ref FileSystemEntry entry)
        {
            string path = Path.Join(entry.Directory[entry.RootDirectory.Length..].TrimStart(Path.DirectorySeparatorChar), entry.FileName);
            return new StoredFile(path.Replace(Path.DirectorySeparatorChar, '/'), entry.ToSpecifiedFullPath());
        }
    }

    private static bool LinksToAncestor(ref FileSystemEntry entry) =>
        (entry.Attributes & FileAttributes.ReparsePoint) != 0
        && Directory.ResolveLinkTarget(entry.ToFullPath(), returnFinalTarget: true) is { } target
        && entry.ToFullPath().StartsWith(Path.TrimEndingDirectorySeparator(target.FullName) + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    // A tar has no directory and gzip cannot seek, so its files are held in memory. Links are not followed.
    private static List<StoredFile> ListTar(StoredFile archive)
    {
        List<StoredFile> files = [];
        long total = 0, allowance = archive.Allowance, size = Math.Max(1, archive.Length);
        try
        {
            using var reader = new TarReader(new MemoryStream(archive.ReadAllBytes(), writable: false));
            while (reader.GetNextEntry() is { } entry)
            {
                if (entry.EntryType is not (TarEntryType.RegularFile or TarEntryType.V7RegularFile))
                    continue;
                if ((total += entry.Length) > Math.Min(allowance, ArchiveLimits.LargestInMemory))
                    throw ArchiveLimits.TooLarge(archive.FullName);
                byte[] bytes = new byte[entry.Length];
                entry.DataStream?.ReadExactly(bytes);
                long share = Math.Min((long)((double)allowance * bytes.Length / Math.Max(size, total)), ArchiveLimits.LargestRatio * entry.Length);
                files.Add(new StoredFile(archive, entry.Name, bytes.Length, share, () => new MemoryStream(bytes, writable: false)));
                if (files.Count > ArchiveLimits.MostFiles)
                    throw ArchiveLimits.TooMany(archive.FullName);
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or FormatException or OverflowException or ArgumentException
            or InvalidOperationException or NotSupportedException)
        {
            throw ArchiveLimits.Damaged(archive.FullName, "it is not a whole tar archive", error);
        }

        return files;
    }
}
