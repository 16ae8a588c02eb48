using System.Text.RegularExpressions;
using Harken.IO.Tables;
using Harken.Numerics;

namespace Harken.IO.Devices;

/// <summary>What the descriptions of devices ask of a table.</summary>
internal static class TableClues
{
    /// <summary>The first group of a pattern in the lines above the header; null if no line has it.</summary>
    public static string? FindAbove(this Table table, string pattern) => table.Preamble.Where(line => line.Length < 2000)
        .Select(line => Regex.Match(line.Replace("\"", "", StringComparison.Ordinal), pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant))
        .FirstOrDefault(match => match.Success)?.Groups[1].Value.Trim();

    /// <summary>The header mapped from each name's letters and digits and the name itself; a column that maps to null is skipped.</summary>
    public static string[] MapColumns(this Table table, Func<string, string, string?> map) =>
        [.. table.Header!.Select(name => map(ColumnWords.Key(name), name) ?? "-")];

    /// <summary>The given names, and then columns to skip.</summary>
    public static string[] LeadingColumns(this Table table, params IEnumerable<string> names) =>
        [.. names.Concat(Enumerable.Repeat("-", table.Width)).Take(table.Width)];

    /// <summary>The median length of the vectors in three columns of the first rows; NaN if there are none.</summary>
    public static double Magnitude(this Table table, params int[] columns) => columns.Contains(-1) ? double.NaN : Statistics.UpperMedian(
        table.Peek(50).Select(row => Math.Sqrt(columns.Sum(c => Math.Pow(table.Number(row[c], c), 2)))).Where(size => size > 0).DefaultIfEmpty(double.NaN));

    /// <summary>The same for the columns whose letters and digits are a prefix and x, y or z.</summary>
    public static double Magnitude(this Table table, string prefix) => table.Magnitude([.. "xyz".Select(axis => table.IndexOf(prefix + axis))]);
}
