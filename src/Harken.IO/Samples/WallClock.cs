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

    /// <summary>Puts a source in a zone: wall-clock times are placed there, and Unix times shown there.</summary>
    public static RecordingSource Place(RecordingSource source, TimeZoneInfo? zone)
    {
        if (zone is null || !source.Clock.HasDate)
            return source;
        return source with { Clock = Clock.In(zone), ReadBlocks = source.Clock.Zone is null ? Placed : source.ReadBlocks };

        IEnumerable<SampleBlock> Placed()
        {
            Dictionary<Sensor, WallClock> clocks = [];
            long[] times = [];
            foreach (var block in source.ReadBlocks())
            {
                var clock = clocks.GetValueOrDefault(block.Sensor) ?? (clocks[block.Sensor] = new WallClock(zone));
                if (times.Length < block.Count)
                    times = new long[block.Count];
                for (int i = 0; i < block.Count; i++)
                    times[i] = clock.ToUnix(block.Times.Span[i]);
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
