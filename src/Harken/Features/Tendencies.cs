using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace Harken.Features;

/// <summary>What a signal does over a short piece of time.</summary>
internal enum Tendency : byte
{
    Rise,
    Fall,
    Hold,
}

/// <summary>
/// The core of Algorithm 1 of López-Nava and Muñoz-Meléndez (2018): a piece of signal is matched by dynamic time warping
/// against the templates (-m, 0, m), (m, 0, -m) and (0, 0, 0), and the nearest names its tendency.
/// </summary>
internal static class Tendencies
{
    /// <summary>The magnitudes m share a vector, whose last lane stays 0 for the neutral template.</summary>
    public const int MostMagnitudes = 7;

    /// <summary>Sums of absolute differences often tie exactly. Distances within this ratio are ties, so that rounding does not decide.</summary>
    private const float Tie = 1.00001f;

    /// <summary>How many pieces a signal is cut into.</summary>
    public static int Count(int samples, int pieceLength, bool printed) =>
        Math.Max(1, (int)((samples + (printed ? pieceLength - 1L : pieceLength / 2)) / pieceLength));

    /// <summary>The first sample of a piece. As printed, the last piece is what is left; otherwise all are about equally long.</summary>
    public static int Start(int piece, int samples, int pieceLength, bool printed) =>
        (int)(printed ? Math.Min(samples, (long)piece * pieceLength) : (long)piece * samples / Count(samples, pieceLength, printed));

    /// <summary>Writes the tendency of every piece at the first magnitude, then at the second, and so on.</summary>
    /// <param name="signal">One channel.</param>
    /// <param name="pieceLength">In samples.</param>
    /// <param name="magnitudes">Up to <see cref="MostMagnitudes"/>.</param>
    /// <param name="printed">Compare raw values and give ties to movement. Otherwise each piece is centred, and ties go to holding.</param>
    /// <param name="tendencies">Room for <see cref="Count"/> at each magnitude.</param>
    public static void Classify(ReadOnlySpan<float> signal, int pieceLength, ReadOnlySpan<float> magnitudes, bool printed, Span<Tendency> tendencies)
    {
        Span<float> lanes = stackalloc float[MostMagnitudes + 1];
        magnitudes.CopyTo(lanes);
        var m = Vector256.Create<float>(lanes);
        int count = Count(signal.Length, pieceLength, printed);
        for (int p = 0, start = 0; p < count; p++)
        {
            int end = Start(p + 1, signal.Length, pieceLength, printed);
            var piece = signal[start..end];
            start = end;
            var (rise, fall) = Distances(piece, printed ? 0 : Mean(piece), m);
            Vector256<float> nearest = Vector256.Min(rise, fall), neutral = Vector256.Create(rise[MostMagnitudes]);
            uint holds = (printed ? Vector256.LessThan(neutral * Tie, nearest) : Vector256.LessThanOrEqual(neutral, nearest * Tie)).ExtractMostSignificantBits();
            uint rises = Vector256.LessThanOrEqual(rise, fall * Tie).ExtractMostSignificantBits();
            for (int k = 0; k < magnitudes.Length; k++)
                tendencies[(k * count) + p] = ((holds >> k) & 1) != 0 ? Tendency.Hold : ((rises >> k) & 1) != 0 ? Tendency.Rise : Tendency.Fall;
        }
    }

    /// <summary>The difference between a signal's highest and lowest values.</summary>
    public static float Range(ReadOnlySpan<float> signal) => TensorPrimitives.Max(signal) - TensorPrimitives.Min(signal);

    /// <summary>The mean, summed from the first value so that a constant is centred exactly.</summary>
    public static float Mean(ReadOnlySpan<float> piece)
    {
        float sum = 0;
        foreach (float value in piece)
            sum += value - piece[0];
        return piece[0] + (sum / piece.Length);
    }

    /// <summary>The warping distances, as sums of absolute differences. Only the latest column of each table of three rows is kept.</summary>
    private static (Vector256<float> Rise, Vector256<float> Fall) Distances(ReadOnlySpan<float> piece, float centre, Vector256<float> m)
    {
        var x = Vector256.Create(piece[0] - centre);
        Vector256<float> low = Vector256.Abs(x + m), level = Vector256.Abs(x), high = Vector256.Abs(x - m);
        Vector256<float> rise0 = low, rise1 = rise0 + level, rise2 = rise1 + high, fall0 = high, fall1 = fall0 + level, fall2 = fall1 + low;
        foreach (float value in piece[1..])
        {
            x = Vector256.Create(value - centre);
            (low, level, high) = (Vector256.Abs(x + m), Vector256.Abs(x), Vector256.Abs(x - m));

            // Costs are never negative, so the way through the new first row cannot beat the diagonal from the old one.
            Vector256<float> riseNext = level + Vector256.MinNative(rise0, rise1), fallNext = level + Vector256.MinNative(fall0, fall1);
            rise2 = high + Vector256.MinNative(riseNext, Vector256.MinNative(rise1, rise2));
            fall2 = low + Vector256.MinNative(fallNext, Vector256.MinNative(fall1, fall2));
            (rise0, rise1, fall0, fall1) = (rise0 + low, riseNext, fall0 + high, fallNext);
        }

        return (rise2, fall2);
    }
}
