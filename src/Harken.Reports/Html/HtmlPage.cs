namespace Harken.Reports.Html;

/// <summary>Renders a document as one page that needs no network and runs no script.</summary>
internal static class HtmlPage
{
    private const int MostRowsInFull = 40;

    public static void Save(Document document, string path) => AtomicFile.WriteText(path, output => Write(document, output));

    public static void Write(Document document, TextWriter output)
    {
        var html = new Markup(output);
        html.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{document.Title}</title>
            <style>

            """);
        using (var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!))
            output.Write(style.ReadToEnd());
        html.Write($"</style>\n</head>\n<body>\n<header><p class=\"brand\">Harken</p><h1>{document.Title}</h1><p>{document.Subtitle}</p></header>\n<main>\n");
        foreach (var block in document.Blocks)
        {
            Write(html, block);
            output.Write('\n');
        }

        html.Write($"</main>\n<footer>Made with Harken {typeof(HtmlPage).Assembly.GetName().Version!.ToString(3)}</footer>\n</body>\n</html>\n");
    }

    private static void Write(Markup html, Block block)
    {
        switch (block)
        {
            case Heading heading:
                html.Write($"<h2>{heading.Text}</h2>");
                break;
            case Paragraph paragraph:
                html.Write($"<p>{paragraph.Text}</p>");
                break;
            case Caution caution:
                html.Write($"<p class=\"caution\" role=\"note\">{caution.Text}</p>");
                break;
            case Headlines headlines:
                html.Write($"<dl class=\"headlines\">");
                foreach (var (name, value, detail) in headlines.Figures)
                    html.Write($"<div><dt>{name}</dt><dd class=\"value\">{value.Text}</dd><dd>{detail}</dd></div>");
                html.Write($"</dl>");
                break;
            case Facts facts:
                html.Write($"<dl class=\"facts\">");
                foreach (var (name, value) in facts.Items)
                {
                    html.Write($"<dt>{name}</dt><dd>");
                    html.WriteWrappable(value.Text);
                    html.Write($"</dd>");
                }

                html.Write($"</dl>");
                break;
            case Table table:
                Figure(html, table.Title, table.Caption, () => Write(html, table));
                break;
            case Chart chart:
                Figure(html, chart.Title, chart.Caption, () => Draw(html, chart));
                break;
        }
    }

    private static void Draw(Markup html, Chart chart)
    {
        switch (chart)
        {
            case BarChart bars:
                GridCharts.Draw(html, bars);
                break;
            case HeatMap map:
                GridCharts.Draw(html, map);
                break;
            case XYChart plot:
                Plots.Draw(html, plot);
                break;
            case TimelineChart timeline:
                Timelines.Draw(html, timeline);
                break;
        }
    }

    private static void Figure(Markup html, string title, string caption, Action content)
    {
        html.Write($"<figure>");
        if (title.Length > 0)
            html.Write($"<figcaption>{title}</figcaption>");
        content();
        if (caption.Length > 0)
            html.Write($"<p class=\"caption\">{caption}</p>");
        html.Write($"</figure>");
    }

    private static void Write(Markup html, Table table)
    {
        string[] kinds = [.. table.Columns.Select((_, c) => table.IsNumeric(c) ? "number" : "text")];
        html.Write($"<div class=\"scroll{(table.Rows.Count() > MostRowsInFull ? " long" : "")}\" tabindex=\"0\"><table class=\"data\"><thead><tr>");
        foreach (var (c, name) in table.Columns.Index())
            html.Write($"<th scope=\"col\" class=\"{kinds[c]}\">{name}</th>");
        html.Write($"</tr></thead><tbody>");
        foreach (var row in table.Rows)
        {
            html.Write($"\n<tr>");
            foreach (var (c, cell) in row.Index())
            {
                html.Write($"<td class=\"{kinds[c]}{(cell.Strong ? " strong" : "")}\">");
                html.WriteWrappable(cell.Text);
                html.Write($"</td>");
            }

            html.Write($"</tr>");
        }

        html.Write($"</tbody></table></div>");
    }
}
