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
        List<HeadRow> above = [];
        HeadRow? firstData = null;
        using (var rows = new RowReader(head.Open(whole: false), separator, file.Name))
        {
            while (firstData is null && rows.Next())
            {
                var row = new HeadRow(rows);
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
            Preamble = [.. head.Lines.TakeWhile(line => line.Number < (header?.Line ?? firstLine))
                .Select(line => TextEncodings.Decode(head.Span[line.Start..line.End]).Trim('\0', ' '))],
            Header = names ?? (file.Header?.Count == width ? file.Header : null),
            Kinds = kinds,
            Marks = FindMarks(file, head, separator, firstLine, kinds.Length),
            FirstLine = firstLine,
        };
    }

    /// <summary>The separator that gives the last lines the most even number of cells, and the most cells that are numbers.</summary>
    private static (byte Separator, int Width, CellKind[] Kinds) ChooseSeparator(TableFile file, TableHead head)
    {
        (byte Separator, int Width, CellKind[] Kinds) best = default;
        double bestScore = double.MinValue;
        foreach (byte separator in file.Origin is null ? "\t;|, "u8 : ","u8)
        {
            if (separator != ',' && !head.Span.Contains(separator))
                continue;
            List<HeadRow> tail = [];
            using (var rows = new RowReader(head.OpenTail(TailLines), separator, file.Name))
            {
                while (rows.Next())
                    tail.Add(new HeadRow(rows, withText: false));
            }

            if (tail.Exists(row => !row.IsComment))
                tail.RemoveAll(row => row.IsComment);
            HeadRow[] usual = [.. tail.GroupBy(row => row.Kinds.Length).OrderBy(group => group.Count())
                .ThenBy(group => group.Key).LastOrDefault() ?? Enumerable.Empty<HeadRow>()];
            int width = usual.Select(row => row.Filled).DefaultIfEmpty(1).Max();
            CellKind[] kinds = [.. Enumerable.Range(0, width).Select(column => MostlyHeld(usual, column))];
            double evenness = usual.Length / (tail.Count + 1e-9);
            double numeric = kinds.Count(kind => kind is CellKind.Number or CellKind.Date) / (kinds.Count(kind => kind != CellKind.Empty) + 1e-9);
            double score = evenness + numeric - (width == 1 ? 2 : separator == ' ' ? 0.3 : 0);

            // Decimal commas split by the comma give many numbers too, but leave the true separator inside cells. A separator that
            // frees no number is just part of some text.
            bool splitsDecimals = separator == ',' && bestScore > 0.7 && best.Kinds.Contains(CellKind.Number)
                && head.Span[head.Lines[^1].Start..].Contains(best.Separator) && usual.Any(row => row.Holds(best.Separator));
            if (score > bestScore + (splitsDecimals ? 1 : 1e-3))
                (best, bestScore) = ((separator, width, kinds), score);
        }

        return best;
    }

    private static CellKind MostlyHeld(HeadRow[] rows, int column)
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
    private static HeadRow? ChooseHeader(List<HeadRow> above, int width, CellKind[] kinds, byte separator)
    {
        bool anyNumbers = kinds.Any(kind => kind is CellKind.Number or CellKind.Date);
        List<HeadRow> candidates = [.. (anyNumbers ? above : above.Take(20)).Where(row => row.IsNumbering || row.CanName(width, separator))];
        if (candidates.Exists(row => !row.IsUnits))
            candidates.RemoveAll(row => row.IsUnits);
        if (anyNumbers)
            candidates.Reverse();
        var header = candidates.Count <= 1 ? candidates.FirstOrDefault() : candidates.Take(20).MaxBy(row => row.KnownNames);

        // A remark such as "Sample rate,50" or "# Logged on Monday" is no header.
        bool isOdd = header is not null && (header.IsComment || header.Filled < width - 1 || (separator == ' ' && header.Filled != width));
        return isOdd && header!.KnownNames < 2 ? null : header;
    }

    private static string[] Names(HeadRow header, HeadRow? units, int width, byte separator)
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
}
