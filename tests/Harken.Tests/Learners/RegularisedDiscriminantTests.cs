using Harken.Learners;
using Harken.Stages;

namespace Harken.Tests.Learners;

public sealed class RegularisedDiscriminantTests
{
    [Fact]
    public void Pda_without_a_penalty_is_scikit_learns_lda() => BaselineReference.AssertAgrees("lda", new Pda { Lambda = 0 }, 1e-3);

    [Fact]
    public void Pda_agrees_with_penalised_optimal_scoring()
    {
        BaselineReference.AssertAgrees("pdaRidge", new Pda { Lambda = 20 }, 1e-3);
        BaselineReference.AssertAgrees("pdaOneDimension", new Pda { Lambda = 20, Dimensions = 1 }, 1e-3);
        BaselineReference.AssertAgrees("pdaSmooth", new Pda { Lambda = 20, Penalty = DiscriminantPenalty.Roughness }, 1e-3);
    }

    [Fact]
    public void Sda_agrees_with_the_James_Stein_formulas_written_out()
    {
        BaselineReference.AssertAgrees("sda", new Sda(), 1e-3);
        BaselineReference.AssertAgrees("sdaDiagonal", new Sda { Diagonal = true }, 1e-3);
    }

    [Fact]
    public void Mda_with_one_subclass_is_scikit_learns_lda() => BaselineReference.AssertAgrees("lda", new Mda { Subclasses = 1, Lambda = 0 }, 1e-3);

    [Fact]
    public void Mda_learns_classes_that_are_made_of_several_clouds()
    {
        Assert.InRange(BaselineReference.XorAccuracy(new Pda()), 0, 0.7);
        Assert.InRange(BaselineReference.XorAccuracy(new Mda()), 0.99, 1);
    }

    [Fact]
    public void Mdas_iterations_recover_overlapping_subclasses_that_k_means_misjudges()
    {
        // One class is 0.8 N(0, 1) + 0.2 N(2.5, 1), and the other N(5, 1), whose odds follow from the normal density.
        var values = Toy.Normal(20_000, 1);
        for (int r = 0; r < values.Rows; r++)
            values[r, 0] += r % 2 == 1 ? 5 : r % 10 == 0 ? 2.5f : 0;
        var table = Toy.Table(values, [.. Enumerable.Range(0, values.Rows).Select(r => r % 2)]);
        static double Density(double mean) => Math.Exp(-Math.Pow(4 - mean, 2) / 2);
        double truth = Density(5) / (Density(5) + (0.8 * Density(0)) + (0.2 * Density(2.5)));
        double After(int iterations) => new Mda { Subclasses = 2, Iterations = iterations }.Fit(table, new FitContext()).PredictAll(new([4], 1, 1))[0, 1];

        Assert.Equal(truth, After(60), 0.02);
        Assert.NotEqual(truth, After(0), 0.04);
    }

    [Fact]
    public void Shrunken_centroids_agree_with_scikit_learn() => Toy.AssertClose(
        BaselineReference.Answers.Matrix("shrunkenCentroids"), new ShrunkenCentroids { Threshold = 1.5 }.Shrink(BaselineReference.Training).Centroids, 1e-4);

    [Fact]
    public void A_feature_shrunk_to_nothing_no_longer_affects_the_answer()
    {
        var model = new ShrunkenCentroids { Threshold = 3 }.Fit(Toy.Blobs(), new FitContext());
        var probabilities = model.PredictAll(new([4, 0, 0, 0, 0, 0, 4, 0, 0, 50, -50, 50], 2, 6));

        Assert.Equal([0, 0], Toy.Answers(probabilities));
        Toy.AssertClose(probabilities[0], probabilities[1], 1e-4);
    }
}
