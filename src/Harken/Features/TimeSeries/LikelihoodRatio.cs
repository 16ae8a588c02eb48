using MathNet.Numerics.Distributions;

namespace Harken.Features;

/// <summary>
/// Chooses a model's order. With Gaussian errors, twice the log of the likelihood ratio of two models is n ln(σ₀² / σ₁²), which is
/// χ² with a degree of freedom for each extra term if those terms are really zero.
/// </summary>
internal sealed class LikelihoodRatio(double significance, int mostTerms)
{
    private readonly double[] _critical = [.. Enumerable.Range(1, mostTerms).Select(terms => ChiSquared.InvCDF(terms, 1 - significance))];

    public static double Statistic(int samples, double smallerError, double largerError) =>
        samples * Math.Log(Math.Max(smallerError, Correlogram.Spent) / Math.Max(largerError, Correlogram.Spent));

    /// <summary>From no terms upwards, a larger model replaces the one in hand whenever the test rejects that.</summary>
    /// <param name="errors">The residual variance of the best model with each number of terms, from 0.</param>
    /// <param name="samples">How many residuals there are.</param>
    public int Terms(ReadOnlySpan<double> errors, int samples)
    {
        int chosen = 0;
        for (int terms = 1; terms < errors.Length; terms++)
        {
            if (Statistic(samples, errors[chosen], errors[terms]) > _critical[terms - chosen - 1])
                chosen = terms;
        }

        return chosen;
    }

    /// <summary>The order of an autoregression, each lag of which leaves 1 − k² of the error before it.</summary>
    public int Order(ReadOnlySpan<double> pacf, int samples)
    {
        Span<double> errors = stackalloc double[pacf.Length + 1];
        errors[0] = 1;
        for (int i = 0; i < pacf.Length; i++)
            errors[i + 1] = errors[i] * (1 - (pacf[i] * pacf[i]));
        return Terms(errors, samples);
    }
}
