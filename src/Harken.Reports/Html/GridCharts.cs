namespace Harken.Reports.Html;

/// <summary>Bars and heat maps. Both are tables underneath, so a screen reader reads their values and long names wrap.</summary>
internal static class GridCharts
{
    private const int MostBarsInAColumn = 14;
    private const int MostColumnsWithNumbers = 26;

    public static void Draw(Markup html, BarChart chart)
    {
        double full = chart.Maximum ?? chart.Bars.Select(bar => Math.Max((bar.Value.Value ?? 0) + bar.Spread, bar.Reference ?? 0))
            .Where(double.IsFinite).DefaultIfEmpty().Max();
        double Share(double value) => full > 0 && double.IsFinite(value) ? Math.Clamp(100 * value / full, 0, 100) : 0;

        bool twoColumns = chart.Bars.Count > MostBarsInAColumn && chart.Bars.All(bar => bar.Name.Length <= 16);
        html.Write($"<div class=\"columns\">");
        foreach (var column in chart.Bars.Chunk(Math.Max(1, twoColumns ? (chart.Bars.Count + 1) / 2 : chart.Bars.Count)))
        {
            html.Write($"<table class=\"bars\">");
            foreach (var bar in column)
            {
                double value = bar.Value.Value ?? 0;
                html.Write($"\n<tr><th scope=\"row\">");
                html.WriteWrappable(bar.Name);
                html.Write($"</th><td><svg aria-hidden=\"true\"><rect class=\"track\" width=\"100%\" height=\"100%\" rx=\"3\"/>");
                html.Write($"<rect class=\"bar\" width=\"{Share(value)}%\" height=\"100%\" rx=\"3\"/>");
                if (bar.Spread > 0)
                {
                    double low = Share(value - bar.Spread), high = Share(value + bar.Spread);
                    html.Write($"<line class=\"whisker\" x1=\"{low}%\" x2=\"{high}%\" y1=\"50%\" y2=\"50%\"/>");
                    foreach (double end in (double[])[low, high])
                        html.Write($"<line class=\"whisker\" x1=\"{end}%\" x2=\"{end}%\" y1=\"25%\" y2=\"75%\"/>");
                }

                if (bar.Reference is { } mark)
                    html.Write($"<line class=\"reference\" x1=\"{Share(mark)}%\" x2=\"{Share(mark)}%\" y1=\"-15%\" y2=\"115%\"/>");
                html.Write($"</svg></td><td class=\"number\">{bar.Value.Text}</td></tr>");
            }

            html.Write($"</table>");
        }

        html.Write($"</div>");
    }

    public static void Draw(Markup html, HeatMap map)
    {
        bool dense = map.Columns.Count > MostColumnsWithNumbers;
        bool upright = map.Columns.Count > 8 || map.Columns.Any(name => name.Length > 11);
        html.Write($"<div class=\"scroll\" tabindex=\"0\"><table class=\"heat{(dense ? " dense" : "")}{(upright ? " upright" : "")}\"><thead>");
        html.Write($"<tr><td></td><td class=\"axis\" colspan=\"{map.Columns.Count}\">{map.ColumnTitle}</td></tr>");
        html.Write($"<tr><td class=\"axis corner\">{map.RowTitle}</td>");
        foreach (string name in map.Columns)
            html.Write($"<th scope=\"col\"><span>{name}</span></th>");
        html.Write($"</tr></thead><tbody>");
        foreach (var (r, name) in map.Rows.Index())
        {
            Cell[] cells = [.. map.Columns.Select((_, c) => map.At(r, c))];
            double full = map.Maximum ?? cells.Sum(cell => cell.Value > 0 ? cell.Value.Value : 0);
            html.Write($"\n<tr><th scope=\"row\">{name}</th>");
            foreach (var (c, cell) in cells.Index())
            {
                if (!(cell.Value > 0))
                {
                    html.Write($"<td>{(cell.Value == 0 ? "" : cell.Text)}</td>");
                    continue;
                }

                // The root makes a few per cent of mistakes visible beside a full diagonal.
                double depth = 0.08 + (0.92 * Math.Sqrt(Math.Min(1, cell.Value.Value / full)));
                string kind = (map.MarksMistakes && map.Columns[c] != name ? "miss" : "hit") + (depth > 0.72 ? " deep" : "");
                html.Write($"<td class=\"{kind}\" style=\"--depth:{depth}\" title=\"{name} → {map.Columns[c]}: {cell.Text}\">{cell.Text}</td>");
            }

            html.Write($"</tr>");
        }

        html.Write($"</tbody></table></div>");
    }
}
