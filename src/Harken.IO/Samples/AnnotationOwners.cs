using System.Text.RegularExpressions;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>Finds one recording's rows in a table of labels that names several people or files.</summary>
internal static partial class AnnotationOwners
{
    /// <summary>The lines of the recording's rows; null where all are its own.</summary>
    public static HashSet<long>? Lines(Table table, ColumnName[] columns, RecordingSource source)
    {
        // A trial or a session may well be a part of one recording, so only columns that name files count.
        int[] owners =
        [
            Array.FindIndex(columns, column => column.Role == ColumnRole.Subject),
            Array.FindIndex(columns, column => column.Key is "recording" or "recordingid" or "file" or "filename" or "path"),
        ];
        if (owners.Max() < 0)
            return null;

        List<(long Line, string[] Names)> kept = [];
        using (var rows = table.Rows())
        {
            // An empty cell repeats the one above, as merged cells are saved.
            for (string[] above = ["", ""]; rows.Next();)
            {
                if (!table.IsAside(rows))
                    kept.Add((rows.Line, above = [.. owners.Select((c, i) => c >= 0 && Cells.Name(rows.Text(c)) is { Length: > 0 } name ? name : above[i])]));
            }
        }

        string path = "/" + Plain(source.Name);
        bool IsOwn(int owner, string name) =>
            owner == 0 && source.Subject.Length > 0 ? Names.Fold(name) == Names.Fold(source.Subject) : path.EndsWith("/" + Plain(name), StringComparison.Ordinal);
        string[] NamesOf(int owner) => [.. kept.Select(row => row.Names[owner]).DistinctBy(Names.Fold)];

        for (int owner = 0; owner < owners.Length; owner++)
        {
            if (NamesOf(owner) is [_, _, ..] names && names.Where(name => IsOwn(owner, name)).MaxBy(name => name.Length) is { } own)
                kept.RemoveAll(row => Names.Fold(row.Names[owner]) != Names.Fold(own));
        }

        if (Enumerable.Range(0, owners.Length).Select(NamesOf).FirstOrDefault(names => names.Length > 1) is not { } others)
            return [.. kept.Select(row => row.Line)];
        source.Notes.Warn($"{table.Name} is not used for {source.Name}, because its labels are for {Names.List(others.Select(Cells.Quote), 3)}. "
            + "Name this recording there, or give it a table of its own.");
        return [];
    }

    private static string Plain(string path) => Names.Fold(Endings().Replace(path, "").Replace('\\', '/'));

    [GeneratedRegex(@"\.[a-z][a-z0-9]{1,6}(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Endings();
}
