using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Features;

/// <summary>
/// The statistics behind <c>stats18</c> and <c>rich</c>, computed for a different series in each vector lane.
/// docs/recipes.md defines them. A constant series gives 0 wherever a ratio is undefined.
/// </summary>
internal static class SeriesStatistics
{
    private const int TimeCount = 12, BasicCount = 18;
    private const float Tiny = 1e-30f;

    private static readonly double[] BandEdgesHz = [0.1, 0.8, 1.5, 2.2, 3, 4.5, 6.5, 9];

    public static IReadOnlyList<string> Basic { get; } =
    [
        "mean", "std", "rms", "max", "min", "median", "sign_changes", "skewness", "kurtosis", "q1", "q3", "autocorrelation",
        "mean_frequency", "median_frequency", "spectral_entropy", "energy", "principal_frequency", "spectral_centroid",
    ];

    /// <summary>The basic statistics, the same of the first difference, log power in eight bands, and the trend.</summary>
    public static IReadOnlyList<string> Extended { get; } =
        [.. Basic, .. Basic.Select(name => "diff_" + name), .. BandEdgesHz.Select(hz => FormattableString.Invariant($"power_from_{hz}hz")), "trend"];

    /// <summary>Writes a row of <see cref="Basic"/> or <see cref="Extended"/> statistics, whichever fits, for each row of samples.</summary>
    public static void Compute(Matrix series, double rateHz, Matrix statistics)
    {
        if (Simd.IsWide)
            Compute<Simd512>(series, rateHz, statistics);
        else
            Compute<SimdPortable>(series, rateHz, statistics);
    }

    [MethodImpl(Simd.Hot)]
    public static void Compute<T>(Matrix series, double rateHz, Matrix statistics)
        where T : unmanaged, ISimd<T>
    {
        int n = series.Columns, room = SortingNetwork.RoomFor(n);
        var fft = Fft.For(n);
        using var scratch = Simd.Rent((3 * n) + room + statistics.Columns, out Span<T> work);
        Span<T> x = work[..n], re = work.Slice(n, n), im = work.Slice(2 * n, n), spare = work.Slice(3 * n, room), results = work[((3 * n) + room)..];
        for (int first = 0; first < series.Rows; first += T.Lanes)
        {
            int count = Math.Min(T.Lanes, series.Rows - first);
            Simd.ToLanes(series.SliceRows(first, count), x);
            InTime(x, re, results);
            InOrder(x, spare, results);
            im.Clear();
            fft.Forward(re, im);
            var power = spare[..(n / 2)];
            for (int k = 1; k <= power.Length; k++)
                power[k - 1] = T.MulAdd(re[k], re[k], im[k] * im[k]);
            InFrequency(power, n, rateHz, results[TimeCount..]);
            if (statistics.Columns > BasicCount)
            {
                Bands(power, n, rateHz, results[(2 * BasicCount)..]);
                results[^1] = Trend(x);
                OfDifference(x, re, im, spare, fft, rateHz, results[BasicCount..]);
            }

            Simd.FromLanes(results, statistics.SliceRows(first, count));
        }
    }

    /// <summary>Also leaves the centred series in <paramref name="centred"/>.</summary>
    [MethodImpl(Simd.Hot)]
    private static void InTime<T>(Span<T> x, Span<T> centred, Span<T> results)
        where T : unmanaged, ISimd<T>
    {
        // Measuring from the first sample keeps the digits of a small movement on top of gravity, and makes a constant exactly so.
        T zero = default, one = T.All(1), perSample = T.All(1f / x.Length), origin = x[0], offset = zero, changes = zero, before = origin;
        foreach (T value in x)
        {
            offset += value - origin;
            changes += T.IfGreater(zero, value * before, one, zero);
            before = value;
        }

        offset *= perSample;
        T variance = zero;
        for (int i = 0; i < x.Length; i++)
        {
            T c = centred[i] = x[i] - origin - offset;
            variance = T.MulAdd(c, c, variance);
        }

        variance *= perSample;
        T mean = origin + offset, deviation = T.Sqrt(variance), scale = T.IfGreater(variance, T.All(Tiny), one / deviation, zero);
        T third = zero, fourth = zero, lagged = zero;
        before = zero;
        foreach (T c in centred[..x.Length])
        {
            T z = c * scale, square = z * z;
            third = T.MulAdd(square, z, third);
            fourth = T.MulAdd(square, square, fourth);
            lagged = T.MulAdd(z, before, lagged);
            before = z;
        }

        results[0] = mean;
        results[1] = deviation;
        results[2] = T.Sqrt(T.MulAdd(mean, mean, variance));
        results[6] = changes;
        results[7] = third * perSample;
        results[8] = fourth * perSample;
        results[11] = lagged * perSample;
    }

