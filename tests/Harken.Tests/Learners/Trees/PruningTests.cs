using Harken.Data;
using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

/// <summary>The irises' tree, rules and 1R rule are the well-known ones that Weka's J48, PART and OneR print.</summary>
public class PruningTests
{
    private const int PetalLength = 2, PetalWidth = 3;

    private static readonly FeatureTable Iris = Toy.Table(Repository.Reference("trees").Matrix("iris"), Repository.Reference("trees").Ints("species"));

    [Theory]
    [InlineData(6, 0, 0.206)]
    [InlineData(9, 0, 0.143)]
    [InlineData(1, 0, 0.750)]
    [InlineData(16, 1, 0.157)]
    public void Pessimistic_error_rates_are_those_of_Quinlans_worked_example(int size, int errors, double rate)
    {
        var data = new BinnedTable(Iris);

        Assert.Equal(rate, new PrunedTrees(Iris, data, data.UnitWeights(), 2, 0.25).ExpectedErrors(size, errors) / size, 0.003);
    }

    [Fact]
    public void C45_grows_the_known_tree_of_the_irises()
    {
        var data = new BinnedTable(Iris);
        var root = new PrunedTrees(Iris, data, data.UnitWeights(), 2, 0.25).Grow(data.AllRows());

        Assert.Equal([PetalWidth, PetalWidth, PetalLength, PetalWidth], root.All().Where(node => node.Sides is not null).Select(node => node.Column));
        Assert.Equal([[50, 0, 0], [0, 47, 1], [0, 0, 3], [0, 2, 1], [0, 1, 45]], root.All()
            .Where(node => node.Sides is null).Select(node => node.Tally).ToArray<float[]>());
        Assert.Equal(147 / 150.0, Toy.Accuracy(new C45().Fit(Iris, new FitContext()), Iris));
    }

    [Fact]
    public void A_lower_confidence_and_raising_prune_more()
    {
        int Tests(C45 options) => Tested(options.Fit(Toy.Blobs(3000, distance: 1.5f), new FitContext())).Length;

        Assert.True(Tests(new C45 { Confidence = 0.01 }) < Tests(new C45()));
        Assert.True(Tests(new C45()) < Tests(new C45 { Raise = false }));
    }

    [Fact]
    public void PART_finds_the_known_rules_of_the_irises()
    {
        var rules = new PartRules().Learn(Iris, new BinnedTable(Iris));

        Assert.Equal([[50, 0, 0], [0, 47, 1], [0, 3, 49]], rules.Select(rule => rule.Tally).ToArray<float[]>());
        Assert.Equal([PetalWidth, PetalLength], rules[1].Conditions.Select(condition => condition.Column));
        Assert.Equal(146 / 150.0, Toy.Accuracy(new PartRules().Fit(Iris, new FitContext()), Iris));
    }

    [Fact]
    public void One_rule_cuts_the_irises_by_petal_width()
    {
        var model = new OneRule().Fit(Iris, new FitContext());

        Assert.All(Tested(model), node => Assert.Equal(PetalWidth, node.Feature));
        Toy.AssertClose([0.8f, 1.75f], [.. Tested(model).Select(node => node.Value)], 1e-6);
        Assert.Equal(144 / 150.0, Toy.Accuracy(model, Iris));
    }

    [Fact]
    public void C50_moves_weight_to_the_mistakes_in_equal_parts()
    {
        // The mistakes hold 1.5 of 5. Halfway to 2.5 is 0.5 more, which comes out of the others' 3.5.
        float[] weights = [0.5f, 1, 1.4f, 1.4f, 0.7f];
        C50.Reweigh(weights, [true, true, false, false, false], 1.5);

        Toy.AssertClose([0.75f, 1.25f, 1.2f, 1.2f, 0.6f], weights, 1e-6);
    }

    [Fact]
    public void C50_gains_from_boosting_and_winnows_noise()
    {
        static FeatureTable Slope(int seed)
        {
            Matrix values = Toy.Normal(1000, 40, seed);
            return Toy.Table(values, [.. Enumerable.Range(0, 1000).Select(r => values[r, 0] + values[r, 1] + values[r, 2] > 0 ? 1 : 0)]);
        }

        Classifier Fit(C50 options) => options.Fit(Slope(1), new FitContext());
        int Columns(Classifier model) => Tested(model).DistinctBy(node => node.Feature).Count();

        Assert.InRange(Toy.Accuracy(Fit(new C50()), Slope(2)) - Toy.Accuracy(Fit(new C50 { Trials = 1 }), Slope(2)), 0.02, 1);
        Assert.InRange(Columns(Fit(new C50 { Winnow = true })), 3, Columns(Fit(new C50 { Winnow = false })) / 2);
    }

    private static TreeNode[] Tested(Classifier model) => [.. ((TreeEnsemble)model).Trees.SelectMany(tree => tree.Nodes.ToArray()).Where(node => node.IsTest)];
}
