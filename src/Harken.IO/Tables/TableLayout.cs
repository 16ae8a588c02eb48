namespace Harken.IO.Tables;

/// <summary>
/// Finds a table's separator, header, units and decimal marks. The last lines of the head show what a row of data looks like;
/// the header is then sought above the first row that looks so.
/// </summary>
internal static class TableLayout
{
    private const int TailLines = 12;

    public static Table Find(TableFile file, TableHead head, ReadOptions options)
    {
        var (separator, width, kinds) = ChooseSeparator(file, head);
        List<Row> above = [];
        Row? firstData = null;
        using (var rows = new RowReader(head.Open(whole: false), separator, file.Name))
        {
            while (firstData is null && rows.Next())
            {
                var row = new Row(rows);
                if (row.IsData(kinds))
                    firstData = row;
                else
                    above.Add(row);
            }
        }

        var header = ChooseHeader(above, width, kinds, separator);
        var units = header is null ? null : above.SkipWhile(row => row != header).Skip(1).Take(2).FirstOrDefault(row => row.IsUnits);
        string[]? names = header is null || header.IsNumbering ? null : Names(header, units, width, separator);

        // Without a header, a damaged first row is still data, to be counted when it is skipped.
        if (header is null && firstData is not null && above is [.., var last] && last.IsMostlyData(firstData))
            firstData = last;
        long firstLine = header is not null ? (units ?? header).Line + 1 : (firstData ?? above.FirstOrDefault())?.Line ?? 1;
        Array.Resize(ref kinds, names?.Length ?? width);
        return new Table(file, head, separator, options)
        {
            Preamble = [.. head.Lines.TakeWhile(line => line.Number < (header?.Line ?? firstLine)).Select(line => TextEncodings.Decode(head.Span[line.Start..line.End]).Trim('\0', ' '))],
            Header = names ?? (file.Header?.Count == width ? file.Header : null),
            Kinds = kinds,
            Marks = FindMarks(file, head, separator, firstLine, kinds.Length),
            FirstLine = firstLine,
        };
    }

    /// <summary>The separator that gives the last lines the most even number of cells, and the most cells that are numbers.</summary>
    private static (byte Separator, int Width, CellKind[] Kinds) ChooseSeparator(TableFile file, TableHead head)
    {
        (byte, int, CellKind[]) best = default;
        double bestScore = double.MinValue;
        foreach (byte separator in file.Origin is null ? "\t;|, "u8 : ","u8)
        {
            if (separator != ',' && !head.Span.Contains(separator))
                continue;
            List<Row> tail = [];
            using (var rows = new RowReader(head.OpenTail(TailLines), separator, file.Name))
            {
                while (rows.Next())
                    tail.Add(new Row(rows, withText: false));
            }

            if (tail.Exists(row => !row.IsComment))
                tail.RemoveAll(row => row.IsComment);
            Row[] usual = [.. tail.GroupBy(row => row.Kinds.Length).OrderBy(group => group.Count()).ThenBy(group => group.Key).LastOrDefault() ?? Enumerable.Empty<Row>()];
            int width = usual.Select(row => row.Filled).DefaultIfEmpty(1).Max();
            CellKind[] kinds = [.. Enumerable.Range(0, width).Select(column => MostlyHeld(usual, column))];
            double score = (usual.Length / (tail.Count + 1e-9)) + (kinds.Count(kind => kind is CellKind.Number or CellKind.Date) / (kinds.Count(kind => kind != CellKind.Empty) + 1e-9))
                - (width == 1 ? 2 : separator == ' ' ? 0.3 : 0);

            // Decimal commas split by the comma give many numbers too, but leave the true separator inside cells.
            if (score > bestScore + (separator == ',' && bestScore > 0.7 && head.Span[head.Lines[^1].Start..].Contains(best.Item1) && usual.Any(row => row.Holds(best.Item1)) ? 1 : 1e-3))
                (best, bestScore) = ((separator, width, kinds), score);
        }

        return best;
    }

    private static CellKind MostlyHeld(Row[] rows, int column)
    {
        int numbers = 0, dates = 0, texts = 0;
        foreach (var row in rows)
        {
            var kind = row.Kinds[column];
            (numbers, dates) = (numbers + (kind == CellKind.Number ? 1 : 0), dates + (kind == CellKind.Date ? 1 : 0));

            // In a short file the header is among these rows.
            texts += kind == CellKind.Text && (row.Kinds.Contains(CellKind.Number) || row.Kinds.Contains(CellKind.Date) || row == rows[^1]) ? 1 : 0;
        }

        return texts > numbers + dates ? CellKind.Text : dates > numbers ? CellKind.Date : numbers > 0 ? CellKind.Number : CellKind.Empty;
    }

    /// <summary>Of the rows as wide as the data, the one with most names that are known; of equals, the nearest to the data.</summary>
    private static Row? ChooseHeader(List<Row> above, int width, CellKind[] kinds, byte separator)
    {
        bool anyNumbers = kinds.Any(kind => kind is CellKind.Number or CellKind.Date);
        List<Row> candidates = [.. (anyNumbers ? above : above.Take(20)).Where(row => row.IsNumbering || row.CanName(width, separator))];
        if (candidates.Exists(row => !row.IsUnits))
            candidates.RemoveAll(row => row.IsUnits);
        if (anyNumbers)
            candidates.Reverse();
        var header = candidates.Count <= 1 ? candidates.FirstOrDefault() : candidates.Take(20).MaxBy(row => row.KnownNames);

        // A remark such as "Sample rate,50" or "# Logged on Monday" is no header.
        return header is not null && (header.IsComment || header.Filled < width - 1 || (separator == ' ' && header.Filled != width)) && header.KnownNames < 2 ? null : header;
    }