    /// <summary>Apart from <see cref="InTime"/>, whose sums would be kept in memory rather than in registers if it made a call.</summary>
    [MethodImpl(Simd.Hot)]
    private static void InOrder<T>(Span<T> x, Span<T> room, Span<T> results)
        where T : unmanaged, ISimd<T>
    {
        x.CopyTo(room);
        var sorted = SortingNetwork.Sort(room, x.Length);
        results[3] = sorted[^1];
        results[4] = sorted[0];
        results[5] = SortingNetwork.Quantile<T>(sorted, 0.5);
        results[9] = SortingNetwork.Quantile<T>(sorted, 0.25);
        results[10] = SortingNetwork.Quantile<T>(sorted, 0.75);
    }

    /// <summary>From the power of bins 1 to n / 2.</summary>
    [MethodImpl(Simd.Hot)]
    private static void InFrequency<T>(Span<T> power, int n, double rateHz, Span<T> results)
        where T : unmanaged, ISimd<T>
    {
        T zero = default, one = T.All(1), tiny = T.All(Tiny), bin = zero;
        T total = zero, moment = zero, amplitudes = zero, amplitudeMoment = zero, peak = zero, peakBin = zero;
        foreach (T p in power)
        {
            bin += one;
            T amplitude = T.Sqrt(p);
            total += p;
            moment = T.MulAdd(p, bin, moment);
            amplitudes += amplitude;
            amplitudeMoment = T.MulAdd(amplitude, bin, amplitudeMoment);
            peakBin = T.IfGreater(p, peak, bin, peakBin);
            peak = T.Max(peak, p);
        }

        T perTotal = T.IfGreater(total, tiny, one / total, zero), half = total * T.All(0.5f), cumulative = zero, medianBin = one, entropy = zero;
        foreach (T p in power)
        {
            cumulative += p;
            medianBin += T.IfGreater(half, cumulative, one, zero);
            T share = p * perTotal;
            entropy -= share * T.Log(share + tiny);
        }

        T binHz = T.IfGreater(total, tiny, T.All((float)(rateHz / n)), zero);
        results[0] = moment * perTotal * binHz;
        results[1] = medianBin * binHz;
        results[2] = entropy;
        results[3] = total * T.All(1f / n);
        results[4] = peakBin * binHz;
        results[5] = amplitudeMoment / (amplitudes + tiny) * binHz;
    }

    [MethodImpl(Simd.Hot)]
    private static void Bands<T>(Span<T> power, int n, double rateHz, Span<T> results)
        where T : unmanaged, ISimd<T>
    {
        int FirstBin(int band) => band == BandEdgesHz.Length ? (n / 2) + 1 : (int)Math.Clamp(Math.Ceiling((BandEdgesHz[band] * n / rateHz) - 1e-9), 1, (n / 2) + 1);
        for (int band = 0; band < BandEdgesHz.Length; band++)
        {
            T sum = default;
            foreach (T p in power[(FirstBin(band) - 1)..(FirstBin(band + 1) - 1)])
                sum += p;

            // The band's share of the variance, which does not depend on the window's length.
            results[band] = T.Log(T.MulAdd(sum, T.All(2f / n / n), T.All(1e-12f)));
        }
    }

    [MethodImpl(Simd.Hot)]
    private static T Trend<T>(Span<T> x)
        where T : unmanaged, ISimd<T>
    {
        int quarter = Math.Max(1, x.Length / 4);
        T sum = default;
        for (int i = 0; i < quarter; i++)
            sum += x[x.Length - quarter + i] - x[i];
        return sum * T.All(1f / quarter);
    }

    /// <summary>
    /// Overwrites the series by its differences. Their spectrum needs no second transform: led by their mean m, so that they
    /// are n long, it is X(k) (1 - exp(-2πik/n)) + n m.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void OfDifference<T>(Span<T> x, Span<T> re, Span<T> im, Span<T> spare, Fft fft, double rateHz, Span<T> results)
        where T : unmanaged, ISimd<T>
    {
        int n = x.Length;
        if (n < 2)
        {
            results[..BasicCount].Clear();
            return;
        }

        T shift = (x[^1] - x[0]) * T.All((float)n / (n - 1));
        for (int k = 1; k <= n / 2; k++)
        {
            T c = T.All(1 - fft.Cos[k]), s = T.All(-fft.Sin[k]), real = (re[k] * c) - (im[k] * s) + shift, imaginary = T.MulAdd(re[k], s, im[k] * c);
            spare[k - 1] = T.MulAdd(real, real, imaginary * imaginary);
        }

        InFrequency(spare[..(n / 2)], n, rateHz, results[TimeCount..]);
        for (int i = 0; i < n - 1; i++)
            x[i] = x[i + 1] - x[i];
        InTime(x[..^1], re, results);
        InOrder(x[..^1], spare, results);
    }
}
