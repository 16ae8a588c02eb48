using System.Numerics.Tensors;
using Harken.Numerics;

namespace Harken.Recognition;

/// <summary>
/// Temperature scaling (Guo et al. 2017): probabilities are raised to one power, the sharpness, which is chosen on
/// held-out windows. It never changes which label is the most likely.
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

    /// <summary>The sharpness at which the mean confidence of held-out answers equals their accuracy.</summary>
    public static float ForConfidence(HeldOut heldOut) => Search(
        heldOut,
        (shares, _) => TensorPrimitives.Max(shares),
        (logs, label, doubt) => Statistics.ArgMax(logs) == label ? 1 - doubt : doubt);

    /// <summary>The sharpness of greatest held-out likelihood, at which the expected log-probability equals the truth's.</summary>
    public static float Fit(HeldOut heldOut) => Search(
        heldOut,
        (shares, logs) => TensorPrimitives.Dot(shares, logs),
        (logs, label, doubt) => ((1 - doubt) * logs[label]) + (doubt * (TensorPrimitives.Sum(logs) - logs[label]) / (logs.Length - 1)));

    /// <summary>Bisects for the sharpness at which what the model expects, which rises with it, sums to what was observed.</summary>
    private static float Search(HeldOut heldOut, Func<ReadOnlySpan<float>, ReadOnlySpan<float>, double> expected, Func<ReadOnlySpan<float>, int, double, double> observed)
    {
        int[] rows = heldOut.Folds.Learnable(heldOut.Targets);
        if (rows.Length == 0)
            return 1;
        var logs = heldOut.Probabilities.TakeRows(rows);
        Logarithms(logs.Span, logs.Span);

        // Platt's (1999) softened targets: n right answers in a row support a confidence of (n + 1) / (n + 2), not of 1.
        double target = rows.Select((row, r) => observed(logs[r], heldOut.Targets.Labels[row], 1.0 / (rows.Length + 2))).Sum();
        float[] shares = new float[logs.Columns];
        (double low, double high) = (LeastSharpness, MostSharpness);
        for (int i = 0; i < 12; i++)
        {
            double middle = Math.Sqrt(low * high), total = 0;
            for (int r = 0; r < logs.Rows; r++)
            {
                TensorPrimitives.Multiply(logs[r], (float)middle, shares);
                Statistics.Softmax(shares);
                total += expected(shares, logs[r]);
            }

            (low, high) = total > target ? (low, middle) : (middle, high);
        }

        return (float)Math.Sqrt(low * high);
    }

    private static void Logarithms(ReadOnlySpan<float> probabilities, Span<float> logs)
    {
        TensorPrimitives.Add(probabilities, Floor, logs);
        TensorPrimitives.Log(logs, logs);
    }
}
