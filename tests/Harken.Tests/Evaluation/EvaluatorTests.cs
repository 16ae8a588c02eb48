using Harken.Data;
using Harken.Evaluation;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Tests.Recognition;

namespace Harken.Tests.Evaluation;

public class EvaluatorTests
{
    private static readonly Targets People = WindowCutter.Cut(Models.People, Windowing.Sliding(3)).Targets;

    [Fact]
    public void Metrics_agree_with_scikit_learn()
    {
        var reference = Repository.Reference("core").GetProperty("metrics");
        int[] truth = reference.Ints("truth");
        static float[] Of(ClassScores s) => [(float)s.Precision, (float)s.Recall, (float)s.F1];

        var metrics = new Metrics(["a", "b", "c", "d", "never"], truth.Zip(reference.Ints("predicted")));

        Toy.AssertClose(reference.Floats("macro"), Of(metrics.Macro), 1e-6);
        Toy.AssertClose(reference.Floats("weighted"), Of(metrics.Weighted), 1e-6);
        Toy.AssertClose(reference.Floats("specificity"), [.. metrics.PerClass.Take(4).Select(s => (float)s.Specificity)], 1e-6);
        Assert.Equal(reference.Floats("accuracy")[0], metrics.Accuracy, 1e-6);
        Assert.Equal(reference.Floats("auroc")[0], Metrics.Auroc(reference.Floats("novelty").Zip(truth, (score, t) => (score, t == 1))), 1e-6);
    }

    [Theory]
    [InlineData("subjects:4", 4, 1)]
    [InlineData("loso", 6, 1)]
    [InlineData("subject-halves", 2, 1)]
    [InlineData("test-subjects:2,p5", 1, 1 / 3.0)]
    [InlineData("holdout:0.3", 1, 0.3)]
    [InlineData("kfold:5", 5, 1)]
    [InlineData("kfold:4x3", 12, 3)]
    [InlineData("within-subject:0.25", 6, 0.25)]
    [InlineData("blocks:3", 3, 1)]
    public void Every_split_keeps_test_and_training_apart(string text, int count, double tested)
    {
        var split = Split.Parse(text);

        var folds = split.Divide(People, seed: 0);

        Assert.Equal((text, count), (split.ToString(), folds.Length));
        Assert.Equal(tested, folds.Sum(fold => fold.Test.Length) / (double)People.Count, 0.01);
        Assert.All(folds, fold =>
        {
            Assert.Empty(fold.Training.Intersect(fold.Test));
            Assert.Equal(split.TestsUnseenSubjects, !fold.Training.Select(r => People.Subjects[r]).Intersect(fold.Test.Select(r => People.Subjects[r])).Any());
            Assert.Equal(People.ClassCount, fold.Test.Select(r => People.Labels[r]).Distinct().Count());
        });
    }

    [Fact]
    public void Subjects_are_dealt_to_folds_in_natural_order()
    {
        var targets = Targets.FromNames(["a", "a", "a", "a"], ["p10", "p2", "p1", "p9"]);

        Assert.Equal(["p1, p9", "p2, p10"], Split.BySubject(2).Divide(targets, 0).Select(fold => fold.Name));
    }

    [Fact]
    public void Blocks_share_no_sample_and_drop_no_more_than_that_takes()
    {
        foreach (var fold in Split.Blocks(3).Divide(People, 0))
        {
            bool Overlaps(Example a) => fold.Test.Select(r => People.Examples[r]).Any(b => a.Recording == b.Recording && a.Start < b.End && b.Start < a.End);
            Assert.Equal(People.RowsWhere(r => !Overlaps(People.Examples[r])), fold.Training);
        }
    }

    [Theory]
    [InlineData("subjects:1")]
    [InlineData("holdout:30")]
    [InlineData("kfold:x")]
    [InlineData("random")]
    public void A_wrong_split_is_refused(string text) => Assert.Throws<UsageException>(() => Split.Parse(text));

    [Theory]
    [InlineData("auto")]
    [InlineData("rich/standardize/lda/knn:k=[1,9]")]
    public void Shuffled_labels_score_at_chance(string recipe)
    {
        var windows = WindowCutter.Cut(Models.People, Windowing.Sliding(2, 0));
        int[] labels = [.. windows.Targets.Labels];
        new Rng(5).Shuffle<int>(labels);
        var shuffled = Dataset.FromRecordings("shuffled", [.. windows.Windows.Select((window, r) => Recording.FromSamples($"{r}", windows.Layout, window.Samples) with
        {
            Subject = $"{windows.Targets.Subjects[r]}",
            Annotations = [Annotation.Whole($"{labels[r]}")],
        })]) with
        { Windowing = Windowing.Segments };

        double Accuracy(Dataset data) => Evaluator.Run(data, Recipe.Parse(recipe), Split.BySubject(3)).Results[0].Metrics.Accuracy;

        Assert.InRange(Accuracy(shuffled), 0.09, 0.24);
        Assert.InRange(Accuracy(Models.People), 0.75, 1);
    }

    [Theory]
    [InlineData("auto/mahalanobis-gate")]
    [InlineData("stats18/standardize/pca/knn:k=[1,5]")]
    public void Nothing_of_a_tested_person_reaches_the_model(string recipe)
    {
        var replaced = Models.People.Recordings.Select(
            r => r.Subject != "p2" ? r : r with { Runs = [.. r.Runs.Select(run => run with { Samples = Toy.Normal(6, run.Length) })] });
        byte[] Model(Dataset data)
        {
            byte[] bytes = [];
            Evaluator.Run(data, Recipe.Parse(recipe), Split.TestSubjects("p2"), new() { Calibrate = true, OnModel = (_, _, model) => bytes = Models.Bytes(model) });
            return bytes;
        }

        byte[] original = Model(Models.People);

        Assert.NotEmpty(original);
        Assert.Equal(original, Model(Dataset.FromRecordings("other", [.. replaced])));
    }

    [Fact]
    public void One_person_is_split_by_time_with_a_warning()
    {
        var one = Models.Simulator.Dataset(people: 1, seconds: 30);

        Assert.Equal("blocks:5", Evaluator.Run(one, Recipe.Fast).Split.ToString());
        Assert.Contains(one.Notes.Warnings, warning => warning.Contains("optimistic", StringComparison.Ordinal));
        Assert.Throws<HarkenException>(() => Evaluator.Run(one, Recipe.Fast, Split.LeaveOneSubjectOut));
    }

    [Theory]
    [InlineData("svm")]
    [InlineData("knn")]
    [InlineData("rules")]
    public void A_quadratic_learner_says_so_before_it_starts(string recipe)
    {
        var data = Dataset.FromTable("t", Toy.Blobs(rows: 70_000, columns: 2));
        var options = new EvaluationOptions { Warn = text => throw new TimeoutException(text) };

        var stopped = Assert.Throws<TimeoutException>(() => Evaluator.Run(data, Recipe.Parse(recipe), options: options));

        Assert.Contains("many minutes", stopped.Message, StringComparison.Ordinal);
    }
}
