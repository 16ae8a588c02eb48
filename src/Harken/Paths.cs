namespace Harken;

/// <summary>Helps with a path that was mistyped.</summary>
internal static class Paths
{
    private const int MostNeighbours = 5000;

    /// <summary>A sentence, led by a space, that offers an existing path a slip or an ending away; empty if there is none.</summary>
    public static string Suggest(string path) => Nearest(Path.TrimEndingDirectorySeparator(path)) is { } near && near != path ? $" Did you mean {near}?" : "";

    private static string? Nearest(string path)
    {
        if (path.Length == 0 || Path.Exists(path))
            return path;
        string name = Path.GetFileName(path);
        if (name.Length == 0 || Nearest(Path.GetDirectoryName(path) ?? "") is not { } folder)
            return null;
        try
        {
            string[] names = [.. new DirectoryInfo(Path.Join(folder, ".")).EnumerateFileSystemInfos()
                .Take(MostNeighbours).Select(entry => entry.Name).Order(StringComparer.Ordinal)];
            string? near = names.FirstOrDefault(other => other == name)
                ?? names.FirstOrDefault(other => other.StartsWith(name + ".", StringComparison.OrdinalIgnoreCase))
                ?? Names.Nearest(name, names, Math.Min(2, Path.GetFileNameWithoutExtension(name).Length / 3));
            return near is null ? null : Path.Join(folder, near);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
