using System.Runtime.CompilerServices;
using Harken.IO.Devices;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>One sensor's columns in a stream of rows. Its placement, kind and scale are settled before it is read.</summary>
internal sealed class Track
{
    private const int BlockLength = 4096;

    /// <summary>A held value is repeated this often, so that a sensor at rest does not seem to have stopped.</summary>
    private const long LongestHold = Clock.Second / 2;

    private readonly int _offset;
    private readonly bool _holds;
    private readonly bool _isSparse;

    public Track(Sensor sensor, RowStream stream, int offset, Device device, bool sharesRows, double? statedRateHz)
    {
        (Sensor, Stream, _offset, Device, _holds) = (sensor, stream, offset, device, device.HoldsValues && sharesRows);
        var start = stream.Start;
        int missing = 0;
        for (int row = 0; row < start.Count; row++)
            missing += float.IsNaN(start[row][offset]) ? 1 : 0;
        _isSparse = missing > 0.3 * start.Count;

        var samples = new Cursor(this, start.Count).Take(start, 0, start.Count);
        Count = samples.Count;
        RateHz = statedRateHz is { } rate && !_isSparse && !_holds ? rate : TrueRate(samples.Times.Span);
        Evidence = Evidence.Of(samples, RateHz);
    }

    public Sensor Sensor { get; set; }

    public RowStream Stream { get; }

    public Device Device { get; }

    /// <summary>As the header or the device gives it.</summary>
    public Unit? Unit { get; init; }

    /// <summary>Whether only its position in a table with no header says what it measures.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>The factor that gives Harken's unit and sign.</summary>
    public float Scale { get; set; } = 1;

    /// <summary>0 if it has no two samples.</summary>
    public double RateHz { get; }

    /// <summary>Its samples among the stream's first rows.</summary>
    public int Count { get; }

    public Evidence Evidence { get; }

    /// <summary>Reads tracks of one stream in one pass.</summary>
    public static IEnumerable<SampleBlock> Read(IReadOnlyList<Track> tracks)
    {
        Cursor[] cursors = [.. tracks.Select(track => new Cursor(track, Math.Min(BlockLength, track.Stream.Start.Count)))];
        foreach (var rows in tracks[0].Stream.Read())
        {
            for (int first = 0; first < rows.Count; first += cursors[0].Capacity)
            {
                foreach (var cursor in cursors)
                {
                    if (cursor.Take(rows, first, Math.Min(cursor.Capacity, rows.Count - first)) is { Count: > 0 } block)
                        yield return block;
                }
            }
        }
    }

    /// <summary>Where all steps are multiples of a common short one, the longer ones are lost packets and say nothing of the rate.</summary>
    private static double TrueRate(ReadOnlySpan<long> times)
    {
        long[] steps = new long[Math.Clamp(times.Length - 1, 0, 255)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = times[i + 1] - times[i];
        Array.Sort(steps);
        double unit = steps.Length < 8 ? 0 : steps[steps.Length / 5];
        if (unit == 0 || steps[^1] < 1.5 * unit
            || steps.Count(step => step > 0.9 * unit && Math.Abs((step / unit) - Math.Round(step / unit)) < 0.1) < 0.97 * steps.Length)
            return SampleRate.Estimate(times);

        // Times rounded to hundredths also give 85.7 Hz steps of one and two hundredths, but never of three.
        long place = (long)Math.Pow(10, Math.Round(Math.Log10(unit)));
        if (place == unit && Array.TrueForAll(steps, step => step % place == 0)
            && 10 * steps.Count(step => step > 2.5 * unit) < steps.Count(step => step > 1.5 * unit))
            return SampleRate.Estimate(times);

        var (total, count) = (0.0, 0);
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] - times[i - 1] < 1.5 * unit)
                (total, count) = (total + (times[i] - times[i - 1]), count + 1);
        }

        return SampleRate.Tidy(count * (double)Clock.Second / total);
    }

    private sealed class Cursor(Track track, int capacity)
    {
        private readonly long[] _times = GC.AllocateUninitializedArray<long>(capacity);
        private readonly float[] _values = GC.AllocateUninitializedArray<float>(capacity * track.Sensor.Axes.Count);
        private readonly float[] _held = new float[track.Sensor.Axes.Count];
        private long _heldSince = long.MaxValue;

        public int Capacity => capacity;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public SampleBlock Take(Rows rows, int first, int length)
        {
            int axes = _held.Length, count = 0;
            float scale = track.Scale;
            var times = rows.Times;
            for (int row = first; row < first + length; row++)
            {
                var sample = rows[row].Slice(track._offset, axes);
                if ((track._isSparse && float.IsNaN(sample[0])) || (track._holds && IsHeld(sample, times[row])))
                    continue;

                // Adding zero keeps a change of sign from making -0.
                for (int a = 0; a < axes; a++)
                    _values[(count * axes) + a] = (sample[a] * scale) + 0f;
                _times[count++] = times[row];
            }

            return new SampleBlock(track.Sensor, _times.AsMemory(0, count), _values.AsMemory(0, count * axes));
        }

        /// <summary>Until its first report such a sensor reads zero, which is what is held at the start.</summary>
        private bool IsHeld(ReadOnlySpan<float> sample, long time)
        {
            if (sample.SequenceEqual(_held) && time - LongestHold < _heldSince)
                return true;
            sample.CopyTo(_held);
            _heldSince = time;
            return false;
        }
    }
}
