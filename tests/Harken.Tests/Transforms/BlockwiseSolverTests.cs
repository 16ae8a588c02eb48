using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Transforms;

namespace Harken.Tests.Transforms;

public class BlockwiseSolverTests
{
    [Theory]
    [InlineData(-1, 0f)]
    [InlineData(2, 0f)]
    [InlineData(2, 300f)]
    public void It_comes_close_to_the_exact_solution_though_the_blocks_are_correlated(int without, float offset)
    {
        var (table, folds) = Correlated(offset);
        float[] weights = [1, 2, 0.5f];

        var exact = new ClassScatter(table, weights, folds).Solve(diagonal => 0.1 * diagonal, without).Solved;
        var blockwise = new ClassScatter(table, weights, folds, exactUpTo: 0).Solve(diagonal => 0.1 * diagonal, without).Solved;

        Assert.InRange(TensorPrimitives.Distance(exact.Span, blockwise.Span) / TensorPrimitives.Norm(exact.Span), 1e-5, 0.25);
    }

    [Fact]
    public void A_fold_that_is_left_out_has_no_say()
    {
        var (table, folds) = Correlated(0);
        var others = new ClassScatter(table.Subset(folds.Training(1)), exactUpTo: 0).Solve(diagonal => 0.1 * diagonal).Solved;

        var without = new ClassScatter(table, null, folds, exactUpTo: 0).Solve(diagonal => 0.1 * diagonal, 1).Solved;

        Assert.InRange(TensorPrimitives.Distance(others.Span, without.Span) / TensorPrimitives.Norm(others.Span), 0, 0.01);
    }

    /// <summary>Three blocks of columns that all share four strong factors.</summary>
    private static (FeatureTable Table, InnerFolds Folds) Correlated(float offset)
    {
        var table = Toy.Blobs(rows: 4000, columns: 1000, distance: 1);
        Gemm.Add(table.Values, Toy.Normal(4000, 4, seed: 1), false, Toy.Normal(4, 1000, seed: 2), false, 0.5f);
        TensorPrimitives.Add(table.Values.Span, offset, table.Values.Span);
        return (table, InnerFolds.For(table.Targets, 4));
    }
}
