using System.Text.Json;
using System.Text.Json.Nodes;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Testing;

/// <summary>Small seeded tables, and the checks that tests of stages share.</summary>
internal static class Toy
{
    public static Matrix Normal(int rows, int columns, int seed = 0)
    {
        var (random, matrix) = (new Rng(seed), new Matrix(rows, columns));
        foreach (ref float value in matrix.Span)
            value = (float)random.Normal();
        return matrix;
    }

    /// <summary>A table from class numbers, with four subjects in turn unless they are given.</summary>
    public static FeatureTable Table(Matrix values, int[] labels, int[]? subjects = null) => new(
        values,
        FeatureSchema.Numbered("f", values.Columns),
        Targets.FromNames([.. labels.Select(l => $"c{l}")], [.. labels.Select((_, r) => $"s{subjects?[r] ?? (4 * r / labels.Length)}")]));

    /// <summary>Unit Gaussian clouds, each class moved along an axis of its own. The seed changes the draws, not the clouds.</summary>
    public static FeatureTable Blobs(int rows = 240, int columns = 6, int classes = 3, float distance = 4, int seed = 0)
    {
        var values = Normal(rows, columns, seed);
        int[] labels = [.. Enumerable.Range(0, rows).Select(r => r % classes)];
        for (int r = 0; r < rows; r++)
            values[r, labels[r] % columns] += distance * (1 + (labels[r] / columns));
        return Table(values, labels);
    }

    public static int[] Answers(Matrix probabilities) => [.. Enumerable.Range(0, probabilities.Rows).Select(r => Statistics.ArgMax(probabilities[r]))];

    public static double Accuracy(Classifier classifier, FeatureTable test) =>
        Answers(classifier.PredictAll(test.Values)).Zip(test.Labels).Count(pair => pair.First == pair.Second) / (double)test.Rows;

    /// <summary>Saves a fitted stage, and gives the reader to load it from.</summary>
    public static StateReader Saved(FittedStage fitted)
    {
        var node = new JsonObject();
        using var arrays = new MemoryStream();
        fitted.Save(new StateWriter(node, arrays));
        return new StateReader(JsonElement.Parse(node.ToJsonString()), arrays.ToArray());
    }

    /// <summary>Each value is within <paramref name="tolerance"/> × (1 + |expected|).</summary>
    public static void AssertClose(ReadOnlySpan<float> expected, ReadOnlySpan<float> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= tolerance * (1 + Math.Abs(expected[i]))))
                Assert.Fail($"Value {i} is {actual[i]}, not {expected[i]}.");
        }
    }

    public static void AssertClose(Matrix expected, Matrix actual, double tolerance)
    {
        Assert.Equal((expected.Rows, expected.Columns), (actual.Rows, actual.Columns));
        AssertClose(expected.Clone().Span, actual.Clone().Span, tolerance);
    }
}
