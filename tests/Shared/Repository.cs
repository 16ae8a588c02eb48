namespace Harken.Testing;

/// <summary>Finds the checkout and its manual.</summary>
internal static partial class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The README and the pages under docs/, by their paths from the root.</summary>
    public static IEnumerable<string> Pages() => Directory.GetFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/')).Order(StringComparer.Ordinal).Prepend("README.md");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Harken.slnx")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
