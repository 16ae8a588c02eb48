using System.Globalization;
using System.Text;
using Harken.Reports;

namespace Harken.Cli.Output;

/// <summary>Renders a document as text in aligned columns, without box lines, so that it also reads well in a file or through grep.</summary>
internal sealed class TextPage(Terminal terminal)
{
    private const string Bold = "1", Dim = "2", Yellow = "33";
    private const int Gap = 2, NarrowestWrap = 24, BarLength = 30, WidestText = 110;

    private bool _started;

    public static void Write(Document document, Terminal terminal)
    {
        var page = new TextPage(terminal);
        page.Title(document.Title);
        page.Wrapped(document.Subtitle, Dim);
        foreach (var block in document.Blocks.Where(block => !block.PageOnly))
            page.Write(block);
    }

    public void Title(string text)
    {
        Space();
        Wrapped(text, Bold);
    }

    public void Paragraph(string text, string? style = null)
    {
        Space();
        Wrapped(text, style);
    }

    public void Line(string text) => terminal.Out.WriteLine(text.TrimEnd());

    /// <summary>Writes rows in columns. If they are too wide, the widest text wraps; names and numbers are never cut.</summary>
    public void Grid(IReadOnlyList<string>? header, IEnumerable<Cell[]> body, bool[] numeric)
    {
        Cell[][] rows = [.. body.Select(row => row.Select(cell => cell with { Text = Terminal.Harmless(cell.Text ?? "") }).ToArray())];
        Cell[][] all = header is null ? rows : [[.. header.Select(name => new Cell(Terminal.Harmless(name)))], .. rows];
        int[] widths = [.. numeric.Select((_, c) => all.Select(row => Width(row[c].Text)).DefaultIfEmpty().Max())];
        foreach (int c in Enumerable.Range(0, widths.Length).Where(c => !numeric[c]).OrderByDescending(c => widths[c]).ToArray())
        {
            int excess = widths.Sum() + (Gap * widths.Length) + 1 - terminal.Width;
            if (excess <= 0 || widths[c] <= NarrowestWrap)
                continue;

            // A word too long for the last column may overhang it; in any other it would push its neighbours out of line.
            int room = Math.Max(NarrowestWrap, widths[c] - excess);
            widths[c] = c == widths.Length - 1 ? room : all.SelectMany(row => Wrap(row[c].Text, room)).Max(Width);
        }

        foreach (var (r, row) in all.Index())
        {
            bool isHeader = header is not null && r == 0;
            Row(row, widths, numeric, isHeader ? Dim : null);
            if (isHeader)
                Row([.. widths.Select(width => new Cell(new string('─', width)))], widths, numeric, Dim);
        }
    }

    /// <summary>The columns that text takes: none for a combining mark, two for East Asian scripts and emoji.</summary>
    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(rune =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0
        : rune.Value is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF) or (>= 0xFF01 and <= 0xFF60) or >= 0x1F300 ? 2 : 1);

    private static List<string> Wrap(string text, int width)
    {
        if (Width(text) <= width)
            return [text];
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            // A recipe's branches may also part.
            foreach (var (i, part) in word.Split('|').Index())
            {
                string piece = i == 0 ? part : "|" + part, joint = i == 0 ? " " : "";
                if (lines.Count > 0 && Width(lines[^1]) + joint.Length + Width(piece) <= width)
                    lines[^1] += joint + piece;
                else
                    lines.Add(piece);
            }
        }

        return lines;
    }

    private void Write(Block? block)
    {
        switch (block)
        {
            case Heading heading:
                Title(heading.Text);
                Line(Styled(new string('═', Math.Min(terminal.Width - 1, Width(heading.Text))), Dim));
                break;
            case Paragraph paragraph:
                Paragraph(paragraph.Text);
                break;
            case Caution caution:
                Paragraph(caution.Text, Yellow);
                break;
            case Headlines headlines:
                Space();
                Grid(null, headlines.Figures.Select(figure => new[] { figure.Name, figure.Value with { Strong = true }, figure.Detail }), [false, true, false]);
                break;
            case Facts facts:
                Space();
                Grid(null, facts.Items.Select(item => new[] { item.Name, item.Value }), [false, false]);
                break;
            case Table table:
                Title(table.Title);
                Grid(table.Columns, table.Rows, [.. table.Columns.Select((_, c) => table.IsNumeric(c))]);
                Wrapped(table.Caption, Dim, indent: Gap);
                break;
            case BarChart chart:
                double full = chart.Maximum ?? chart.Bars.Select(bar => bar.Value.Value ?? 0).DefaultIfEmpty().Max();
                string Blocks(Bar bar) => new('▇', Math.Clamp((int)Math.Round(BarLength * (bar.Value.Value ?? 0) / full), 0, BarLength));
                Title(chart.Title);
                Grid(null, chart.Bars.Select(bar => new[] { bar.Name, bar.Value, Blocks(bar) }), [false, true, false]);
                break;
            case Chart chart:
                Write(chart.AsTable());
                break;
        }
    }

    private void Row(Cell[] row, int[] widths, bool[] numeric, string? style)
    {
        List<string>[] cells = [.. row.Select((cell, c) => Wrap(cell.Text, widths[c]))];
        for (int line = 0; line < cells.Max(cell => cell.Count); line++)
        {
            var text = new StringBuilder();
            for (int c = 0; c < row.Length; c++)
            {
                string part = cells[c].ElementAtOrDefault(line) ?? "";
                int padding = Math.Max(0, widths[c] - Width(part));
                text.Append(' ', Gap + (numeric[c] ? padding : 0)).Append(Styled(part, row[c].Strong ? Bold : style)).Append(' ', numeric[c] ? 0 : padding);
            }

            Line(text.ToString());
        }
    }

    private void Wrapped(string text, string? style, int indent = 0)
    {
        foreach (string line in text.Length == 0 ? [] : Wrap(Terminal.Harmless(text), Math.Min(terminal.Width - 1, WidestText) - indent))
            Line(new string(' ', indent) + Styled(line, style));
    }

    private void Space()
    {
        if (_started)
            Line("");
        _started = true;
    }

    private string Styled(string text, string? style) => terminal.Colour && style is not null && text.Length > 0 ? $"\e[{style}m{text}\e[0m" : text;
}
