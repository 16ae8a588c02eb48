using System.Text.RegularExpressions;
using Harken.IO.Files;

namespace Harken.IO.Tables;

/// <summary>
/// What is copied from a serial monitor, as CSV with the same lines: those that the monitor has stamped, as in
/// <c>10:00:00.020 -> 1,2,3</c>, and those that name each value, as in <c>ax:1, ay:2, az:3</c>.
/// </summary>
internal static partial class SerialText
{
    private const int LongestLine = 2048;

    /// <summary>Null if the file's first lines are mostly of neither kind.</summary>
    public static TableFile? TryOpen(StoredFile file, ReadOnlySpan<byte> start)
    {
        // The last may be cut, and those before the last dozen may be a greeting.
        string[] lines = [.. TextEncodings.Decode(start).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).SkipLast(1).TakeLast(12)];
        bool isStamped = 2 * lines.Count(Stamp().IsMatch) > lines.Length;
        var usual = lines.Select(line => Keys(NamedValue().Matches(line))).CountBy(keys => keys).OrderBy(keys => keys.Value).LastOrDefault();
        string? names = usual.Value >= 3 && 2 * usual.Value > lines.Length && usual.Key.Count(',') >= 2 ? usual.Key : null;
        return !isStamped && names is null ? null : new TableFile(file.FullName, file.StemPath, () => new CsvStream(file, csv => Rows(file, names, csv)))
        {
            Origin = "serial monitor",
            Header = names is null ? null : (isStamped ? "time," + names : names).Split(','),
        };
    }

    private static string Keys(MatchCollection values) => string.Join(',', values.Select(value => value.Groups["name"].Value));

    private static IEnumerable<CsvStream> Rows(StoredFile file, string? names, CsvStream csv)
    {
        using var lines = RowReader.Open(file, separator: '\n');
        for (long written = 0; lines.Next(); written++)
        {
            for (; written < lines.Line - 1; written++)
                yield return csv.EndRow();
            string line = lines.Text(0);
            var stamp = Stamp().Match(line);
            if (stamp.Success)
                csv.Add(stamp.Groups[1].Value);
            line = line[stamp.Length..];

            // A line with other names, or of noise, stays whole, and so is counted as a faulty row.
            IEnumerable<string> cells = line.Length > LongestLine ? [line]
                : names is null ? Separator().Split(line)
                : NamedValue().Matches(line) is var values && Keys(values) == names ? values.Select(value => value.Groups["value"].Value)
                : [line];
            foreach (string cell in cells)
                csv.Add(cell);
            yield return lines.IsUnterminated ? csv : csv.EndRow();
        }
    }

    [GeneratedRegex(@"^\uFEFF?([0-9]{1,2}:[0-9]{2}:[0-9]{2}\.[0-9]{3}) ->\s*")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"(?<=^|[\s,;|])(?<name>[A-Za-z][A-Za-z0-9_]{0,31}) ?[:=] *(?<value>[-+]?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?)(?![0-9:.]|,[0-9])")]
    private static partial Regex NamedValue();

    [GeneratedRegex(@"\s*[,;]\s*|\s+", RegexOptions.NonBacktracking)]
    private static partial Regex Separator();
}
