using System.Numerics.Tensors;
using Harken.Numerics;

namespace Harken.Recognition;

/// <summary>
/// Temperature scaling (Guo et al. 2017): probabilities are raised to one power, the sharpness, chosen for the best likelihood
/// of held-out windows. It never changes which label is the most likely.
/// </summary>
internal static class Calibration
{
    public const float LeastSharpness = 0.02f;
    public const float MostSharpness = 50;

    /// <summary>Added to every probability, so that a model that was once certain and wrong is not infinitely so.</summary>
    private const float Floor = 1e-4f;

    public static void Apply(Span<float> probabilities, float sharpness)
    {
        if (sharpness == 1)
            return;
        Logarithms(probabilities, probabilities);
        TensorPrimitives.Multiply(probabilities, sharpness, probabilities);
        Statistics.Softmax(probabilities);
    }

    public static float Fit(HeldOut heldOut)
    {
        int[] rows = heldOut.Folds.Learnable(heldOut.Targets);
        if (rows.Length == 0)
            return 1;
        var logs = heldOut.Probabilities.TakeRows(rows);
        Logarithms(logs.Span, logs.Span);

        // Platt's (1999) softened targets: n right answers in a row support a confidence of (n + 1) / (n + 2), not of 1.
        double doubt = 1.0 / (rows.Length + 2), truth = 0;
        for (int r = 0; r < rows.Length; r++)
        {
            float own = logs[r, heldOut.Targets.Labels[rows[r]]];
            truth += ((1 - doubt) * own) + (doubt * (TensorPrimitives.Sum(logs[r]) - own) / (logs.Columns - 1));
        }

        // The loss is convex in the sharpness, and its slope is the expected log-probability less the truth's.
        (double low, double high) = (LeastSharpness, MostSharpness);
        for (int i = 0; i < 12; i++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = ExpectedLogarithm(logs, (float)middle) > truth ? (low, middle) : (middle, high);
        }

        return (float)Math.Sqrt(low * high);
    }

    private static double ExpectedLogarithm(Matrix logs, float sharpness)
    {
        float[] shares = new float[logs.Columns];
        double total = 0;
        for (int r = 0; r < logs.Rows; r++)
        {
            TensorPrimitives.Multiply(logs[r], sharpness, shares);
            Statistics.Softmax(shares);
            total += TensorPrimitives.Dot(shares, logs[r]);
        }

        return total;
    }

    private static void Logarithms(ReadOnlySpan<float> probabilities, Span<float> logs)
    {
        TensorPrimitives.Add(probabilities, Floor, logs);
        TensorPrimitives.Log(logs, logs);
    }
}
