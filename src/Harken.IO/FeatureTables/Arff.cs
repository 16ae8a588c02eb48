using System.Globalization;
using System.Text;
using Harken.Data;
using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.FeatureTables;

/// <summary>
/// Reads Weka's attribute-relation format, dense or sparse, as a feature table. A nominal feature becomes a column for each of
/// its values, and <c>?</c> is a missing cell.
/// </summary>
internal sealed class Arff
{
    private readonly RowReader _lines;
    private readonly List<Attribute> _attributes = [];

    private Arff(RowReader lines) => _lines = lines;

    public static Dataset Read(StoredFile file, string? codePage = null)
    {
        // ARFF has quotes and comments of its own, so each line is taken as one cell.
        using var lines = RowReader.Open(file, separator: '\n', codePage);
        var reader = new Arff(lines);
        var notes = new ReadingNotes();
        reader.ReadHeader();

        // Sparse rows and nominal values unpack to more than the file holds.
        var table = reader.ReadRows(file, Math.Min(TableLimits.MostCells, ArchiveLimits.Allowance(file.Length) / sizeof(float)), notes);
        return Dataset.FromTable(file.FullName, table) with { Format = "arff", Notes = notes };
    }

    /// <summary>Takes a word or a quoted text from the front of a line.</summary>
    private static string TakeToken(ref ReadOnlySpan<char> text, ReadOnlySpan<char> stops)
    {
        text = text.TrimStart();
        if (text is not ['"' or '\'', ..])
        {
            int length = text.IndexOfAny(stops) is >= 0 and int stop ? stop : text.Length;
            string word = text[..length].TrimEnd().ToString();
            text = text[length..].TrimStart();
            return word;
        }

        var quoted = new StringBuilder();
        int at = 1;
        for (; at < text.Length && text[at] != text[0]; at++)
            quoted.Append(text[at] == '\\' && at + 1 < text.Length ? text[++at] : text[at]);
        text = text[Math.Min(at + 1, text.Length)..].TrimStart();
        return quoted.ToString();
    }

    /// <summary>Splits a list at its commas, up to a closing brace, a row's weight or a comment.</summary>
    private static List<(string Index, string Value)> Items(ReadOnlySpan<char> text, bool indexed)
    {
        List<(string, string)> items = [];
        for (text = text.TrimStart(); text is not ([] or ['}' or '{' or '%', ..]); text = text.StartsWith(',') ? text[1..].TrimStart() : text)
            items.Add((indexed ? TakeToken(ref text, " \t,}") : "", TakeToken(ref text, ",\t}%")));
        return items;
    }

    private string? NextLine()
    {
        while (_lines.Next())
        {
            if (_lines.Text(0) is [not '%', ..] line)
                return Accents.Compose(line);
        }

        return null;
    }

    private void ReadHeader()
    {
        for (int columns = 0; ;)
        {
            ReadOnlySpan<char> line = NextLine() ?? throw _lines.Fault("the file ends before its @data line. Check that it is a whole ARFF file.");
            switch (TakeToken(ref line, " \t").ToLowerInvariant())
            {
                case "@data":
                    return;
                case "@attribute":
                    _attributes.Add(ParseAttribute(line));
                    if ((columns += _attributes[^1].Values?.Count ?? 1) > TableLimits.MostColumns)
                        throw _lines.Fault($"there are over {TableLimits.MostColumns} columns and nominal values, which is the limit.");
                    break;
                case not "@relation":
                    throw _lines.Fault("@relation, @attribute or @data is expected here. Check that this is an ARFF file.");
            }
        }
    }

    private Attribute ParseAttribute(ReadOnlySpan<char> line)
    {
        string name = TakeToken(ref line, " \t{");
        if (line.StartsWith('{'))
        {
            OrderedDictionary<string, int> values = [];
            foreach (var (_, value) in Items(line[1..], indexed: false))
                values.TryAdd(value, values.Count);
            return values.Count > 0
                ? new Attribute(name, IsText: false, values)
                : throw _lines.Fault($"attribute '{name}' lists no values. List them between its braces.");
        }

        return TakeToken(ref line, " \t[(%").ToLowerInvariant() switch
        {
            "numeric" or "real" or "integer" => new Attribute(name, IsText: false, null),
            "string" or "date" => new Attribute(name, IsText: true, null),
            var type => throw _lines.Fault($"attribute '{name}' has type '{type}'. Harken reads numeric, nominal, string and date attributes."),
        };
    }

    private int Find(params string[] names) => names.Select(name => _attributes.FindLastIndex(a => Names.Fold(a.Name) == name)).FirstOrDefault(i => i >= 0, -1);

