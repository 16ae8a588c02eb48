using System.Globalization;
using System.Text;
using Harken.IO.Files;

namespace Harken.IO.Wearables;

/// <summary>The <c>key: value</c> lines at the start of a device's file. The first of a key counts.</summary>
internal sealed class HeaderFields(StoredFile file)
{
    private readonly string[][] _lines =
        [.. Encoding.UTF8.GetString(file.ReadStart(1 << 16)).TrimStart('\uFEFF').Replace('\0', ' ').Split('\n').Select(Pair)];

    /// <summary>Empty if the key is missing.</summary>
    public string this[string key] => Array.Find(_lines, pair => pair.Length == 2 && pair[0] == key)?[1] ?? "";

    /// <summary>The number before any unit, with either decimal mark; null if there is none in the range.</summary>
    public double? Number(string key, double least, double most) =>
        double.TryParse(this[key].Split(' ')[0].Replace(',', '.'), CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
            ? value
            : null;

    private static string[] Pair(string line) => line.Split(':', 2, StringSplitOptions.TrimEntries);
}
