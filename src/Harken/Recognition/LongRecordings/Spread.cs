using System.Numerics;

namespace Harken.Recognition;

/// <summary>The mean, variance and extremes of each axis of some accelerations.</summary>
internal readonly record struct Spread(long Count, Vector3 Mean, Vector3 Variance, Vector3 Low, Vector3 High)
{
    /// <summary>The spread of both sets of samples together.</summary>
    public Spread With(Spread other)
    {
        if (Count == 0 || other.Count == 0)
            return Count == 0 ? other : this;
        float share = (float)other.Count / (Count + other.Count);
        var step = other.Mean - Mean;
        return new Spread(
            Count + other.Count,
            Mean + (share * step),
            Vector3.Lerp(Variance, other.Variance, share) + (share * (1 - share) * step * step),
            Vector3.Min(Low, other.Low),
            Vector3.Max(High, other.High));
    }

    /// <summary>Leaves out dropped samples, which are zero, huge or not numbers.</summary>
    public static Spread Of(ReadOnlySpan<Vector3> samples)
    {
        // Sums are taken about the first sample, so that float32 keeps the noise of a resting sensor.
        Vector3 origin = default, sum = default, squares = default, low = new(float.MaxValue), high = new(float.MinValue);
        int count = 0;
        foreach (var sample in samples)
        {
            if (!IsSound(sample))
                continue;
            if (count++ == 0)
                origin = sample;
            var offset = sample - origin;
            sum += offset;
            squares += offset * offset;
            (low, high) = (Vector3.MinNative(low, sample), Vector3.MaxNative(high, sample));
        }

        var mean = sum / Math.Max(1, count);
        return new Spread(count, origin + mean, Vector3.Max(Vector3.Zero, (squares / Math.Max(1, count)) - (mean * mean)), low, high);
    }

    public static bool IsSound(Vector3 sample) => sample != Vector3.Zero && Vector3.LessThanAll(Vector3.Abs(sample), new Vector3(Signals.SensorQueue.LargestValue));
}
