using System.Numerics.Tensors;
using Harken.Numerics;
using MathNet.Numerics.Distributions;

namespace Harken.Features;

/// <summary>Autocorrelation, partial autocorrelation and autoregression of a series whose mean has been taken out.</summary>
internal static class Correlogram
{
    /// <summary>A series is spent once all but this share of its variance is predicted; further terms would fit rounding.</summary>
    public const double Spent = 1e-10;

    /// <summary>Writes the series less its mean and scaled to unit variance; zeros if it is constant.</summary>
    public static (double Mean, double Variance) Standardize(ReadOnlySpan<float> samples, Span<double> series)
    {
        TensorPrimitives.ConvertChecked(samples, series);
        double mean = TensorPrimitives.Sum<double>(series) / series.Length;
        TensorPrimitives.Subtract(series, mean, series);
        double variance = TensorPrimitives.SumOfSquares<double>(series) / series.Length;
        TensorPrimitives.Multiply(series, variance > 0 ? 1 / Math.Sqrt(variance) : 0, series);
        return (mean, variance);
    }

    /// <summary>The ACF from lag 1, with divisor n at every lag, which keeps it positive definite.</summary>
    public static void Acf(ReadOnlySpan<double> series, Span<double> acf)
    {
        double total = TensorPrimitives.SumOfSquares(series);
        for (int lag = 1; lag <= acf.Length; lag++)
            acf[lag - 1] = lag < series.Length && total > 0 ? TensorPrimitives.Dot(series[lag..], series[..^lag]) / total : 0;
    }

    /// <summary>The PACF from lag 1, by the Levinson-Durbin recursion on the Yule-Walker equations.</summary>
    public static void Pacf(ReadOnlySpan<double> acf, Span<double> pacf)
    {
        Span<double> ar = stackalloc double[pacf.Length];
        pacf.Clear();
        double error = 1;
        for (int order = 0; order < pacf.Length && error > Spent; order++)
        {
            double unexplained = acf[order];
            for (int j = 0; j < order; j++)
                unexplained -= ar[j] * acf[order - 1 - j];
            double k = pacf[order] = Math.Clamp(unexplained / error, -1, 1);
            Extend(ar, order, k);
            error *= 1 - (k * k);
        }
    }

    /// <summary>The PACF from lag 1 by Burg's method, which is less biased in short windows of sharply periodic signals.</summary>
    public static void BurgPacf(ReadOnlySpan<double> series, Span<double> pacf)
    {
        using var scratch = new Scratch<double>(3 * series.Length);
        int n = series.Length;
        Span<double> forward = scratch.Span[..n], backward = scratch.Span[n..(2 * n)], spare = scratch.Span[(2 * n)..];
        series.CopyTo(forward);
        series.CopyTo(backward);
        pacf.Clear();
        for (int order = 0; order < pacf.Length && order + 1 < n; order++)
        {
            forward = forward[1..];
            backward = backward[..^1];
            double energy = TensorPrimitives.SumOfSquares<double>(forward) + TensorPrimitives.SumOfSquares<double>(backward);
            if (energy <= Spent * n)
                return;
            double k = pacf[order] = Math.Clamp(2 * TensorPrimitives.Dot<double>(forward, backward) / energy, -1, 1);
            forward.CopyTo(spare);
            TensorPrimitives.MultiplyAdd(backward, -k, forward, forward);
            TensorPrimitives.MultiplyAdd(spare[..forward.Length], -k, backward, backward);
        }
    }

    /// <summary>The φ of x[t] = Σ φ[j] x[t − j] + e[t] that has these partial autocorrelations.</summary>
    public static void Autoregression(ReadOnlySpan<double> pacf, Span<double> ar)
    {
        for (int order = 0; order < pacf.Length; order++)
            Extend(ar, order, pacf[order]);
    }

    /// <summary>How many standard errors from zero chance reaches, with this probability, at any of so many lags.</summary>
    public static double Band(double significance, int lags = 1) => Normal.InvCDF(0, 1, 1 - (significance / (2 * lags)));

    /// <summary>
    /// The last lag that lies outside the band; 0 if none does. An MA(q) process cuts off at q in the ACF, whose standard error
    /// grows by Bartlett's formula. An AR(p) process cuts off at p in the PACF, whose standard error stays 1 / √n.
    /// </summary>
    public static int CutOff(ReadOnlySpan<double> correlations, int samples, double band, bool partial)
    {
        int last = 0;
        double variance = 1;
        for (int i = 0; i < correlations.Length; i++)
        {
            double square = correlations[i] * correlations[i];
            last = square * samples > band * band * variance ? i + 1 : last;
            variance += partial ? 0 : 2 * square;
        }

        return last;
    }

    private static void Extend(Span<double> ar, int order, double k)
    {
        for (int i = 0, j = order - 1; i <= j; i++, j--)
            (ar[i], ar[j]) = (ar[i] - (k * ar[j]), ar[j] - (k * ar[i]));
        ar[order] = k;
    }
}
