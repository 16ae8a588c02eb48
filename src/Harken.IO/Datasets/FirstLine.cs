using System.Text;
using Harken.IO.Files;

namespace Harken.IO.Datasets;

/// <summary>Looks at the start of a text file, to tell a published file from another of the same name.</summary>
internal static class FirstLine
{
    public static string Of(StoredFile file) => Encoding.UTF8.GetString(file.ReadStart(4096)).TrimStart('\uFEFF').Split('\n')[0].TrimEnd();

    public static bool IsNumbers(StoredFile file) => Of(file) is { Length: > 0 } line && line.All(c => char.IsAsciiDigit(c) || " \t,.+-eE".Contains(c));
}
