namespace Harken.Reports.Html;

/// <summary>
/// Line and scatter plots. Everything is placed in percentages of the frame, so that a plot fills a phone or a desk
/// while its text keeps its size, which a plotting library's fixed canvas cannot do.
/// </summary>
internal static class Plots
{
    private const int LineBins = 1000;
    private const int MostDots = 4000;

    public static void Draw(Markup html, XYChart chart)
    {
        bool dots = chart is ScatterChart;
        var points = chart.Series.SelectMany(series => series.Points);
        var x = Axis.Around(points.Select(p => p.X), dots ? 0.04 : 0);
        var y = Axis.Around(points.Select(p => p.Y).Concat(chart.Guides), 0.06);
        var palette = new Palette(chart.Series.Select(series => series.Name));
        string names = Names.List(chart.Series.Select(series => series.Name));

        html.Write($"<p class=\"axis\">{chart.YTitle}</p><div class=\"plot{(dots ? " tall" : "")}\">");
        html.Write($"<svg role=\"img\" aria-label=\"{chart.YTitle} against {chart.XTitle}: {names}\">");
        DrawTicks(html, x, y);
        foreach (double guide in chart.Guides)
            html.Write($"<line class=\"guide\" x2=\"100%\" y1=\"{100 - y.Percent(guide)}%\" y2=\"{100 - y.Percent(guide)}%\"/>");
        foreach (var series in chart.Series)
            DrawPath(html, series.Name, dots ? Thin(series, MostDots / chart.Series.Count) : Envelope(series, x), x, y, palette[series.Name], dots);
        html.Write($"</svg></div><p class=\"axis below\">{chart.XTitle}</p>");
        if (chart.Series.Count > 1)
            palette.WriteLegend(html, chart.Series.Select(series => series.Name));
    }

    public static void DrawTicks(Markup html, Axis x, Axis? y)
    {
        foreach (var (value, text) in x.Ticks)
        {
            double at = x.Percent(value);
            html.Write($"<line class=\"grid\" x1=\"{at}%\" x2=\"{at}%\" y2=\"100%\"/>");
            html.Write($"<text x=\"{at}%\" y=\"100%\" dy=\"16\" text-anchor=\"middle\">{text}</text>");
        }

        foreach (var (value, text) in y?.Ticks ?? [])
        {
            double at = 100 - y!.Percent(value);
            html.Write($"<line class=\"grid\" x2=\"100%\" y1=\"{at}%\" y2=\"{at}%\"/><text x=\"-8\" y=\"{at}%\" dy=\"4\" text-anchor=\"end\">{text}</text>");
        }
    }

    public static void DrawPath(Markup html, string name, IEnumerable<(double X, double Y)> points, Axis x, Axis y, string colour, bool dots = false)
    {
        html.Write($"\n<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\"><path class=\"{(dots ? "dots" : "line")}\" stroke=\"{colour}\" d=\"");
        bool joined = false;
        foreach (var point in points)
        {
            bool finite = double.IsFinite(point.X) && double.IsFinite(point.Y);
            if (finite)
                html.Write($"{(joined ? "L" : "M")}{x.Percent(point.X)} {100 - y.Percent(point.Y)}{(joined ? "" : "h0")}");
            joined = finite && !dots;
        }

        html.Write($"\"><title>{name}</title></path></svg>");
    }

    /// <summary>The lowest and highest point in each narrow column of the plot, in their order, and the breaks between them.</summary>
    public static IEnumerable<(double X, double Y)> Envelope(Series series, Axis x)
    {
        var points = series.Points;
        int Bin(int i) => (int)(x.Percent(points[i].X) * LineBins / 100);
        for (int first = 0, next; first < points.Count; first = next)
        {
            int low = first, high = first;
            for (next = first + 1; next < points.Count && Bin(next) == Bin(first) && double.IsNaN(points[next].Y) == double.IsNaN(points[first].Y); next++)
                (low, high) = (points[next].Y < points[low].Y ? next : low, points[next].Y > points[high].Y ? next : high);
            yield return points[Math.Min(low, high)];
            if (low != high)
                yield return points[Math.Max(low, high)];
        }
    }

    private static IEnumerable<(double X, double Y)> Thin(Series series, int most) =>
        series.Points.Where((_, i) => i % (1 + (series.Points.Count / Math.Max(1, most))) == 0);
}