    /// <summary>The label is named as one, or else is the last attribute, as in Weka.</summary>
    private (int Label, int Subject, int[] Features) AssignRoles(StoredFile file, ReadingNotes notes)
    {
        int label = Find("class", "label", "activity") is >= 0 and int named ? named : _attributes.Count - 1;
        int subject = Find("subject", "user", "participant", "person", "subject_id", "user_id");
        if (label < 0 || label == subject || (Find("class", "label", "activity") < 0 && _attributes[label] is { Values: null, IsText: false }))
            throw new HarkenException($"{file} has no label. Name that attribute 'class', or make it nominal and the last.");
        int[] others = [.. Enumerable.Range(0, _attributes.Count).Where(i => i != label && i != subject)];
        int[] features = [.. others.Where(i => !_attributes[i].IsText && Names.Fold(_attributes[i].Name) is not ("id" or "unique_id" or "time" or "timestamp"))];
        if (features.Length == 0)
            throw new HarkenException($"{file} has no numeric or nominal attribute to learn from.");
        notes.Assume($"The label is '{_attributes[label].Name}'"
            + (subject < 0 ? "; no attribute is named 'subject' or 'user'." : $" and the subject '{_attributes[subject].Name}'."));
        if (features.Length < others.Length)
            notes.Assume($"Not used as features: {Names.List(others.Except(features).Select(i => _attributes[i].Name))}.");
        return (label, subject, features);
    }

    private FeatureTable ReadRows(StoredFile file, long mostCells, ReadingNotes notes)
    {
        var (label, subject, features) = AssignRoles(file, notes);
        string[] names = [.. features.Select(i => _attributes[i]).SelectMany(a => a.Values?.Keys.Select(value => $"{a.Name}={value}") ?? [a.Name])];
        List<float> values = [];
        List<string> labels = [], subjects = [];
        int unlabelled = 0;
        for (long cellsRead = 0; NextLine() is { } line;)
        {
            if ((cellsRead += Math.Max(names.Length, _attributes.Count)) > mostCells)
                throw _lines.Fault($"the table passes {mostCells} cells, which is the limit for a file of this size.");
            string[] cells = Values(line);
            if (cells[label] is "?" or "")
            {
                unlabelled++;
                continue;
            }

            if (_attributes[label].Values is not null)
                Position(_attributes[label], cells[label]);
            labels.Add(cells[label]);
            subjects.Add(subject < 0 ? "" : cells[subject]);
            foreach (int feature in features)
                AddCell(values, _attributes[feature], cells[feature]);
        }

        if (labels.Count == 0)
            throw new HarkenException($"{file} has no labelled rows after its @data line.");
        if (unlabelled > 0)
            notes.Warn($"{file}: {unlabelled} rows have no label and are left out.");
        return new FeatureTable(new Matrix([.. values], labels.Count, names.Length), new FeatureSchema(names), Targets.FromNames(labels, subjects));
    }

    private string[] Values(string line)
    {
        if (line[0] != '{')
        {
            string[] dense = [.. Items(line, indexed: false).Select(item => item.Value)];
            return dense.Length == _attributes.Count
                ? dense
                : throw _lines.Fault($"there are {dense.Length} values for {_attributes.Count} attributes. Mend or remove the line.");
        }

        // What a sparse row leaves out is zero, or a nominal attribute's first value.
        string[] cells = [.. _attributes.Select(a => a.Values?.GetAt(0).Key ?? "0")];
        foreach (var (index, value) in Items(line.AsSpan(1), indexed: true))
        {
            if (!int.TryParse(index, NumberStyles.None, CultureInfo.InvariantCulture, out int at) || at >= cells.Length)
                throw _lines.Fault($"a sparse value's position must be from 0 to {cells.Length - 1}. Mend or remove the line.");
            cells[at] = value;
        }

        return cells;
    }

    private void AddCell(List<float> values, Attribute attribute, string cell)
    {
        if (attribute.Values is not null)
        {
            int position = cell == "?" ? -1 : Position(attribute, cell);
            for (int v = 0; v < attribute.Values.Count; v++)
                values.Add(position < 0 ? float.NaN : v == position ? 1 : 0);
            return;
        }

        float number = float.NaN;
        if (cell is not ("?" or "") && !float.TryParse(cell.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out number))
            throw _lines.Fault($"{Cells.Quote(cell)} under '{attribute.Name}' is not a number. Write ? for a missing value.");
        values.Add(float.IsFinite(number) ? number : float.NaN);
    }

    private int Position(Attribute attribute, string cell) => attribute.Values!.TryGetValue(cell, out int position)
        ? position
        : throw _lines.Fault($"{Cells.Quote(cell)} is not among the values declared for '{attribute.Name}'. Add it to that @attribute line.");

    private sealed record Attribute(string Name, bool IsText, OrderedDictionary<string, int>? Values);
}
