namespace Harken.Numerics;

/// <summary>
/// Seeded random numbers by SplitMix64 (Steele, Lea and Flood 2014). Unlike <see cref="Random"/>, the sequence is ours
/// to keep the same on every runtime. Not thread-safe: give each parallel piece its own stream.
/// </summary>
internal sealed class Rng(int seed, int stream = 0)
{
    private ulong _state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    public ulong NextBits() => Mix(_state += 0x9E3779B97F4A7C15);

    /// <summary>Uniform over 0 to bound - 1.</summary>
    public int Next(int bound) => (int)(((NextBits() >> 32) * (ulong)bound) >> 32);

    /// <summary>Uniform over [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double low, double high) => low + ((high - low) * NextDouble());

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(Math.Tau * NextDouble());

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>Up to <paramref name="count"/> distinct numbers below <paramref name="bound"/>, ascending.</summary>
    public int[] Sample(int bound, int count)
    {
        int[] all = [.. Enumerable.Range(0, bound)];
        if (count >= bound)
            return all;
        for (int i = 0; i < count; i++)
        {
            int j = i + Next(bound - i);
            (all[i], all[j]) = (all[j], all[i]);
        }

        Array.Sort(all, 0, count);
        return all[..count];
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
