using Harken.Data;
using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Tests.Learners;

/// <summary>"wide" has more columns than rows, which takes the other way through the algebra.</summary>
public class LinearLearnerTests
{
    private static readonly FitContext Context = new();

    [Theory]
    [InlineData("tall")]
    [InlineData("wide")]
    public void Pca_agrees_with_scikit_learn(string shape)
    {
        var (table, test, reference) = Case(shape);

        Toy.AssertClose(reference.Matrix("pca"), new Pca { Components = 3 }.Fit(table, Context).ApplyAll(test), 1e-4);
        Assert.Equal(reference.GetProperty("kaiser").GetInt32(), new Pca().Fit(table, Context).Output.Count);
        Assert.Equal(reference.GetProperty("for80").GetInt32(), new Pca { Variance = 0.8 }.Fit(table, Context).Output.Count);
    }

    [Theory]
    [InlineData("tall")]
    [InlineData("wide")]
    public void Lda_agrees_with_scikit_learn_up_to_a_temperature(string shape)
    {
        var (table, test, reference) = Case(shape);
        static float[] LogOdds(Matrix p) => [.. Enumerable.Range(0, 2 * p.Rows).Select(i => MathF.Log(p[i / 2, 1 + (i % 2)] / p[i / 2, 0]))];

        float[] expected = LogOdds(reference.Matrix("lda")), actual = LogOdds(new Lda { Shrinkage = 0.2 }.Fit(table, Context).PredictAll(test));

        float temperature = expected.Sum(Math.Abs) / actual.Sum(Math.Abs);
        Toy.AssertClose(expected, [.. actual.Select(odds => odds * temperature)], 1e-3);
        Assert.InRange(temperature, 0.999, shape == "tall" ? 1.001 : 10);
    }

    [Theory]
    [InlineData("tall", 0, "ridge")]
    [InlineData("wide", 0, "ridge")]
    [InlineData("tall", 1, "balancedRidge")]
    [InlineData("wide", 1, "balancedRidge")]
    public void Ridge_agrees_with_scikit_learn(string shape, double balance, string key)
    {
        var (table, test, reference) = Case(shape);
        var scores = new Matrix(test.Rows, 3);

        ((LinearClassifier)new Ridge { Alpha = 5, Balance = balance }.Fit(table, Context)).Map.Apply(test, scores);

        Toy.AssertClose([.. reference.Matrix(key).Span.ToArray().Select(value => 8 * value)], scores.Span, 1e-3);
    }

    [Theory]
    [InlineData(2, "knn")]
    [InlineData(1, "knn1")]
    public void Knn_agrees_with_scikit_learn_and_lets_an_exact_match_decide(double order, string key)
    {
        var (table, test, reference) = Case("tall");

        var model = new Knn { Weighted = true, Order = order }.Fit(table, Context);

        Toy.AssertClose(reference.Matrix(key), model.PredictAll(test), 1e-5);
        Assert.Equal([0, 1, 0], model.PredictAll(table.Values.SliceRows(1, 1))[0].ToArray());
    }

    [Theory]
    [InlineData(8)]
    [InlineData(200)]
    public void Leaving_a_fold_out_of_the_scatter_equals_refitting_without_it(int columns)
    {
        var table = Toy.Blobs(96, columns, distance: 2);
        var folds = InnerFolds.For(table.Targets, 4);
        foreach (var learner in new Learner[] { new Lda { Shrinkage = 0.1 }, new Ridge() })
            Toy.AssertClose(learner.CrossValidate(table, folds, Context), learner.FitValidated(table, folds, Context).HeldOut, 1e-3);
    }

    [Fact]
    public void The_lda_transform_gives_each_class_unit_spread_in_one_dimension_fewer_than_classes()
    {
        var table = Toy.Blobs(900, 8, classes: 4);

        var projected = new LdaProjection { Shrinkage = 1e-6 }.Fit(table, Context).ApplyAll(table.Values);

        var means = Statistics.GroupMeans(projected, table.Labels, 4, out _);
        for (int i = 0; i < projected.Span.Length; i++)
            projected.Span[i] -= means[table.Labels[i / 3], i % 3];
        Toy.AssertClose(Matrix.FromRows([[900, 0, 0], [0, 900, 0], [0, 0, 900]]), Gemm.ColumnGram(projected), 0.02);
    }

    [Fact]
    public void Normal_scores_undo_a_monotonic_distortion_and_centre_ties()
    {
        Matrix normal = Toy.Normal(3000, 1), columns = new(3000, 3);
        for (int r = 0; r < 3000; r++)
            (columns[r, 0], columns[r, 1], columns[r, 2]) = (MathF.Exp(2 * normal[r, 0]), r % 2, 7);

        var scores = new NormalScores().Fit(Toy.Table(columns, [.. Enumerable.Range(0, 3000).Select(r => r % 2)]), Context).ApplyAll(columns);

        Assert.All(Enumerable.Range(0, 3000).Where(r => Math.Abs(normal[r, 0]) < 2), r => Assert.Equal(normal[r, 0], scores[r, 0], 0.12));
        Assert.Equal(-scores[0, 1], scores[1, 1], 1e-5);
        Assert.Equal(0, scores[0, 2]);
    }

    [Fact]
    public void Class_weights_raise_the_recall_of_a_rare_class()
    {
        FeatureTable all = Toy.Blobs(2000, 2, classes: 2, distance: 1.2f), skewed = all.Subset(all.Targets.RowsWhere(r => r % 2 == 0 || r < 100));
        var rare = Toy.Blobs(600, 2, classes: 2, distance: 1.2f, seed: 1);
        rare = rare.Subset(rare.Targets.RowsWhere(r => r % 2 == 1));

        foreach (var (plain, weighted) in new (Learner, Learner)[] { (new Lda(), new Lda { Balance = 1 }), (new Ridge(), new Ridge { Balance = 1 }), (new Knn(), new Knn { Balance = 1 }) })
            Assert.True(Toy.Accuracy(weighted.Fit(skewed, Context), rare) > Toy.Accuracy(plain.Fit(skewed, Context), rare) + 0.2);
    }

    private static (FeatureTable Table, Matrix Test, System.Text.Json.JsonElement Reference) Case(string shape)
    {
        var reference = Repository.Reference("core").GetProperty(shape);
        return (Toy.Table(reference.Matrix("x"), reference.Ints("y")), reference.Matrix("test"), reference);
    }
}
