using Harken.Features;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Tests.Features;

public class ScorePoolingTests
{
    [Theory]
    [InlineData("long")]
    [InlineData("short")]
    public void Pooled_features_match_NumPy_with_more_steps_than_scores_and_with_fewer(string name)
    {
        var reference = Repository.Reference("pooling").GetProperty(name);
        var scores = reference.Matrix("scores");

        Toy.AssertClose(reference.Floats("handcrafted"), Pool(new Handcrafted(), scores), 1e-4);
        Toy.AssertClose(reference.Floats("printed"), Pool(new Handcrafted { Orders = OrderMeans.Smallest, Crossings = CrossingLevel.Zero }, scores), 1e-4);
        Toy.AssertClose(reference.Floats("svd"), Pool(new SubspacePooling(), scores), 1e-4);
        Toy.AssertClose(reference.Floats("pca"), Pool(new SubspacePooling { Method = Decomposition.Pca }, scores), 1e-4);
        Toy.AssertClose(reference.Floats("svdSums"), new EigenSelect().Sums(scores.Transposed()), 1e-3);
        Toy.AssertClose(reference.Floats("pcaSums"), new EigenSelect { Method = Decomposition.Pca }.Sums(scores.Transposed()), 1e-3);
    }

    [Fact]
    public void A_direction_keeps_its_sign_when_time_runs_backwards_and_absent_ones_are_zero()
    {
        var pooling = new SubspacePooling { Method = Decomposition.Pca, Weighted = false };
        float half = MathF.Sqrt(0.5f);

        Toy.AssertClose([half, -half, 0, 0], Pool(pooling, new Matrix([0.9f, 0.7f, 0.2f, 0.1f, 0.3f, 0.8f], 2, 3)), 1e-5);
        Toy.AssertClose([half, -half, 0, 0], Pool(pooling, new Matrix([0.2f, 0.7f, 0.9f, 0.8f, 0.3f, 0.1f], 2, 3)), 1e-5);
        Assert.Equal([0, 0, 0, 0], Pool(pooling, new Matrix([0.3f, 0.3f, 0.3f, 0.7f, 0.7f, 0.7f], 2, 3)));
    }

    [Fact]
    public void Sequences_are_padded_or_averaged_down_and_flat_rows_are_stretched()
    {
        var scores = new Matrix([1, 3, 10, 30], 2, 2);

        Assert.Equal([2, 1, 10, 3, 30, 0, 0], Pool(new Sequence { Steps = 3 }, scores));
        Assert.Equal([1, 2, 20], Pool(new Sequence { Steps = 1 }, scores));
        Assert.Equal([1, 10, 1, 10, 3, 30, 3, 30], Pool(new Flatten { Steps = 4 }, scores));
    }

    [Fact]
    public void Selection_keeps_the_columns_that_carry_the_variance()
    {
        var table = Toy.Blobs(columns: 12, distance: 8);

        var kept = new EigenSelect { Method = Decomposition.Pca }.Fit(table, new FitContext());

        Assert.Equal(["f1", "f2", "f3"], kept.Output.Names.Order());
    }

    private static float[] Pool(StatelessFeatureSet set, Matrix scores) => set
        .Create(new SignalLayout([new Sensor(SensorKind.Other, "", Enumerable.Range(0, scores.Rows).Select(c => $"a{c}"))], 0.4))
        .ExtractAll([new Window(scores)])[0].ToArray();
}
