using Harken.Reports;
using Harken.Reports.Papers;
using Harken.Signals;
using Harken.Simulation;
using Harken.Stages;

namespace Harken.Cli.Tests.Papers;

public class Saputri2014Tests
{
    [Fact]
    public void The_report_has_the_three_experiments_the_stages_and_the_correlograms()
    {
        var blocks = Reproduce(people: 6).Blocks;
        Cell[][] Rows(string title) => [.. blocks.OfType<Table>().Single(table => table.Title == title).Rows];
        double[] remaining = [.. Rows("Features remaining").Select(row => row[2].Value!.Value)];

        Assert.Contains("not public", blocks.OfType<Caution>().First().Text, StringComparison.Ordinal);
        Assert.Equal(["p5", "p6"], Rows("Accuracy, by person").Select(row => row[0].Text));
        Assert.Equal(6, Rows("Share recognised, by activity").Length);
        Assert.Equal(remaining.OrderDescending(), remaining);
        Assert.Equal([216, remaining[^1], 15, 15, 15, 15], Rows("All methods on the same people").Where((_, i) => i != 2).Select(row => row[1].Value!.Value));
        Assert.All(Rows("All methods on the same people"), row => Assert.InRange(row[2].Value!.Value, 0.4, 1));
        Assert.Equal(4, blocks.OfType<LineChart>().Count(chart => chart.YTitle == "PACF"));
    }

    [Fact]
    public void One_person_is_refused() => Assert.Contains("two or more", Assert.Throws<HarkenException>(() => Reproduce(people: 1)).Message, StringComparison.Ordinal);

    private static Document Reproduce(int people)
    {
        var document = new Document("");
        new Saputri2014().Reproduce(new PaperRun(new Simulator { Sensors = [SensorKind.Accelerometer] }.Dataset(people), new FitContext()), document);
        return document;
    }
}
