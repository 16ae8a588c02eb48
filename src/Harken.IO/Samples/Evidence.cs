using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>What a vector sensor's values, in the file's own unit, say about that unit.</summary>
/// <param name="Steady">The median length of the mean over a second. Movement averages out, so in an accelerometer this is gravity.</param>
/// <param name="Size">The median of the mean length over a second.</param>
/// <param name="Peak">The length that one sample in a hundred exceeds.</param>
/// <param name="Turning">How fast the mean's direction turns in its busiest seconds, in rad/s.</param>
/// <param name="Seconds">How long a stretch this was judged from.</param>
/// <param name="IsWhole">Whether all values are whole numbers, as a converter's counts are.</param>
internal readonly record struct Evidence(double Steady, double Size, double Peak, double Turning, double Seconds, bool IsWhole)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Evidence Of(SampleBlock samples, double rateHz)
    {
        if (!samples.Sensor.IsVector)
            return default;
        var values = samples.Values.Span;
        int length = (int)Math.Clamp(rateHz, 1, Math.Max(1, samples.Count)), stride = 1 + (samples.Count / 256);
        List<float> steady = [], sizes = [], lengths = [], turns = [];
        bool whole = true;
        Vector3 previous = default;
        for (int first = 0; first + length <= samples.Count; first += length)
        {
            var (sum, size, count) = (Vector3.Zero, 0f, 0);
            for (int i = first; i < first + length; i++)
            {
                var vector = new Vector3(values.Slice(3 * i, 3));
                if (vector.Length() is not (> 0 and < SensorQueue.LargestValue))
                    continue;
                (sum, size, count) = (sum + vector, size + vector.Length(), count + 1);
                whole = whole && vector == Vector3.Round(vector);
                if (i % stride == 0)
                    lengths.Add(vector.Length());
            }

            if (count == 0 || sum.Length() == 0)
                continue;
            steady.Add(sum.Length() / count);
            sizes.Add(size / count);
            if (previous != default)
                turns.Add(Vector3.Distance(previous, Vector3.Normalize(sum)));
            previous = Vector3.Normalize(sum);
        }

        double seconds = steady.Count * length / Math.Max(rateHz, 1e-9);
        return new Evidence(Quantile(steady, 0.5), Quantile(sizes, 0.5), Quantile(lengths, 0.99), Quantile(turns, 0.9), seconds, whole);
    }

    /// <summary>The evidence of many recordings by one sensor, which must all get the same unit however little some of them move.</summary>
    public static Evidence Pool(IEnumerable<Evidence> recordings)
    {
        Evidence[] all = [.. recordings.Where(one => one.Size > 0)];
        double Over(Func<Evidence, double> value, double share) => Quantile([.. all.Select(one => (float)value(one))], share);
        return new Evidence(
            Over(one => one.Steady, 0.5), Over(one => one.Size, 0.5), Over(one => one.Peak, 0.95), Over(one => one.Turning, 0.95),
            all.Sum(one => one.Seconds), all.All(one => one.IsWhole));
    }

    private static double Quantile(List<float> values, double share)
    {
        values.Sort();
        return values.Count == 0 ? 0 : Statistics.Quantile(CollectionsMarshal.AsSpan(values), share);
    }
}
