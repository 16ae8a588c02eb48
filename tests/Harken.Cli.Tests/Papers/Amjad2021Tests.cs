using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Papers;
using Harken.Reports.Sections;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Cli.Tests.Papers;

public class Amjad2021Tests
{
    [Fact]
    public void Ready_scores_run_the_whole_grid_under_the_papers_three_splits()
    {
        var layout = new SignalLayout([new Sensor(SensorKind.Other, "", ["reach", "rub", "pour"])], 0.4);
        var random = new Rng(0);
        Recording[] recordings = [.. Enumerable.Range(0, 36).Select(i =>
        {
            float[] scores = [.. Enumerable.Range(0, 3 * 18).Select(at => (float)(random.Uniform(0, 0.4) + (at / 18 == i % 2 ? 0.5 : 0)))];
            return new Recording($"r{i}", layout, [new Run(0, new Matrix(scores, 3, 18))]) { Subject = $"p{i / 12}", Annotations = [Annotation.Whole($"task{i % 2}")] };
        })];
        var document = new Document("test");

        new Amjad2021().Reproduce(new PaperRun(Dataset.FromRecordings("scores", recordings), new FitContext()), document);

        var grid = document.Blocks.OfType<Table>().Single();
        Assert.Equal(["kfold:3", "subject-halves", "loso"], grid.Columns.Skip(1).Take(3));
        Assert.All(grid.Rows.Where(row => !row[0].Text.StartsWith("PCA pooling", StringComparison.Ordinal)), row => Assert.InRange(row[3].Value!.Value, 0.9, 1));
        Assert.Contains("not comparable", document.Blocks.OfType<Caution>().Single().Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_composite_is_made_of_the_atomic_bouts_that_overlap_it()
    {
        static RecognizedActivity Bout(long start, long end, string label, string level) => new(start * Clock.Second, end * Clock.Second, label, 1, level);
        RecognizedActivity[] bouts = [Bout(0, 10, "cook", "task"), Bout(10, 20, "wash", "task"), Bout(0, 6, "stir", "action"), Bout(6, 12, "pour", "action"), Bout(12, 20, "rub", "action")];

        var table = Assert.IsType<Table>(Assert.Single(CompositeSections.MadeOf([bouts], "task")));

        Assert.Equal([("cook", "stir 60%, pour 40%"), ("wash", "rub 80%, pour 20%")], table.Rows.Select(row => (row[0].Text, row[2].Text)));
        Assert.Empty(CompositeSections.MadeOf([bouts[..2]], "task"));
    }
}
