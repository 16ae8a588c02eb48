using Harken.Data;
using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

public class ForestTests
{
    public static TheoryData<string> Forests => ["random-forest", "extra-trees"];

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(256)]
    [InlineData(700)]
    [InlineData(2500)]
    public void Every_value_lies_between_the_edges_of_its_bin(int rows)
    {
        var values = Toy.Normal(rows, 35);
        for (int r = 0; r < rows; r++)
            (values[r, 0], values[r, 1], values[r, 2], values[r, 3]) = (7, r % 5, MathF.Exp(9 * values[r, 2]), Math.Clamp(values[r, 3], -3, 3) * 1e38f);
        var data = new BinnedTable(Toy.Table(values, [.. Enumerable.Range(0, rows).Select(r => r % 3)]));

        for (int c = 0; c < values.Columns; c++)
        {
            for (int r = 0; r < rows; r++)
            {
                var (bin, value) = (data.Column(c)[r], values[data.Source[r], c]);
                Assert.True(value <= data.Edge(c, bin) && (bin == 0 || value > data.Edge(c, bin - 1)));
            }
        }

        Assert.Equal(Math.Min(rows, 5), data.Column(1).ToArray().Distinct().Count());
        Assert.InRange(data.Column(34).ToArray().Distinct().Count(), rows <= 256 ? rows : 200, 256);
        Assert.InRange(data.Column(2).ToArray().Distinct().Count(), Math.Min(rows, 120), 256);
    }

    [Theory]
    [MemberData(nameof(Forests))]
    public void A_forest_finds_an_interaction_among_constant_columns(string name)
    {
        static FeatureTable Chequer(int seed)
        {
            var values = new Matrix(600, 40);
            Toy.Normal(600, 2, seed).CopyTo(values.SliceColumns(20, 2));
            return Toy.Table(values, [.. Enumerable.Range(0, 600).Select(r => values[r, 20] * values[r, 21] > 0 ? 1 : 0)]);
        }

        Assert.InRange(Toy.Accuracy(Make(name).Fit(Chequer(1), new FitContext()), Chequer(2)), 0.96, 1);
    }

    [Theory]
    [MemberData(nameof(Forests))]
    public void Balance_gives_classes_that_cannot_be_told_apart_equal_shares(string name)
    {
        var table = Toy.Table(new Matrix(1000, 1), [.. Enumerable.Range(0, 1000).Select(r => r < 900 ? 0 : 1)]);

        Assert.Equal(0.1, Make(name).Fit(table, new FitContext()).PredictAll(table.Values)[0, 1], 0.01);
        Assert.Equal(0.5, (Make(name) with { Balance = 1 }).Fit(table, new FitContext()).PredictAll(table.Values)[0, 1], 0.02);
    }

    [Theory]
    [MemberData(nameof(Forests))]
    public void Depth_and_leaf_size_limit_the_tests(string name)
    {
        var table = Toy.Blobs(distance: 0.5f);
        int MostTests(Forest forest) => ((TreeEnsemble)forest.Fit(table, new FitContext())).Trees.Max(tree => tree.Nodes.ToArray().Count(node => node.IsTest));

        Assert.Equal(3, MostTests(Make(name) with { MaxDepth = 2 }));
        Assert.InRange(MostTests(Make(name) with { MinLeaf = 40 }), 2, 5);
    }

    [Theory]
    [InlineData("random-forest", 2)]
    [InlineData("random-forest", 4)]
    [InlineData("extra-trees", 2)]
    [InlineData("extra-trees", 4)]
    public void Held_out_rows_are_judged_by_trees_that_never_saw_them(string name, int foldCount)
    {
        double HeldOutAccuracy(FeatureTable table)
        {
            var (model, heldOut) = Make(name).FitValidated(table, InnerFolds.For(table.Targets, foldCount), new FitContext());
            Assert.InRange(Toy.Accuracy(model, table), 0.9, 1);
            return Toy.Answers(heldOut).Zip(table.Labels).Average(pair => pair.First == pair.Second ? 1.0 : 0);
        }

        Assert.InRange(HeldOutAccuracy(Toy.Blobs(distance: 0)), 0.2, 0.45);
        Assert.InRange(HeldOutAccuracy(Toy.Blobs()), 0.95, 1);
    }

    [Fact]
    public void A_tree_that_loops_is_refused()
    {
        var looping = new TreeEnsemble([new Tree([new TreeNode(0, 0, 1), new TreeNode(0, 0, 1), TreeNode.Vote(0, 1)])], 2, logScores: false);

        Assert.Throws<InvalidDataException>(() => new ExtraTrees().Load(Toy.Saved(looping), FeatureSchema.Numbered("f", 1), 2));
    }

    private static Forest Make(string name) => name == "extra-trees" ? new ExtraTrees { Trees = 60 } : new RandomForest { Trees = 60 };
}
