using System.Runtime.CompilerServices;
using Harken.IO.Devices;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>
/// Puts a table's times, in the order of its rows, on the recording's clock: it undoes wraps and restarts, ties elapsed time to the
/// date where the device says how, and places wall-clock times in their zone. One instance serves one pass.
/// </summary>
internal sealed class Timeline(string name, TimeColumn? column, double? rateHz, int burstLength, Device device, ReadOptions options, ReadingNotes notes)
{
    /// <summary>Rows may arrive this late. A longer step back is a new start, or a faulty time.</summary>
    private const long Lateness = 10 * Clock.Second;

    /// <summary>What is put between stretches whose real distance is not known: enough to keep windows from spanning them.</summary>
    private const long Gap = 2 * Clock.Second;

    private readonly TimeBase _written = device.Anchors is [var anchor, ..] ? anchor.At.Base : column?.Base ?? TimeBase.Elapsed;
    private readonly bool _isElapsed = device.Anchors.Count > 0 || column is null or { Base: TimeBase.Elapsed };
    private readonly TimeZoneInfo? _zone = device.Zone ?? options.TimeZone;
    private long _rows;
    private long _stretchRows;
    private long _stretchStart;
    private long _previous;
    private long _shift;
    private long _wrapped;
    private int _anchor;
    private WallClock? _wall;

    public Clock Clock => _written == TimeBase.Elapsed ? Clock.Elapsed
        : (options.TimeZone ?? device.Zone) is { } zone ? Clock.In(zone)
        : _written == TimeBase.Local ? Clock.Local
        : Clock.In((device.Anchors is [var first, ..] ? first.At.Offset : column?.Offset) ?? TimeSpan.Zero);

    /// <summary>Corrects the next rows' times in place. One that is plainly faulty becomes <see cref="Rows.NoTime"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(Span<long> times)
    {
        for (int i = 0; i < times.Length; i++)
        {
            long time = times[i], next = i + 1 < times.Length ? times[i + 1] : time;
            if (column is null)
            {
                time = Clock.Nanoseconds(_rows / rateHz!.Value) + (burstLength > 0 ? Gap * (_rows / burstLength) : 0);
            }
            else if (_rows > 0 && Math.Abs(time - _previous) > Lateness && next >= _previous && next - _previous < Lateness)
            {
                times[i] = Rows.NoTime;
                notes.Warn($"{name}: rows whose time lies far from both their neighbours' were skipped.");
                continue;
            }
            else
            {
                if (_rows == 0 || time < _previous || _wrapped > 0)
                    Follow(time, next);
                (_previous, _stretchRows) = (time, _stretchRows + 1);
                time += _shift;
            }

            _rows++;
            if (time is >= Moment.Latest or <= -Moment.Latest)
                throw new HarkenException($"{name}: its times run for over a century. Check the time column, --units and --rate.");
            times[i] = _written == TimeBase.Elapsed ? time : OnClock(time);
        }
    }

    private void Follow(long time, long next)
    {
        long back = _rows == 0 ? 0 : _previous - time;
        if (back > 0 && !_isElapsed && _written == TimeBase.Local && _zone is null && Math.Abs(back - Moment.Hour) < Lateness && next < _previous)
        {
            throw new HarkenException(
                $"{name}: the clock goes back an hour at {Clock.Local.Format(_previous)}, as when summer time ends. Give --timezone, such as Europe/Berlin.");
        }

        if (_isElapsed && back > 0 && WrapOf(back) is > 0 and long wrap)
        {
            (_shift, _wrapped, _stretchStart) = (_shift + wrap, wrap, long.MinValue);
        }
        else if (_wrapped > 0 && -back <= _wrapped && -back > _wrapped - (_wrapped / 16))
        {
            // A late row from before the wrap.
            _shift -= _wrapped;
        }
        else if (_isElapsed && (back > Lateness || (back > 0 && time <= _stretchStart + (next - time) && next < _previous && _stretchRows >= 16)))
        {
            notes.Assume("Where the time starts again, the rows after it are placed two seconds after those before.");
            (_shift, _stretchRows) = (_shift + back + Gap, 0);
        }

        if (_stretchRows == 0)
            _stretchStart = time;
    }

    private long WrapOf(long back) => column!.Periods.FirstOrDefault(period => back <= period && back > period - (period / 16));

    private long OnClock(long time)
    {
        if (device.Anchors is { Count: > 0 } anchors)
        {
            while (_anchor + 1 < anchors.Count && anchors[_anchor + 1].Elapsed <= time)
                _anchor++;
            time = anchors[_anchor].At.Time + Math.Clamp(time - anchors[_anchor].Elapsed, -Moment.Latest / 4, Moment.Latest / 4);
        }

        return _written == TimeBase.Local && _zone is not null ? (_wall ??= new WallClock(_zone)).ToUnix(time) : time;
    }
}
