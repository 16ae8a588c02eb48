using System.Numerics.Tensors;
using Harken.Signals;

namespace Harken.Features;

/// <summary>
/// Numbers for the shape and rhythm of a signal. Nearly all are dot products, which cost less than sorting or a spectrum, and lags
/// are set in time, not samples. Each method fills the start of a row and returns the rest.
/// </summary>
internal sealed class Waveform(SignalLayout layout)
{
    private static readonly int[] RhythmMs = [50, 100, 150, 200, 250, 300, 400, 500, 600, 700, 850, 1000, 1200];
    private static readonly int[] LagMs = [-300, -200, -100, -50, 0, 50, 100, 200, 300];

    private readonly int[] _rhythm = [.. RhythmMs.Select(ms => layout.Samples(ms / 1000.0))];
    private readonly int[] _lags = [.. LagMs.Select(ms => layout.Samples(ms / 1000.0))];

    // From a sprinter's step to a slow stride.
    private readonly int[] _periods = [.. Enumerable.Range(6, 35).Select(step => layout.Samples(step * 0.05)).Distinct()];

    public static IEnumerable<string> LagNames => LagMs.Select(ms => $"{(ms < 0 ? "before" : "after")}{Math.Abs(ms)}ms");

    public static IEnumerable<string> ShapeNames(bool signed) =>
    [
        "log_std", "roughness", "kurtosis", "slope_kurtosis", "mean_abs", "regularity", "alternation", .. RhythmMs.Select(ms => $"autocorr{ms}ms"),
        .. signed ? ["skewness", "slope_skewness", "peaks", "troughs", "max", "min"] : Array.Empty<string>(),
    ];

    /// <summary>Describes a signal, and leaves it standardised.</summary>
    /// <param name="z">The signal.</param>
    /// <param name="quiet">A standard deviation that is added to the signal's, so that noise is not blown up into a shape.</param>
    /// <param name="signed">Whether to include what changes when the signal is negated.</param>
    /// <param name="work">Working space as long as the signal.</param>
    /// <param name="slope">More of the same.</param>
    /// <param name="row">Where to write.</param>
    public Span<float> Shape(Span<float> z, float quiet, bool signed, Span<float> work, Span<float> slope, Span<float> row)
    {
        TensorPrimitives.Subtract(z, TensorPrimitives.Sum(z) / z.Length, z);
        row[0] = MathF.Log(Rescale(z, quiet));
        TensorPrimitives.Subtract(z[1..], z[..^1], slope);
        slope[^1] = 0;
        row[1] = MathF.Log(Rescale(slope, 0.03f));
        (float skewness, row[2]) = Moments(z, work);
        (float slopeSkewness, row[3]) = Moments(slope, work);
        row[4] = TensorPrimitives.SumOfMagnitudes(z) / z.Length;

        (row[5], row[6]) = (0, 0);
        foreach (int period in _periods)
        {
            float correlation = 2 * period <= z.Length ? MeanProduct(z, z, period) : 0;
            (row[5], row[6]) = (Math.Max(row[5], correlation), Math.Min(row[6], correlation));
        }

        row = row[7..];
        for (int i = 0; i < _rhythm.Length; i++)
            row[i] = MeanProduct(z, z, _rhythm[i]);
        row = row[_rhythm.Length..];
        if (!signed)
            return row;

        (row[0], row[1]) = (skewness, slopeSkewness);
        TensorPrimitives.Max(z, 1f, work);
        row[2] = (TensorPrimitives.Sum(work) / z.Length) - 1;
        TensorPrimitives.Min(z, -1f, work);
        row[3] = (TensorPrimitives.Sum(work) / z.Length) + 1;
        (row[4], row[5]) = (TensorPrimitives.Max(z), TensorPrimitives.Min(z));
        return row[6..];
    }

    /// <summary>How <paramref name="b"/> goes with <paramref name="a"/> a little before and after it.</summary>
    public Span<float> Lagged(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> row)
    {
        for (int i = 0; i < _lags.Length; i++)
            row[i] = Tame(_lags[i] < 0 ? MeanProduct(b, a, -_lags[i]) : MeanProduct(a, b, _lags[i]));
        return row[_lags.Length..];
    }

    private static float Rescale(Span<float> values, float floor)
    {
        float size = MathF.Sqrt((TensorPrimitives.SumOfSquares(values) / values.Length) + (floor * floor));
        TensorPrimitives.Multiply(values, 1 / size, values);
        return size;
    }

    private static (float Third, float Fourth) Moments(ReadOnlySpan<float> z, Span<float> squares)
    {
        TensorPrimitives.Multiply(z, z, squares);
        return (Tame(MeanProduct(squares, z, 0)), MathF.Log(1 + MeanProduct(squares, squares, 0)));
    }

    private static float MeanProduct(ReadOnlySpan<float> a, ReadOnlySpan<float> b, int lag) =>
        lag < a.Length ? TensorPrimitives.Dot(a[..^lag], b[lag..]) / (a.Length - lag) : 0;

    /// <summary>Leaves small values nearly as they are, and keeps one knock on the device from giving a huge one.</summary>
    private static float Tame(float value) => value / (1 + (Math.Abs(value) / 4));
}
