using Harken.Numerics;

namespace Harken.Signals;

/// <summary>A view of consecutive samples of every channel. It never spans a gap.</summary>
/// <param name="Samples">One row per channel, to be read only.</param>
/// <param name="Start">The time of its first sample, in nanoseconds.</param>
internal readonly record struct Window(Matrix Samples, long Start = 0)
{
    public int Length => Samples.Columns;

    public ReadOnlySpan<float> this[int channel] => Samples[channel];

    public Window Slice(int first, int length, SignalLayout layout) => new(Samples.SliceColumns(first, length), Start + layout.Elapsed(first));
}
