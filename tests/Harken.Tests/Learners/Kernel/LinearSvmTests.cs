using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

public class LinearSvmTests
{
    [Theory]
    [InlineData("hinge", 4)]
    [InlineData("squaredHinge", 4)]
    [InlineData("hinge", 40)]
    [InlineData("squaredHinge", 40)]
    public void Decisions_match_scikit_learn_on_tall_tables_and_on_wide_ones(string loss, int columns)
    {
        var reference = Repository.Reference("kernel");
        var learner = new LinearSvm { C = 0.5, Tolerance = 1e-5, Loss = Enum.Parse<MarginLoss>(loss, ignoreCase: true) };

        var model = (LinearSvmClassifier)learner.Fit(Toy.Table(Widen(reference.Matrix("x"), columns), reference.Ints("y")), new FitContext());

        var decisions = new Matrix(12, 3);
        model.Machines.Apply(Widen(reference.Matrix("queries"), columns), decisions);
        Toy.AssertClose(reference.Matrix(loss), decisions, 3e-3);
    }

    [Fact]
    public void Validation_raises_the_cost_where_the_features_are_small()
    {
        var table = Toy.Blobs(rows: 200, classes: 2);
        int[] labels = [.. table.Labels.Select((label, r) => r % 10 == 1 ? 1 : 0)];
        for (int r = 0; r < table.Rows; r++)
            table.Values[r, 5] += 8 * labels[r];
        foreach (ref float value in table.Values.Span)
            value *= 0.01f;
        table = Toy.Table(table.Values, labels);

        var tuned = (LinearSvmClassifier)new LinearSvm().Fit(table, new FitContext());

        Assert.InRange(tuned.Cost, 2, 64);
        Assert.InRange(Toy.Accuracy(tuned, table), 0.99, 1);
        Assert.Equal(0.9, Toy.Accuracy(new LinearSvm { C = 1 / 64.0 }.Fit(table, new FitContext()), table));
    }

    [Fact]
    public void The_sigmoid_recovers_the_odds_that_made_the_labels()
    {
        var (random, decisions, labels) = (new Rng(1), new Matrix(8000, 2), new int[8000]);
        for (int r = 0; r < labels.Length; r++)
        {
            decisions[r, 1] = -(decisions[r, 0] = (float)random.Normal());
            labels[r] = random.NextDouble() < 1 / (1 + Math.Exp(-3 * decisions[r, 0])) ? 0 : 1;
        }

        var sigmoid = Sigmoid.Fit(decisions, labels);

        Assert.Equal(3, sigmoid.Slope, 0.2);
        Assert.Equal(0, sigmoid.Offset, 0.01);
    }

    private static Matrix Widen(Matrix values, int columns)
    {
        var wide = new Matrix(values.Rows, columns);
        values.CopyTo(wide.SliceColumns(0, values.Columns));
        return wide;
    }
}
