using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Harken.Server;

/// <summary>What this node has done, as /metrics shows it.</summary>
internal sealed class ServerMetrics : IDisposable
{
    public const string MeterName = "Harken.Server";

    private readonly Meter _meter = new(MeterName);
    private readonly Counter<long> _messages;
    private readonly Histogram<double> _duration;
    private int _liveStreams;

    public ServerMetrics()
    {
        _messages = _meter.CreateCounter<long>("harken.messages", description: "Messages, by what became of them.");
        _duration = _meter.CreateHistogram<double>("harken.message.duration", "s", "From a parsed message to its stored results.", advice: new()
        {
            HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
        });
        Samples = _meter.CreateCounter<long>("harken.samples", description: "Samples received, over all sensors.");
        Windows = _meter.CreateCounter<long>("harken.windows", description: "Windows recognised.");
        Losses = _meter.CreateCounter<long>("harken.losses", description: "Runs of missing messages that were given up.");
        SlowReaders = _meter.CreateCounter<long>("harken.slow_readers", description: "Readers cut off because they fell behind.");
        _meter.CreateObservableGauge("harken.live_streams", () => _liveStreams, description: "Streams that are live on this node.");
    }

    public Counter<long> Samples { get; }

    public Counter<long> Windows { get; }

    public Counter<long> Losses { get; }

    public Counter<long> SlowReaders { get; }

    /// <summary>Counts one more live stream, unless there are <paramref name="most"/> already.</summary>
    public bool TryAddStream(int most)
    {
        if (Interlocked.Increment(ref _liveStreams) <= most)
            return true;
        RemoveStream();
        return false;
    }

    public void RemoveStream() => Interlocked.Decrement(ref _liveStreams);

    public void Message(string outcome, long started)
    {
        _messages.Add(1, new KeyValuePair<string, object?>("outcome", outcome));
        _duration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    public void Dispose() => _meter.Dispose();
}
