using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Harken.IO.Files;

namespace Harken.IO.Tables;

internal enum CellKind
{
    Empty,
    Number,
    Date,
    Text,
}

/// <summary>Reads single cells as spreadsheets in any country write them.</summary>
internal static partial class Cells
{
    private const int LongestNumber = 400;

    /// <summary>Reads a number, which is NaN if the cell is empty or says that it is missing.</summary>
    public static bool TryNumber(ReadOnlySpan<byte> cell, byte decimalMark, out double value)
    {
        if (Utf8Number.TryParse(cell, out value, decimalMark))
            return true;
        value = double.NaN;
        if (cell.IsEmpty || cell.Length > LongestNumber)
            return cell.IsEmpty;
        string text = TextEncodings.Decode(cell).Trim();
        if (Missing().IsMatch(text))
            return true;
        bool parsed = Utf8Number.TryParse(Encoding.UTF8.GetBytes(Plain(text, (char)decimalMark)), out double number);
        value = parsed ? number : double.NaN;
        return parsed;
    }

    /// <summary>A number's text with a decimal point, an ASCII minus and no grouping.</summary>
    public static string Plain(string text, char decimalMark)
    {
        text = TextEncodings.Narrow(text).Trim().TrimStart('\'').Replace('\u2212', '-').Replace('\u2013', '-');
        if (Grouped().Match(text) is { Success: true } grouped && grouped.Groups["group"].Value[0] is var group
            && (group != decimalMark || text.AsSpan().Count(group) > 1 || grouped.Groups["fraction"].Success))
        {
            text = text.Replace(group.ToString(), "", StringComparison.Ordinal);
        }

        return text.Replace(',', '.');
    }

    /// <summary>The decimal mark that a cell shows beyond doubt; 0 for one such as <c>12</c> or <c>1,234</c>.</summary>
    public static byte MarkOf(ReadOnlySpan<byte> cell)
    {
        int at = cell.LastIndexOfAny((byte)'.', (byte)',');
        if (at < 0 || cell.Length > LongestNumber)
            return 0;
        var whole = cell[..at].TrimStart("+-"u8);
        if (Utf8Number.TryParse(cell, out _, cell[at]))
            return cell.Length - at == 4 && whole is [not (byte)'0', ..] && whole.Length <= 3 ? default : cell[at];
        return !whole.Contains(cell[at]) && whole.ContainsAny(".,"u8) && TryNumber(cell, cell[at], out _) ? cell[at] : default;
    }

    public static CellKind KindOf(ReadOnlySpan<byte> cell) =>
        Utf8Number.TryParse(cell, out _) ? CellKind.Number
        : DateText.TryParse(cell, DateOrder.FromFile, out _) ? CellKind.Date
        : !TryNumber(cell, (byte)',', out double value) ? CellKind.Text
        : double.IsNaN(value) ? CellKind.Empty : CellKind.Number;

    public static bool IsSpreadsheetError(ReadOnlySpan<byte> cell) =>
        cell.SequenceEqual("#N/A"u8) || (cell is [(byte)'#', >= (byte)'A' and <= (byte)'Z', .., (byte)'!' or (byte)'?'] && !cell.Contains((byte)' '));

    /// <summary>A label or a name; empty if the cell says that it is missing.</summary>
    public static string Name(string text)
    {
        // pandas writes whole numbers as 7.0 in a column with empty cells, and NumPy as 7.000000000000000000e+00.
        if (text.Contains('.') && WholeNumber().Match(text) is { Success: true } whole)
        {
            if (whole.Groups["digits"].Success)
                return whole.Groups["digits"].Value;
            if (double.Parse(text, CultureInfo.InvariantCulture) is var number && double.IsInteger(number))
                return number.ToString("0", CultureInfo.InvariantCulture);
        }

        if (text.StartsWith('\'') && Writers.CsvTableWriter.LooksLikeFormula(text))
            return text[1..];

        // Line breaks, tabs and no-break spaces come with text that was pasted.
        if (text.Any(IsOddSpace))
            text = string.Concat(text.Select(c => IsOddSpace(c) ? ' ' : c)).Trim();
        text = Accents.Compose(text);
        return text is "NaN" or "nan" or "NA" or "N/A" or "n/a" or "#N/A" or "<NA>" or "?" ? "" : text.IsNormalizable() ? text.Normalize() : text;
    }

    /// <summary>Text from a file, cut short and made fit for a message of one line.</summary>
    public static string Quote(string text) => $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 40 ? "..." : "")}'";

    private static bool IsOddSpace(char c) => char.IsControl(c) || c is '\u00A0' or '\u202F';

    private static bool IsNormalizable(this string text) =>
        !text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF') && !text.AsSpan().ContainsAnyInRange('\uFDD0', '\uFFFF');

    [GeneratedRegex(@"^([-+\u2212]?(nan|inf|infinity|∞)|na|n/a|n\.a\.|null|none|nil|missing|<na>|\?|-+|\u2013|\u2014|\.|#[a-z/0]+[!?]?|)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^((?<digits>[0-9]+)\.0+|[0-9]\.[0-9]{6,}e\+0[0-8])\z")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<group>[,.' \u00A0\u202F\u2019])[0-9]{3}(\k<group>[0-9]{3})*(?<fraction>(?!\k<group>)[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
