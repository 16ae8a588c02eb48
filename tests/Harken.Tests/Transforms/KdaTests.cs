using System.Numerics.Tensors;
using Harken.Data;
using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Tests.Transforms;

public class KdaTests
{
    [Fact]
    public void Components_are_the_eigenvectors_of_the_scatter_matrices_in_order()
    {
        var reference = Repository.Reference("kernel");

        var mapping = new Kda { Sigma = 2, Ridge = 0.1, Spacing = ClassSpacing.Fisher }.Fit(Toy.Table(reference.Matrix("x"), reference.Ints("y")), new FitContext());

        var components = mapping.ApplyAll(reference.Matrix("queries")).Transposed();
        Assert.Equal(2, components.Rows);
        for (int k = 0; k < 2; k++)
            Assert.Equal(1, Math.Abs(TensorPrimitives.CosineSimilarity(reference.Matrix("kda")[k], components[k])), 1e-4);
    }

    [Fact]
    public void Even_spacing_puts_classes_of_any_size_equally_far_apart()
    {
        var training = Rings(200, 0);

        var means = Statistics.GroupMeans(new Kda { Width = 0.2, Ridge = 1e-3 }.Fit(training, new FitContext()).ApplyAll(training.Values), training.Labels, 3, out _);

        float side = TensorPrimitives.Distance(means[0], means[1]);
        Toy.AssertClose([side, side], [TensorPrimitives.Distance(means[0], means[2]), TensorPrimitives.Distance(means[1], means[2])], 0.005);
    }

    [Fact]
    public void Landmarks_give_nearly_the_exact_projection()
    {
        var (training, test) = (Rings(2500, 0), Rings(100, 1));
        var kda = new Kda { Landmarks = 200, Ridge = 1 };

        var approximate = (KdaMapping)(kda with { Exact = 0 }).Fit(training, new FitContext());

        Assert.Equal(200, approximate.Points.Rows);
        Toy.AssertClose(kda.Fit(training, new FitContext()).ApplyAll(test.Values), approximate.ApplyAll(test.Values), 0.03);
    }

    [Theory]
    [InlineData(1e-3f)]
    [InlineData(1e3f)]
    public void Rings_become_linearly_separable_whatever_their_unit(float scale)
    {
        var (training, test) = (Rings(300, 0, scale), Rings(300, 1, scale));

        var mapping = new Kda().Fit(training, new FitContext());

        var linear = new Svm { Kernel = SvmKernel.Linear }.Fit(mapping.ApplyAll(training), new FitContext());
        Assert.InRange(Toy.Accuracy(linear, mapping.ApplyAll(test)), 0.99, 1);
    }

    private static FeatureTable Rings(int rows, int seed, float scale = 1)
    {
        var values = Toy.Normal(rows, 2, seed);
        int[] labels = [.. Enumerable.Range(0, rows).Select(r => Math.Min(r % 4, 2))];
        for (int r = 0; r < rows; r++)
            TensorPrimitives.Multiply(values[r], scale * (1 + labels[r] + (0.05f * values[r, 0])) / TensorPrimitives.Norm(values[r]), values[r]);
        return Toy.Table(values, labels);
    }
}
