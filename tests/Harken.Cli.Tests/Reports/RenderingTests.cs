using System.Xml.Linq;
using Harken.Cli.Output;
using Harken.Reports;
using Harken.Reports.Html;

namespace Harken.Cli.Tests.Reports;

public sealed class RenderingTests
{
    private const string Awkward = "<b>\"walk\" & 'run'</b>\e[2J";

    [Fact]
    public void Users_text_stays_text_in_every_kind_of_block()
    {
        var body = Body(Everything(Awkward.Replace("\e", "")));
        Assert.Empty(body.Descendants("b"));
        Assert.All(body.Element("main")!.Elements(), block => Assert.Contains("<b>\"walk\" & 'run'</b>", block.Value));
        Assert.DoesNotContain('\e', Text(Everything(Awkward)));
    }

    [Fact]
    public void A_page_refers_to_nothing_outside_itself() => Assert.DoesNotMatch("<script|src=|href=|url\\(|@import", Html(Everything("walk")));

    [Fact]
    public void Empty_flat_and_missing_data_give_no_broken_coordinates()
    {
        var document = new Document("").Add(
            new BarChart("", []),
            new BarChart("", [new("a", 0), new("b", Cell.Missing, double.NaN)]),
            new HeatMap("", ["a"], ["a"], (_, _) => 0),
            new LineChart("", "", "", []),
            new LineChart("", "", "", [new("flat", [(1, 5), (2, double.NaN), (3, 5)])]),
            new ScatterChart("", "", "", [new("one", [(0, 0)])]),
            new TimelineChart("", 0, 0, [new("empty", [])]) { Signal = new("none", []) });
        Assert.DoesNotMatch("NaN|Infinity|∞", Body(document).ToString());
        Assert.Contains("–", Text(document));
    }

    [Fact]
    public void A_long_line_is_thinned_but_keeps_its_peak()
    {
        var series = new Series("signal", [.. Enumerable.Range(0, 200_000).Select(i => ((double)i, i == 123_457 ? 9 : Math.Sin(i)))]);
        var kept = Plots.Envelope(series, Axis.Around([0, 200_000], 0)).ToArray();
        Assert.InRange(kept.Length, 1000, 2002);
        Assert.Contains((123_457, 9), kept);
    }

    [Fact]
    public void A_crowded_lane_shows_the_label_that_fills_each_column()
    {
        var lane = new Lane("day", [.. Enumerable.Range(0, 15_000).Select(i => ((double)i, i + 1.0, i % 10 == 0 ? "rare" : i < 7500 ? "early" : "late"))]);
        var spans = Body(new Document("").Add(new TimelineChart("", 0, 15_000, [lane]))).Descendants("rect");
        Assert.Equal(["early, 0:00:00 to 2:05:00", "late, 2:05:00 to 4:10:00"], spans.Select(span => span.Value));
    }

    [Theory]
    [InlineData(0, 1, "0.0 0.2 0.4 0.6 0.8 1.0")]
    [InlineData(-13, 27, "-10 0 10 20")]
    [InlineData(1000, 9000, "2,000 4,000 6,000 8,000")]
    public void Ticks_are_round(double low, double high, string expected) =>
        Assert.Equal(expected, string.Join(' ', Axis.Around([low, high], 0).Ticks.Select(tick => tick.Text)));

    [Fact]
    public void A_terminal_table_aligns_numbers_and_wide_scripts_and_leaves_out_page_detail()
    {
        var document = new Document("Title")
            .Add(new Table("Scores", ["Label", "F1"], [["歩く", Cell.Percent(1)], ["sitting", Cell.Percent(0.0534)]]))
            .AddToPage(new Paragraph("Detail"));
        Assert.Equal("Title\n\nScores\n  Label        F1\n  ───────  ──────\n  歩く     100.0%\n  sitting    5.3%\n", Text(document));
    }

    [Fact]
    public void Json_holds_unrounded_fractions_and_null_for_what_is_missing()
    {
        var json = Json.Of(new Document("").Add(new Table("T", ["a", "b", "c"], [["x", Cell.Percent(0.12345), Cell.Percent(double.NaN)]])));
        Assert.Equal("""[["x",0.12345,null]]""", json["blocks"]![0]!["rows"]!.ToJsonString());
    }

    [Theory]
    [InlineData(0.0000123, "12 µs")]
    [InlineData(0.25, "250 ms")]
    [InlineData(1.26, "1.3 s")]
    [InlineData(150, "2.5 min")]
    [InlineData(double.NaN, "–")]
    public void Durations_take_the_unit_that_suits_them(double seconds, string expected) => Assert.Equal(expected, Cell.Duration(seconds).Text);

    private static Document Everything(string name) => new Document(name, name).Add(
        new Heading(name),
        new Paragraph(name),
        new Caution(name),
        new Headlines(new Headline(name, Cell.Percent(0.5), name)),
        new Facts((name, name)),
        new Table(name, [name], [[name]]) { Caption = name },
        new BarChart("Bars", [new(name, 3, 1) { Reference = 2 }]),
        new HeatMap("Map", [name], [name, "other"], (_, c) => c + 1) { MarksMistakes = true },
        new LineChart("Line", "x", "y", [new(name, [(0, 1), (1, 2)])]),
        new ScatterChart("Dots", "x", "y", [new(name, [(0, 1)])]),
        new TimelineChart("Day", 0, 60, [new("lane", [(0, 30, name)])]) { Signal = new("signal", [(0, 1), (60, 2)]) });

    private static string Html(Document document)
    {
        using var text = new StringWriter();
        HtmlPage.Write(document, text);
        return text.ToString();
    }

    // Parsing as XML also proves that every tag is closed.
    private static XElement Body(Document document) => XElement.Parse(Html(document).Split("</head>")[1].Replace("</html>", ""));

    private static string Text(Document document)
    {
        using var text = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(text, TextWriter.Null);
        TextPage.Write(document, terminal);
        return text.ToString();
    }
}
