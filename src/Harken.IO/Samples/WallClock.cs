using System.Numerics.Tensors;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>
/// Places successive readings of a wall clock in a zone. A phone's clock jumps when summer time starts or ends, while a wearable's
/// runs straight on; so the offset changes only where the readings jump, and never for a clock seen to run through a change.
/// </summary>
internal sealed class WallClock(TimeZoneInfo zone)
{
    private const long Jump = Moment.Hour / 4;

    private long? _previous;
    private long _offset;

    /// <summary>
    /// Shows a wearable's times in a zone. A clock that names none was set to that zone's time at the start, and keeps that offset
    /// across any gap.
    /// </summary>
    public static RecordingSource Place(RecordingSource source, TimeZoneInfo? zone)
    {
        if (zone is null || !source.Clock.HasDate)
            return source;
        return source with { Clock = Clock.In(zone), ReadBlocks = source.Clock.Zone is null ? Placed : source.ReadBlocks };

        IEnumerable<SampleBlock> Placed()
        {
            long? offset = null;
            long[] times = [];
            foreach (var block in source.ReadBlocks().Where(block => block.Count > 0))
            {
                offset ??= block.Times.Span[0] - ToUnix(zone, block.Times.Span[0], long.MinValue);
                if (times.Length < block.Count)
                    times = new long[block.Count];
                TensorPrimitives.Subtract(block.Times.Span, offset.Value, times);
                yield return block with { Times = times.AsMemory(0, block.Count) };
            }
        }
    }

    /// <summary>The Unix time of a reading; of an hour that occurs twice, the first that is not before <paramref name="earliest"/>.</summary>
    public static long ToUnix(TimeZoneInfo zone, long wallTime, long earliest)
    {
        var reading = new DateTime(DateTime.UnixEpoch.Ticks + (wallTime / 100), DateTimeKind.Unspecified);
        TimeSpan[] offsets = zone.IsAmbiguousTime(reading) ? zone.GetAmbiguousTimeOffsets(reading) : [zone.GetUtcOffset(reading)];
        long first = wallTime - (offsets.Max().Ticks * 100);
        return first >= earliest ? first : wallTime - (offsets.Min().Ticks * 100);
    }

    public long ToUnix(long wallTime)
    {
        if (_previous is not { } previous)
            _offset = wallTime - ToUnix(zone, wallTime, long.MinValue);
        else if (Math.Abs(wallTime - previous) > Jump && zone.GetUtcOffset(DateTimeOffset.UnixEpoch.AddTicks((previous - _offset) / 100)).Ticks * 100 == _offset)
            _offset = wallTime - ToUnix(zone, wallTime, previous - _offset);
        _previous = wallTime;
        return wallTime - _offset;
    }
}
