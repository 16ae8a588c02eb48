using System.Text.Json;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

/// <summary>The table in tests/reference/baselines.json, and the answers that other code gave on it.</summary>
internal static class BaselineReference
{
    public static JsonElement Answers { get; } = Repository.Reference("baselines");

    public static FeatureTable Training { get; } = Toy.Table(Answers.Matrix("x"), Answers.Ints("y"));

    public static Matrix Predict(Learner learner) => learner.Fit(Training, new FitContext()).PredictAll(Answers.Matrix("test"));

    public static void AssertAgrees(string answer, Learner learner, double tolerance) => Toy.AssertClose(Answers.Matrix(answer), Predict(learner), tolerance);

    /// <summary>Four clouds, with the classes on the diagonals. No additive or linear model does better than chance.</summary>
    public static FeatureTable Xor(int seed)
    {
        var values = Toy.Normal(400, 3, seed);
        for (int r = 0; r < values.Rows; r++)
            (values[r, 0], values[r, 1]) = (values[r, 0] + (r % 2 * 7), values[r, 1] + (r / 2 % 2 * 7));
        return Toy.Table(values, [.. Enumerable.Range(0, values.Rows).Select(r => (r + (r / 2)) % 2)]);
    }

    public static double XorAccuracy(Learner learner) => Toy.Accuracy(learner.Fit(Xor(1), new FitContext()), Xor(2));
}