    private static string[] Names(Row header, Row? units, int width, byte separator)
    {
        List<string> names = [.. header.Texts.Take(header.Filled)];
        if (header.IsComment && (names[0] = names[0].TrimStart('#', '%', '@', '/', ' ')).Length == 0 && separator == ' ')
            names.RemoveAt(0);

        // Spaces also split a name from its unit.
        for (int i = names.Count - 1; separator == ' ' && i > 0; i--)
        {
            if (names[i] is ['(' or '[', ..])
            {
                names[i - 1] += " " + names[i];
                names.RemoveAt(i);
            }
        }

        for (int i = 0; i < Math.Min(names.Count, units?.Filled ?? 0); i++)
            names[i] += units!.Texts[i] is { Length: > 0 } unit ? unit is ['(' or '[', ..] ? " " + unit : $" ({unit})" : "";

        // pandas leaves its index unnamed, and a spreadsheet may have a margin of remarks.
        return [.. names.Select(Cells.Name), .. Enumerable.Repeat("", Math.Clamp(Math.Min(width, header.Kinds.Length) - names.Count, 0, width))];
    }

    private static byte[] FindMarks(TableFile file, TableHead head, byte separator, long firstLine, int width)
    {
        byte[] marks = new byte[width];
        Array.Fill(marks, (byte)'.');
        if (!head.Span.Contains(separator == ',' ? (byte)'"' : (byte)','))
            return marks;

        int[] commas = new int[width];
        bool anyPoint = false, anyComma = false;
        using var rows = new RowReader(head.Open(whole: false), separator, file.Name, firstLine);
        while (rows.Next())
        {
            for (int c = 0; c < Math.Min(width, rows.Count); c++)
            {
                byte mark = Cells.MarkOf(rows[c]);
                commas[c] += mark == ',' ? 1 : mark == '.' ? -1 : 0;
                anyPoint |= mark == '.';
                anyComma |= rows[c].Contains((byte)',') && Cells.KindOf(rows[c]) == CellKind.Number;
            }
        }

        // A column that does not show its mark follows the others.
        bool usual = commas.Sum() > 0 || (anyComma && !anyPoint);
        return [.. commas.Select(votes => votes > 0 || (votes == 0 && usual) ? (byte)',' : (byte)'.')];
    }

    private sealed class Row
    {
        private readonly byte[] _inner = [];

        public Row(RowReader rows, bool withText = true)
        {
            (Line, Filled, IsComment, Texts) = (rows.Line, rows.Filled, rows.IsComment, withText ? rows.Texts() : []);
            Kinds = new CellKind[rows.Count];
            for (int c = 0; c < Kinds.Length; c++)
            {
                if ((Kinds[c] = Cells.KindOf(rows[c])) == CellKind.Text && _inner.Length == 0 && rows[c].ContainsAny("\t;|"u8))
                    _inner = rows[c].ToArray();
            }
        }

        public long Line { get; }

        public int Filled { get; }

        public bool IsComment { get; }

        public string[] Texts { get; }

        public CellKind[] Kinds { get; }

        /// <summary>Whether it numbers the columns from 0, as pandas does for a table with no names.</summary>
        public bool IsNumbering => Filled >= 3 && Line == 1 && Texts.Take(Filled).SkipWhile(text => text.Length == 0).Select((text, i) => text == $"{i}").All(same => same);

        public bool IsUnits => Texts.Count(text => Unit.Parse(text) is not null) is > 0 and int units
            && 3 * units >= Texts.Count(text => text.Length > 0) && !Kinds.Contains(CellKind.Number) && KnownNames <= Texts.Count(text => Unit.Parse(text) is not null) + 1
            && !Texts.Any(text => ColumnName.Parse(text).Role == ColumnRole.Axis);

        public int KnownNames => Texts.Take(64).Count(text => text.Length > 0 && ColumnName.Parse(text.TrimStart('#', '%', '/', ' ')).Role is not (ColumnRole.Other or ColumnRole.Skip));

        public bool Holds(byte separator) => _inner.Contains(separator);

        public bool CanName(int width, byte separator)
        {
            int texts = Kinds.Count(kind => kind == CellKind.Text), named = Texts.Count(text => text.Length > 0);
            return (2 * named > width || (separator == ',' && named >= 3 && KnownNames >= 2)) && (2 * texts > named || (texts > 0 && KnownNames > 0 && CountsUp()));
        }

        public bool IsMostlyData(Row data) => !IsComment && Filled == data.Filled && 2 * Kinds.Count(kind => kind is CellKind.Number or CellKind.Date) > Filled;

        public bool IsData(CellKind[] usual)
        {
            int fitting = 0, wanted = 0;
            for (int c = 0; c < usual.Length; c++)
            {
                if (usual[c] is not (CellKind.Number or CellKind.Date))
                    continue;
                var kind = c < Kinds.Length ? Kinds[c] : CellKind.Empty;
                if (kind == CellKind.Text)
                    return false;
                (wanted, fitting) = (wanted + 1, fitting + (kind == CellKind.Empty ? 0 : 1));
            }

            return wanted > 0 && fitting >= Math.Min(2, wanted) && 2 * Kinds.Length > usual.Length && !IsComment && !IsNumbering
                && !(Kinds.Contains(CellKind.Text) && CountsUp() && KnownNames > 0);
        }

        /// <summary>Whether its numbers are 0, 1, 2 and so on, as the names of unnamed features are.</summary>
        private bool CountsUp() => Texts.Where((_, c) => Kinds[c] == CellKind.Number).ToArray() is { Length: >= 3 } numbers && numbers.Select((text, i) => text == $"{i}").All(same => same);
    }
}
