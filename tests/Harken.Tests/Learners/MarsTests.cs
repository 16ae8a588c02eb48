using Harken.Learners;
using Harken.Stages;

namespace Harken.Tests.Learners;

public sealed class MarsTests
{
    [Fact]
    public void The_forward_pass_chooses_the_knots_that_brute_force_does()
    {
        var steps = BaselineReference.Answers.Matrix("marsSteps");
        var search = new SplineSearch(BaselineReference.Training, new Mars { Knots = 10 });

        // A pair on a new feature is two terms; on one already used, its second half is not new.
        search.Run(steps.Rows + steps.SliceColumns(0, 1).Clone().Span.ToArray().Distinct().Count());

        Assert.Equal(Enumerable.Range(0, steps.Rows).Select(s => ((int)steps[s, 0], steps[s, 1])), search.Terms.Skip(1).Select(t => (t[0].Column, t[0].Knot)).Distinct());
        Assert.Equal(steps[steps.Rows - 1, 2], search.Regression.Residual, 1e-3);
    }

    [Fact]
    public void Pruning_drops_the_terms_that_fit_noise()
    {
        int Terms(double penalty) => ((MappedClassifier)new Mars { Penalty = penalty }.Fit(Toy.Blobs(columns: 10, distance: 3), new FitContext())).Mapping.Output.Count;
        var strict = (SplineBasis)((MappedClassifier)new Mars { Penalty = 8 }.Fit(Toy.Blobs(columns: 10, distance: 3), new FitContext())).Mapping;

        Assert.Equal([0, 1, 2], strict.Terms.Select(term => term[0].Column).Distinct().Order());
        Assert.True(Terms(0) > strict.Terms.Count);
    }

    [Fact]
    public void Only_products_of_hinges_learn_an_interaction()
    {
        Assert.InRange(BaselineReference.XorAccuracy(new Mars()), 0, 0.8);
        Assert.InRange(BaselineReference.XorAccuracy(new Mars { Degree = 2 }), 0.97, 1);
    }
}
