using System.Text.Json;
using Harken.Data;
using Harken.Learners;
using Harken.Stages;

namespace Harken.Tests.Learners;

public class BoostingTests
{
    private static readonly JsonElement Reference = Repository.Reference("trees");

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Gradient_boosting_gives_the_probabilities_of_scikit_learn(int classes)
    {
        var table = Table(classes);
        var model = new GradientBoosting { Trees = 8, MaxDepth = 2, MinLeaf = 12, Subsample = 1, Trim = 0 }.Fit(table, new FitContext());

        Toy.AssertClose(Reference.Matrix($"gradient{classes}"), model.PredictAll(table.Values), 1e-4);
    }

    [Fact]
    public void Subsampling_makes_gradient_boosting_depend_on_the_seed()
    {
        float[] Fit(double share, int seed) =>
            new GradientBoosting { Trees = 5, Subsample = share }.Fit(Table(3), new FitContext(seed)).PredictAll(Table(3).Values).Span.ToArray();

        Assert.Equal(Fit(1, 1), Fit(1, 2));
        Assert.NotEqual(Fit(0.5, 1), Fit(0.5, 2));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void AdaBoost_gives_the_votes_and_answers_of_scikit_learn(int classes, bool m1)
    {
        var (table, expected) = (Table(classes), Reference.GetProperty($"adaboost{classes}"));
        var model = (TreeEnsemble)new AdaBoost { Trees = 10, MaxDepth = 2, Algorithm = m1 ? BoostingRule.M1 : BoostingRule.Samme }.Fit(table, new FitContext());

        Toy.AssertClose(expected.Floats("votes"), [.. model.Trees.Select(tree => tree.Nodes[^1].Value)], 1e-4);
        Assert.Equal(expected.Ints("answers"), Toy.Answers(model.PredictAll(table.Values)));
    }

    [Fact]
    public void Stumps_on_five_classes_are_too_weak_for_M1_but_not_for_SAMME()
    {
        var (table, warnings) = (Toy.Blobs(classes: 5), new List<string>());
        TreeEnsemble Fit(BoostingRule rule) => (TreeEnsemble)new AdaBoost { MaxDepth = 1, Algorithm = rule }.Fit(table, new FitContext { Warn = warnings.Add });

        Assert.InRange(Toy.Accuracy(Fit(BoostingRule.Samme), table), 0.95, 1);
        Assert.Empty(warnings);
        Assert.Single(Fit(BoostingRule.M1).Trees);
        Assert.Contains("max-depth", Assert.Single(warnings), StringComparison.Ordinal);
    }

    // Both sides are means of thousands of random trees. Extra trees differ more, because our random cuts are uniform over bins.
    [Theory]
    [InlineData("random-forest", 0.015)]
    [InlineData("extra-trees", 0.035)]
    public void Forests_give_nearly_the_probabilities_of_scikit_learn(string name, double meanDifference)
    {
        Forest forest = name == "extra-trees" ? new ExtraTrees { Trees = 2000 } : new RandomForest { Trees = 2000 };
        float[] ours = forest.Fit(Table(3), new FitContext()).PredictAll(Reference.Matrix("unseen")).Span.ToArray();

        Assert.InRange(ours.Zip(Reference.Matrix(name).Span.ToArray(), (a, b) => Math.Abs(a - b)).Average(), 0, meanDifference);
    }

    private static FeatureTable Table(int classes) => Toy.Table(Reference.Matrix("x"), [.. Reference.Ints("y").Select(label => label % classes)]);
}
