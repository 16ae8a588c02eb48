using Harken.Signals;

namespace Harken.IO.Tables;

/// <summary>A table whose layout has been found from its first lines. Its rows can be read any number of times.</summary>
internal sealed record Table(TableFile File, TableHead Head, byte Separator, ReadOptions Options)
{
    private string[]? _keys;

    public string Name => File.Name;

    /// <summary>The lines above the header, or above the data if there is none.</summary>
    public required IReadOnlyList<string> Preamble { get; init; }

    /// <summary>The columns' names, each with its unit if a row of units follows; null if there is no header.</summary>
    public required IReadOnlyList<string>? Header { get; init; }

    /// <summary>What each column mostly holds.</summary>
    public required IReadOnlyList<CellKind> Kinds { get; init; }

    /// <summary>Each column's decimal mark.</summary>
    public required byte[] Marks { get; init; }

    /// <summary>The line at which the data start.</summary>
    public required long FirstLine { get; init; }

    public int Width => Kinds.Count;

    /// <summary>Null if the file holds nothing but white space.</summary>
    public static Table? TryOpen(TableFile file, ReadOptions options) => TableHead.Read(file, options.Encoding) is { Lines.Count: > 0 } head
        ? TableLayout.Find(file, head, options)
        : null;

    public static Table Open(TableFile file, ReadOptions options) => TryOpen(file, options) ?? throw new HarkenException($"{file.Name} is empty.");

    public RowReader Rows() => new(Head.IsWhole ? Head.Open(whole: true) : TextEncodings.OpenUtf8(File.Open(), Options.Encoding), Separator, Name, FirstLine);

    /// <summary>The first few hundred rows, from memory.</summary>
    public RowReader FirstRows() => new(Head.Open(whole: false), Separator, Name, FirstLine);

    /// <summary>The cells of the first rows, padded to the table's width.</summary>
    public List<string[]> Peek(int count)
    {
        List<string[]> first = [];
        using var rows = FirstRows();
        while (first.Count < count && rows.Next())
            first.Add([.. Enumerable.Range(0, Width).Select(rows.Text)]);
        return first;
    }

    /// <summary>The first column whose name has these letters and digits; -1 if there is none.</summary>
    public int IndexOf(string key) => Array.IndexOf(_keys ??= [.. (Header ?? []).Select(ColumnWords.Key)], key);

    public double Number(string cell, int column) => Cells.TryNumber(System.Text.Encoding.UTF8.GetBytes(cell), Marks[column], out double value) ? value : double.NaN;

    /// <summary>Whether a row among the data is a comment, a rule of dashes, or the header again where files were joined.</summary>
    public bool IsAside(RowReader rows) => (rows.IsComment && (Kinds[0] != CellKind.Text || rows.Count < Width))
        || Enumerable.Range(0, rows.Count).All(c => !rows[c].ContainsAnyExcept("-= "u8))
        || (Header is not null && rows.Filled >= Width - 1
            && Enumerable.Range(0, Width).All(c => Header[c].StartsWith(rows.Text(c), StringComparison.Ordinal) && Cells.KindOf(rows[c]) != CellKind.Number));

    /// <summary>A label or a name, with a note if its code page had to be assumed.</summary>
    public static string NameAt(RowReader rows, int column, ReadingNotes notes)
    {
        string name = Cells.Name(rows.Text(column));
        if (!System.Text.Unicode.Utf8.IsValid(rows[column]))
            notes.Assume("Text that is not UTF-8 is read as Windows-1252. If names look wrong, give --encoding.");
        return name;
    }

    /// <summary>The columns' names after <c>--columns</c>.</summary>
    public IReadOnlyList<string> Renamed(IReadOnlyList<string> names)
    {
        if (Options.Columns is not { Count: > 0 } given)
            return names;
        if (!given.Any(item => item.Contains('=')))
        {
            return given.Count == Width ? given : throw new HarkenException(
                $"--columns gives {given.Count} names, but {Name} has {Width} columns. Name each in order, with - for one to skip, or rename some as in ch1=acc_x.");
        }

        string[] renamed = [.. names];
        foreach (string item in given)
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [var old, var name])
                throw new UsageException($"--columns: {Cells.Quote(item)} is not a renaming such as ch1=acc_x. Either rename some columns, or name all in order.");
            int column = Header?.ToList()
                .FindIndex(text => ColumnWords.Key(text) == ColumnWords.Key(old) || ColumnName.Parse(text).Key == ColumnWords.Key(old)) ?? -1;
            if (column < 0 && int.TryParse(old, out int number) && number >= 1 && number <= Width)
                column = number - 1;
            if (column < 0)
            {
                throw new HarkenException(
                    $"--columns: {Name} has no column {Cells.Quote(old)}. It has {Names.List(Header?.Select(Cells.Quote) ?? [$"1 to {Width}"])}.");
            }

            bool keepsUnit = Header is not null && name != "-" && ColumnName.Parse(name).Unit is null;
            renamed[column] = keepsUnit && ColumnName.Parse(Header![column]).Unit is { } unit ? $"{name} ({unit.Name})" : name;
        }

        return renamed;
    }
}
