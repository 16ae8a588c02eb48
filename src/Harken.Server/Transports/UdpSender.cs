using Harken.Server.Protocols;
using Harken.Signals;

namespace Harken.Server.Transports;

/// <summary>Gathers one phone's records into batches with Unix times, holding each back for a turn so that one that was overtaken finds its place.</summary>
internal sealed class UdpSender
{
    private const int MostPending = 20_000;

    /// <summary>A clock that goes back further than this was reset, as Sensorstream's is when the phone restarts.</summary>
    private const long LongestReordering = 5 * Clock.Second;

    private readonly List<(long Time, SensorLine Line)> _pending = [];
    private string _session = "";
    private long? _offset;
    private long _latest;
    private long _due;

    /// <summary>When the last datagram came, in Unix nanoseconds.</summary>
    public long Heard { get; private set; }

    public void Add(IReadOnlyList<SensorLine> lines, long now)
    {
        // Records with no time of their own are spread over the time since the datagram before.
        long step = Math.Min(now - Heard, Clock.Second) / lines.Count;
        Heard = now;
        for (int i = 0; i < lines.Count && _pending.Count < MostPending; i++)
        {
            long stamp = lines[i].Time ?? now - ((lines.Count - 1 - i) * step);
            if (_offset is null || stamp + _offset < _latest - LongestReordering)
            {
                (_session, _offset, _latest, _due) = (Guid.NewGuid().ToString("N"), lines[i].IsUnixTime ? 0 : now - stamp, 0, 0);
                _pending.Clear();
            }

            _pending.Add((stamp + _offset.Value, lines[i]));
            _latest = Math.Max(_latest, _pending[^1].Time);
        }
    }

    /// <summary>The records no later than those that had come by the last call; null if there are none.</summary>
    public SampleBatch? Take()
    {
        var builder = new BatchBuilder();
        foreach (var (time, line) in _pending.Where(record => record.Time <= _due))
        {
            foreach (var (sensor, values) in line.Readings)
                builder.Add(sensor, [time], values);
        }

        int taken = _pending.RemoveAll(record => record.Time <= _due);
        _due = _latest;
        return taken == 0 ? null : builder.Build() with { Session = _session };
    }
}
