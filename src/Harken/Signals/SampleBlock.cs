namespace Harken.Signals;

/// <summary>Consecutive samples of one sensor, in Harken's units. A reader may reuse the memory for its next block.</summary>
/// <param name="Sensor">The sensor.</param>
/// <param name="Times">Ascending times in nanoseconds; the spacing may be irregular.</param>
/// <param name="Values">Each sample's axes in turn (x, y, z, x, y, z, ...). NaN marks a sample that the device dropped.</param>
public readonly record struct SampleBlock(Sensor Sensor, ReadOnlyMemory<long> Times, ReadOnlyMemory<float> Values)
{
    /// <summary>The number of samples.</summary>
    public int Count => Times.Length;

    /// <summary>Part of the block, sharing its memory.</summary>
    public SampleBlock Slice(int first, int count) =>
        new(Sensor, Times.Slice(first, count), Values.Slice(first * Sensor.Axes.Count, count * Sensor.Axes.Count));
}
