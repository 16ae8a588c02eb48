using System.Numerics;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>Total acceleration, as gravity-free acceleration plus the gravity interpolated at its times.</summary>
internal sealed class GravitySum(Track linear, Track gravity)
{
    public Sensor Sensor { get; } = new(SensorKind.Accelerometer, linear.Sensor.Placement);

    public double RateHz => linear.RateHz;

    /// <summary>Leaves out the samples that have no reading of gravity near them.</summary>
    public IEnumerable<SampleBlock> Read()
    {
        using var blocks = Track.Read([gravity]).GetEnumerator();
        var pull = new Interpolator(blocks, Math.Max(Clock.Second / 10, Clock.Nanoseconds(2 / Math.Max(1, gravity.RateHz))));
        long[] times = [];
        float[] values = [];
        foreach (var block in Track.Read([linear]))
        {
            if (times.Length < block.Count)
                (times, values) = (new long[block.Count], new float[3 * block.Count]);
            int count = 0;
            for (int i = 0; i < block.Count; i++)
            {
                if (pull.At(block.Times.Span[i]) is not { } down)
                    continue;
                (down + new Vector3(block.Values.Span.Slice(3 * i, 3))).CopyTo(values, 3 * count);
                times[count++] = block.Times.Span[i];
            }

            if (count > 0)
                yield return new SampleBlock(Sensor, times.AsMemory(0, count), values.AsMemory(0, 3 * count));
        }
    }

    private sealed class Interpolator(IEnumerator<SampleBlock> blocks, long reach)
    {
        private (long Time, Vector3 Value)? _before;
        private (long Time, Vector3 Value)? _after;
        private SampleBlock _block;
        private int _next;
        private bool _ended;

        public Vector3? At(long time)
        {
            while (!_ended && (_after is null || _after.Value.Time < time))
                Advance();
            bool hasBefore = time - _before?.Time <= reach, hasAfter = _after?.Time - time <= reach;
            if (!hasBefore || !hasAfter || _after!.Value.Time == time)
                return hasAfter ? _after!.Value.Value : hasBefore ? _before!.Value.Value : null;
            var (before, after) = (_before!.Value, _after.Value);
            return Vector3.Lerp(before.Value, after.Value, (float)(time - before.Time) / (after.Time - before.Time));
        }

        private void Advance()
        {
            if (_next == _block.Count && !(_ended = !blocks.MoveNext()))
                (_block, _next) = (blocks.Current, 0);
            _before = _after;
            _after = _ended ? null : (_block.Times.Span[_next], new Vector3(_block.Values.Span.Slice(3 * _next++, 3)));
        }
    }
}
