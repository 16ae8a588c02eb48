using Harken.Data;
using Harken.Reports;
using Harken.Reports.Papers;
using Harken.Stages;

namespace Harken.Cli.Tests.Papers;

public class Abidine2022Tests
{
    [Fact]
    public void A_known_set_gets_the_papers_figures_beside_ours_with_costs_and_projections()
    {
        var document = Reproduce(Toy.Blobs(rows: 400, distance: 6), "wisdm feature table", quick: false);

        var (scores, costs) = (document.Blocks.OfType<Table>().First(), document.Blocks.OfType<Table>().Last());
        var proposed = scores.Rows.Last();
        Assert.Equal(["Proposed, tuned", "4.9%", "95.3%"], proposed[..3].Select(cell => cell.Text));
        Assert.InRange(proposed[3].Value!.Value, 0, 0.05);
        Assert.InRange(proposed[7].Value!.Value, 0, 0.05);
        var reduced = costs.Rows.Single(row => row[0].Text == "KDA/WSVM-AKNN");
        Assert.InRange(reduced[4].Value!.Value, 3, reduced[5].Value!.Value / 4);
        Assert.Equal([3, 3], document.Blocks.OfType<ScatterChart>().Select(chart => chart.Series.Count));
    }

    [Fact]
    public void Other_data_of_one_person_and_two_activities_get_our_figures_alone()
    {
        var blobs = Toy.Blobs(rows: 100, classes: 2);

        var document = Reproduce(Toy.Table(blobs.Values, blobs.Labels, new int[100]), "feature table", quick: true);

        Assert.All(document.Blocks.OfType<Table>().First().Rows, row => Assert.Equal((Cell.Missing, Cell.Missing), (row[1], row[7])));
        Assert.Contains(document.Blocks.OfType<Caution>(), caution => caution.Text.Contains("none of the paper's", StringComparison.Ordinal));
    }

    private static Document Reproduce(FeatureTable table, string format, bool quick)
    {
        var document = new Document("test");
        new Abidine2022().Reproduce(new PaperRun(Dataset.FromTable("blobs", table) with { Format = format }, new FitContext()) { Quick = quick }, document);
        return document;
    }
}
