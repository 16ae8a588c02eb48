using System.Runtime.InteropServices;
using Harken.Signals;

namespace Harken.Server.Protocols;

/// <summary>Gathers samples that come mixed and in any order into a block for each sensor, sorted by time.</summary>
internal sealed class BatchBuilder
{
    private readonly List<(Sensor Sensor, List<long> Times, List<float> Values)> _tracks = [];

    public void Add(SampleBlock block) => Add(block.Sensor, block.Times.Span, block.Values.Span);

    public void Add(Sensor sensor, ReadOnlySpan<long> times, ReadOnlySpan<float> values)
    {
        if (times.IsEmpty)
            return;
        int at = 0;
        while (at < _tracks.Count && _tracks[at].Sensor != sensor)
            at++;
        if (at == _tracks.Count)
            _tracks.Add((sensor, [], []));
        _tracks[at].Times.AddRange(times);
        _tracks[at].Values.AddRange(values);
    }

    public SampleBatch Build() => new([.. _tracks.Select(track => Sorted(track.Sensor, [.. track.Times], track.Values))]);

    private static SampleBlock Sorted(Sensor sensor, long[] times, List<float> values)
    {
        int ordered = 1, axes = sensor.Axes.Count;
        while (ordered < times.Length && times[ordered - 1] <= times[ordered])
            ordered++;
        if (ordered == times.Length)
            return new SampleBlock(sensor, times, values.ToArray());

        int[] order = [.. Enumerable.Range(0, times.Length).OrderBy(i => times[i])];
        float[] sorted = new float[values.Count];
        for (int i = 0; i < order.Length; i++)
            CollectionsMarshal.AsSpan(values).Slice(order[i] * axes, axes).CopyTo(sorted.AsSpan(i * axes));
        return new SampleBlock(sensor, Array.ConvertAll(order, i => times[i]), sorted);
    }
}
