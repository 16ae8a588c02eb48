using Harken.Data;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Papers;
using Harken.Reports.Sections;
using Harken.Signals;
using Harken.Simulation;
using Harken.Stages;

namespace Harken.Cli.Tests.Papers;

public class Ponce2016Tests
{
    private static readonly Simulator Simulator = new() { Sensors = [SensorKind.Accelerometer], RateHz = 25 };

    [Fact]
    public void With_the_activities_of_DSADS_the_report_has_the_three_cases_and_table_4()
    {
        Dictionary<string, string> names = new()
        {
            ["sitting"] = "sitting",
            ["lying"] = "lying_on_back",
            ["upstairs"] = "ascending_stairs",
            ["walking"] = "walking_in_parking_lot",
            ["squats"] = "stepper",
            ["cycling"] = "cycling_horizontal",
            ["running"] = "jumping",
            ["downstairs"] = "walking_on_flat_treadmill",
            ["standing"] = "lying_on_right_side",
        };
        var data = Simulator.Dataset(2, [.. names.Keys], seconds: 40);
        var tables = Reproduce(Dataset.FromRecordings("renamed", [.. data.Recordings.Select(r => r with
        {
            Annotations = [.. r.Annotations.Select(span => span with { Label = names[span.Label] })],
        })])).OfType<Table>().ToArray();
        var accuracies = tables.Where(table => table.Title.StartsWith("Accuracy", StringComparison.Ordinal)).Select(table => table.Rows.First()).ToArray();

        Assert.Equal(["98.76%", "93.23%", "99.49%"], accuracies.Select(row => row[1].Text));
        Assert.InRange(accuracies[2][2].Value!.Value, 0.9, 1);
        Assert.Equal(2, tables.Count(table => table.Title == "Against Hydrocarbon network"));
        Assert.InRange(tables[^1].Rows.Single(row => row[0].Text == "jumping")[5].Value!.Value, 0.9, 1);
        Assert.InRange(tables[^1].Rows.Take(5).Average(row => row[5].Value!.Value), 0.6, 1);
    }

    [Fact]
    public void What_other_data_cannot_show_is_left_out_with_the_reason()
    {
        var blocks = Reproduce(Simulator.Dataset(1));

        Assert.Contains("not comparable", blocks.OfType<Caution>().Single().Text, StringComparison.Ordinal);
        Assert.Equal(2, blocks.OfType<Paragraph>().Count(paragraph => paragraph.Text.StartsWith("Left out, because", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_fitted_network_shows_every_molecule_of_every_compound()
    {
        var model = Recipe.Parse("stats18/standardize/pca:components=4/hydrocarbon:molecules=3,compounds=2").Fit(Simulator.Dataset(2, ["sitting", "walking"]));
        var tables = HydrocarbonSections.Molecules(model).Cast<Table>().ToArray();

        Assert.Equal((1 + (2 * 3)) * 2 * 4, model.MoleculeTerms().Count());
        Assert.Equal(1, model.MoleculeTerms().Where(term => term.Compound > 0).DistinctBy(term => term.Compound).Sum(term => term.Coefficient), 1e-5);
        Assert.Equal(2, tables.Length);
        Assert.All(tables, table => Assert.Equal(["1 CH3", "2 CH2", "3 CH3"], table.Rows.Select(row => row[0].Text)));
        Assert.Empty(HydrocarbonSections.Molecules(Recognizer.BuiltIn));
    }

    private static IReadOnlyList<Block> Reproduce(Dataset data)
    {
        var (paper, document) = (new Ponce2016(), new Document(""));
        paper.Reproduce(new PaperRun(data with { Windowing = paper.Windowing }, new FitContext()) { Quick = true }, document);
        return document.Blocks;
    }
}
