using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Features;

/// <summary>
/// Estimates x[t] = Σ φ[j] x[t − j] + e[t] + Σ θ[j] e[t − j] without iterating (Hannan and Rissanen 1982). A long autoregression
/// estimates the shocks e, and least squares on past values and past shocks does the rest. All orders up to the largest are fitted
/// to the same samples, from one matrix of products, so that their likelihoods can be compared.
/// </summary>
internal readonly ref struct HannanRissanen
{
    private readonly ReadOnlySpan<double> _series;
    private readonly Scratch<double> _products;
    private readonly int _p, _size;

    /// <param name="series">With mean 0 and variance 1.</param>
    /// <param name="pacf">Its PACF, as far as the long autoregression's order.</param>
    /// <param name="p">The most autoregressive terms.</param>
    /// <param name="q">The most moving-average terms.</param>
    public HannanRissanen(ReadOnlySpan<double> series, ReadOnlySpan<double> pacf, int p, int q)
    {
        _series = series;
        (_p, _size) = (p, p + q + 1);
        _products = new Scratch<double>(_size * _size);
        int n = series.Length, order = pacf.Length, first = Math.Max(p, order + q);

        // A window too short to over-determine the terms gives zeros.
        Samples = n - first > _size ? n - first : 0;
        _products.Span.Clear();
        if (Samples == 0)
            return;

        Span<double> ar = stackalloc double[order];
        Correlogram.Autoregression(pacf, ar);
        using var scratch = new Scratch<double>(n);
        var shocks = scratch.Span;
        series.CopyTo(shocks);
        for (int lag = 1; lag <= order; lag++)
            TensorPrimitives.MultiplyAdd(series[(order - lag)..^lag], -ar[lag - 1], shocks[order..], shocks[order..]);

        // Regressor 0 is the series itself; its lags follow, and then those of the shocks.
        for (int i = 0; i < _size; i++)
        {
            var a = i <= p ? series.Slice(first - i, Samples) : shocks.Slice(first - i + p, Samples);
            for (int j = 0; j <= i; j++)
            {
                var b = j <= p ? series.Slice(first - j, Samples) : shocks.Slice(first - j + p, Samples);
                _products.Array[(i * _size) + j] = _products.Array[(j * _size) + i] = TensorPrimitives.Dot(a, b) / Samples;
            }
        }
    }

    /// <summary>How many samples the regressions use.</summary>
    public int Samples { get; }

    /// <summary>The order of the long autoregression: (ln n)², as Gómez and Maravall advise, but leaving most of a short window to fit.</summary>
    public static int LongOrder(int samples, int p, int q) => Math.Min(Math.Max((int)Math.Pow(Math.Log(samples), 2), 2 * Math.Max(p, q)), samples / 3);

    /// <summary>Fits as many terms as the spans are long.</summary>
    public void Fit(scoped Span<double> ar, scoped Span<double> ma)
    {
        int terms = ar.Length + ma.Length, width = terms + 1;
        Span<int> picked = stackalloc int[width];
        for (int i = 0; i < width; i++)
            picked[i] = i == terms ? 0 : i < ar.Length ? i + 1 : _p + i - ar.Length + 1;
        Span<double> a = stackalloc double[width * width];
        for (int i = 0; i < width; i++)
        {
            for (int j = 0; j < width; j++)
                a[(i * width) + j] = _products.Array[(picked[i] * _size) + picked[j]];
        }

        // Gauss-Jordan elimination. A regressor that the earlier ones explain, as in a pure tone, gets no weight.
        for (int i = 0; i < terms; i++)
        {
            var row = a.Slice(i * width, width);
            double inverse = row[i] > 1e-8 ? 1 / row[i] : 0;
            for (int j = i; j < width; j++)
                row[j] *= inverse;
            for (int other = 0; other < terms; other++)
            {
                double factor = other == i ? 0 : a[(other * width) + i];
                for (int j = i; j < width; j++)
                    a[(other * width) + j] -= factor * row[j];
            }
        }

        for (int i = 0; i < terms; i++)
            (i < ar.Length ? ref ar[i] : ref ma[i - ar.Length]) = a[(i * width) + terms];
    }

    /// <summary>The orders, up to those given, that the test supports.</summary>
    public (int P, int Q) Identify(int mostP, int mostQ, LikelihoodRatio test)
    {
        Span<double> errors = stackalloc double[mostP + mostQ + 1], ar = stackalloc double[mostP], ma = stackalloc double[mostQ];
        Span<int> bestP = stackalloc int[errors.Length];
        errors.Fill(double.PositiveInfinity);
        for (int p = mostP; p >= 0; p--)
        {
            for (int q = 0; q <= mostQ; q++)
            {
                Fit(ar[..p], ma[..q]);
                double error = ResidualVariance(ar[..p], ma[..q]);
                if (error < errors[p + q])
                    (errors[p + q], bestP[p + q]) = (error, p);
            }
        }

        int terms = test.Terms(errors, Samples);
        return (bestP[terms], terms - bestP[terms]);
    }

    public void Dispose() => _products.Dispose();

    // The conditional likelihood needs the model's own residuals. Those of the regression would favour high orders, whose extra
    // terms mend the errors in the estimated shocks. A model that is not invertible runs away here, and so is never chosen.
    [MethodImpl(Simd.Hot)]
    private double ResidualVariance(scoped ReadOnlySpan<double> ar, scoped ReadOnlySpan<double> ma)
    {
        int n = _series.Length;
        using var scratch = new Scratch<double>(n);
        var errors = scratch.Span;
        for (int t = 0; t < n; t++)
        {
            double error = _series[t];
            for (int j = Math.Min(t, ar.Length); j > 0; j--)
                error -= ar[j - 1] * _series[t - j];
            for (int j = Math.Min(t, ma.Length); j > 0; j--)
                error -= ma[j - 1] * errors[t - j];
            errors[t] = error;
        }

        return TensorPrimitives.SumOfSquares<double>(errors[(n - Samples)..]) / Math.Max(1, Samples);
    }
}
