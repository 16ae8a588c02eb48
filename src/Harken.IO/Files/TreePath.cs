using System.Text.RegularExpressions;

namespace Harken.IO.Files;

/// <summary>Paths within a <see cref="FileTree"/>, which have forward slashes on every system.</summary>
internal static partial class TreePath
{
    public static string Name(string path) => path[(path.LastIndexOf('/') + 1)..];

    /// <summary>Empty at the top of the tree.</summary>
    public static string Folder(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    public static string Join(string folder, string name) => folder.Length == 0 ? name : $"{folder}/{name}";

    /// <summary>A path as anyone may write it, with either slash and with <c>./</c>, in this form.</summary>
    public static string Tidy(string path) => string.Join('/', path.Split('/', '\\').Where(part => part is not ("" or ".")));

    /// <summary>Whether a path ends as an archive or a file of several tables does, either of which counts as a folder.</summary>
    public static bool IsContainer(string path) => ContainerEnding().IsMatch(path);

    public static string WithoutContainer(string path) => ContainerEnding().Replace(path, "");

    [GeneratedRegex(@"\.(zip|tar|tgz|tar\.gz|json|xlsx?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ContainerEnding();
}
