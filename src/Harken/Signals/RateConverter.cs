using System.Numerics.Tensors;

namespace Harken.Signals;

/// <summary>
/// Reads one sensor's values at the frames of a run. A faster sensor is interpolated at a whole multiple of the frame rate
/// and then low-passed by a symmetric filter, which removes what would alias without delaying one sensor against another.
/// </summary>
internal sealed class RateConverter
{
    private const int FramesEachSide = 4;
    private const int LargestFactor = 256;

    private readonly int _axes;
    private readonly int _factor;
    private readonly long _start;
    private readonly double _fineRateHz;
    private readonly float[] _taps;
    private readonly float[] _history;
    private long _nextFine;
    private int _slot;

    public RateConverter(int axes, long start, double sourceRateHz, double rateHz)
    {
        double ratio = sourceRateHz / rateHz;
        _factor = ratio > 1.15 ? (int)Math.Min(LargestFactor, Math.Ceiling(ratio - 0.05)) : 1;
        (_axes, _start, _fineRateHz) = (axes, start, rateHz * _factor);
        _taps = _factor == 1 ? [1] : WindowedSinc(_factor);
        _history = new float[2 * _taps.Length * axes];
        _nextFine = -(_taps.Length / 2);
    }

    /// <summary>The latest time that a frame depends on.</summary>
    public long Reach(long frame) => FineTime((frame * _factor) + (_taps.Length / 2));

    /// <summary>Frames must be asked for in order.</summary>
    public void Read(Stretch stretch, long frame, Span<float> destination)
    {
        if (_factor == 1)
        {
            stretch.Interpolate(FineTime(frame), destination, 1);
            return;
        }

        // Each axis has a ring written twice over, so that the latest values are always contiguous.
        int length = _taps.Length;
        for (; _nextFine <= (frame * _factor) + (length / 2); _nextFine++)
        {
            stretch.Interpolate(FineTime(_nextFine), _history.AsSpan(_slot), 2 * length);
            for (int at = _slot; at < _history.Length; at += 2 * length)
                _history[at + length] = _history[at];
            _slot = _slot + 1 == length ? 0 : _slot + 1;
        }

        for (int a = 0; a < _axes; a++)
            destination[a] = TensorPrimitives.Dot(_taps, _history.AsSpan((2 * length * a) + _slot, length));
    }

    /// <summary>A Hamming-windowed sinc that passes half at 45% of the frame rate.</summary>
    private static float[] WindowedSinc(int factor)
    {
        int half = FramesEachSide * factor;
        double[] taps = [.. Enumerable.Range(-half, (2 * half) + 1).Select(i =>
            (i == 0 ? 0.9 * Math.PI / factor : double.SinPi(0.9 * i / factor) / i) * (0.54 + (0.46 * double.CosPi((double)i / half))))];
        double sum = taps.Sum();
        return [.. taps.Select(tap => (float)(tap / sum))];
    }

    private long FineTime(long index) => _start + Clock.Nanoseconds(index / _fineRateHz);
}
