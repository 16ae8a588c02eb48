using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

public class SvmTests
{
    [Theory]
    [InlineData("rbf")]
    [InlineData("scale")]
    [InlineData("linear")]
    [InlineData("balanced")]
    [InlineData("majority")]
    public void Decisions_answers_and_support_vectors_match_scikit_learn(string name)
    {
        var svm = name switch
        {
            "rbf" => new Svm { C = 2, Gamma = 0.3 },
            "linear" => new Svm { C = 0.7, Kernel = SvmKernel.Linear },
            "balanced" => new Svm { Gamma = 0.3, Weights = ClassCosts.Balanced },
            "majority" => new Svm { Sigma = Math.Sqrt(0.5 / 0.3), Weights = ClassCosts.Majority },
            _ => new Svm(),
        };
        var reference = Repository.Reference("kernel");
        var (expected, queries) = (reference.GetProperty(name), reference.Matrix("queries"));

        var model = (svm with { Tolerance = 1e-6 }).FitMachine(Toy.Table(reference.Matrix("x"), reference.Ints("y")), new FitContext());

        var decisions = new Matrix(queries.Rows, 3);
        model.Decide(queries, decisions);
        Toy.AssertClose(expected.Matrix("decisions"), decisions, 1e-3);

        // Where the three decisions form a cycle, scikit-learn answers with the first class.
        int[] decided = [.. Enumerable.Range(0, queries.Rows).Where(r => decisions[r, 0] * decisions[r, 2] < 0 || decisions[r, 0] * decisions[r, 1] > 0)];
        Assert.InRange(decided.Length, 10, 12);
        Assert.Equal(decided.Select(r => expected.Ints("answers")[r]), Toy.Answers(model.PredictAll(queries.TakeRows(decided))));
        Assert.Equal(expected.GetProperty("vectors").GetInt32(), model.Vectors.Rows);
    }

    [Fact]
    public void Two_points_far_from_the_origin_are_split_midway()
    {
        var model = new Svm { Kernel = SvmKernel.Linear, C = 10 }.FitMachine(Toy.Table(new Matrix([50_000, 50_002], 2, 1), [0, 1]), new FitContext());

        var decisions = new Matrix(3, 1);
        model.Decide(new Matrix([50_000, 50_001, 50_004], 3, 1), decisions);
        Toy.AssertClose([1, 0, -3], decisions.Span, 1e-5);
    }

    [Theory]
    [InlineData(3, 0.5f, true, 1 << 28)]
    [InlineData(3, 0.5f, false, 1 << 28)]
    [InlineData(3, 0f, true, 0)]
    [InlineData(50, 0.01f, true, 0)]
    public void The_solution_is_optimal_with_or_without_shrinking_and_room_in_the_cache(int columns, float gamma, bool shrinking, int cacheBytes)
    {
        var points = Toy.Normal(301, columns, seed: 4);
        for (int r = 0; r < 120; r++)
            points[r, 0] += 1;
        var kernel = new RadialKernel(gamma);
        using var cache = new KernelCache(kernel, new PointSet(points.SliceRows(0, 120)), new PointSet(points.SliceRows(120, 181)), cacheBytes);

        var solution = SmoSolver.Solve(cache, 30, 10, 1e-3, shrinking);

        var values = new Matrix(301, 301);
        kernel.Evaluate(points, new PointSet(points), values);
        Assert.True(solution.Converged);
        Assert.Equal(0, solution.Beta.Sum(), 1e-8);
        for (int r = 0; r < 301; r++)
        {
            var (sign, cost) = r < 120 ? (1, 30) : (-1, 10);
            double alpha = sign * solution.Beta[r], margin = sign * (solution.Bias + solution.Beta.Select((beta, k) => beta * values[r, k]).Sum());
            Assert.InRange(alpha, 0, cost);
            Assert.InRange(margin, alpha < cost ? 0.997 : double.MinValue, alpha > 0 ? 1.003 : double.MaxValue);
        }
    }

    [Fact]
    public void Majority_costs_round_the_ratio_to_the_largest_class() =>
        Assert.Equal([1, 1, 28, 60], new Svm { Weights = ClassCosts.Majority }.Costs([1979, 1407, 70, 33]));

    [Fact]
    public void Options_that_contradict_each_other_are_refused()
    {
        Assert.Throws<UsageException>(new Svm { Gamma = 1, Sigma = 1 }.Validate);
        Assert.Throws<UsageException>(new Svm { Gamma = 1, Kernel = SvmKernel.Linear }.Validate);
    }
}
