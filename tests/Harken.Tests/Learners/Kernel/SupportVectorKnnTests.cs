using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

public class SupportVectorKnnTests
{
    [Fact]
    public void A_few_of_the_training_rows_are_kept_and_they_suffice()
    {
        var training = Toy.Blobs(rows: 1500, columns: 3, distance: 5);

        var model = (NeighbourVote)new SupportVectorKnn().Fit(training, new FitContext());

        Assert.InRange(model.Points.Rows, 3, 150);
        for (int p = 0; p < model.Points.Rows; p++)
            Assert.Equal(training.Labels[Enumerable.Range(0, training.Rows).Single(r => training.Values[r].SequenceEqual(model.Points[p]))], model.Labels[p]);
        Assert.InRange(Toy.Accuracy(model, Toy.Blobs(columns: 3, distance: 5, seed: 1)), 0.98, 1);
    }

    [Fact]
    public void Where_classes_overlap_only_pruned_vectors_vote_well()
    {
        var (training, test) = (Toy.Blobs(rows: 2000, columns: 2, classes: 2, distance: 1.5f), Toy.Blobs(rows: 1000, columns: 2, classes: 2, distance: 1.5f, seed: 1));
        double Accuracy(bool prune) => Toy.Accuracy(new SupportVectorKnn { Prune = prune }.Fit(training, new FitContext()), test);

        // The best possible is 85.6%.
        Assert.InRange(Accuracy(prune: true), 0.82, 0.89);
        Assert.InRange(Accuracy(prune: false), 0, 0.7);
    }

    // From 0 the neighbours are at 1 (class 0), and at 3 and 4 (class 2): weights 1 against 7/12, and a mean label of 14/19.
    [Theory]
    [InlineData("Distance", 0)]
    [InlineData("Majority", 2)]
    [InlineData("LabelMean", 1)]
    public void The_three_votes_can_give_three_answers(string rule, int expected)
    {
        var voters = new SupportVectorKnn { K = 3, Vote = Enum.Parse<VoteRule>(rule) }.Voters(new Matrix([1, 3, 4, 50], 4, 1), [0, 2, 2, 1], [1, 1, 1]);

        Assert.Equal([expected, 2], Toy.Answers(voters.PredictAll(new Matrix([0, 3], 2, 1))));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1.5, 1)]
    [InlineData(2, 2)]
    public void The_order_of_the_distance_decides_which_point_is_nearest(double order, int expected)
    {
        var voters = new SupportVectorKnn { K = 1, Order = order }.Voters(new Matrix([1, 0, 0.85f, 0.2f, 0.61f, 0.61f], 3, 2), [0, 1, 2], [1, 1, 1]);

        Assert.Equal([expected], Toy.Answers(voters.PredictAll(new Matrix(1, 2))));
    }
}
