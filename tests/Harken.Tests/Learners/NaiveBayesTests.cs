using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

public sealed class NaiveBayesTests
{
    [Fact]
    public void Normal_densities_agree_with_scikit_learn() => BaselineReference.AssertAgrees("gaussianBayes", new NaiveBayes { Smoothing = 0 }, 1e-4);

    [Fact]
    public void Tabulated_kernel_densities_agree_with_exact_sums() =>
        BaselineReference.AssertAgrees("kernelBayes", new NaiveBayes { Density = DensityEstimate.Kernel, Smoothing = 0 }, 0.02);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_count_that_a_class_never_showed_does_not_overrule_the_rest(bool kernel)
    {
        // The first class always has the first four counts. The fifth is a share that only the second class has, now and then.
        int[] labels = [.. Enumerable.Range(0, 40).Select(r => r % 2)];
        var counts = Matrix.FromRows([.. labels.Select(label => new float[] { 1 - label, 1 - label, 1 - label, 1 - label, 0, 0 })]);
        for (int r = 1; r < 20; r += 2)
            counts[r, 4] = 1 + (r / 1000f);
        var model = new NaiveBayes { Density = kernel ? DensityEstimate.Kernel : DensityEstimate.Gaussian }.Fit(Toy.Table(counts, labels), new FitContext());

        Assert.Equal([0, 1], Toy.Answers(model.PredictAll(Matrix.FromRows([[1, 1, 1, 1, 1, 9], [0, 0, 0, 1, 0, 9]]))));
    }

    [Fact]
    public void Only_kernel_densities_tell_two_humps_from_one_of_the_same_spread()
    {
        var values = Toy.Normal(600, 1);
        for (int r = 0; r < values.Rows; r += 2)
            values[r, 0] = (r % 4) - 1 + (0.05f * values[r, 0]);
        var table = Toy.Table(values, [.. Enumerable.Range(0, 600).Select(r => r % 2)]);

        Assert.InRange(Toy.Accuracy(new NaiveBayes().Fit(table, new FitContext()), table), 0, 0.75);
        Assert.InRange(Toy.Accuracy(new NaiveBayes { Density = DensityEstimate.Kernel, Bandwidth = 0.3 }.Fit(table, new FitContext()), table), 0.85, 1);
    }
}
