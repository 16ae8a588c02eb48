using System.Collections.Immutable;
using System.Threading.Channels;
using Harken.Server.Storage;
using StackExchange.Redis;

namespace Harken.Server.Streams;

/// <summary>A window, as the feeds give it.</summary>
internal sealed record StreamEvent(string Stream, string Start, string End, string Label, double Confidence);

/// <summary>Passes new windows to readers, on every node of a cluster. It never waits: a reader that falls behind is cut off.</summary>
internal sealed class ActivityHub
{
    public const int MostReaders = 256;
    public const int Backlog = 16_384;

    private readonly ServerMetrics _metrics;
    private readonly ISubscriber? _cluster;
    private readonly RedisChannel _channel;
    private ImmutableArray<Reader> _readers = [];

    public ActivityHub(IStore store, ServerMetrics metrics)
    {
        _metrics = metrics;
        if (store is not RedisStore redis)
            return;

        // Channels are shared by all the databases of one Redis.
        (_cluster, _channel) = (redis.Connection.GetSubscriber(), RedisChannel.Literal($"harken:activities:{redis.Connection.GetDatabase().Database}"));
        _cluster.Subscribe(_channel).OnMessage(message =>
        {
            if (!_readers.IsEmpty)
                Deliver(Json.Read<StreamEvent[]>(message.Message!), ownNodeOnly: false);
        });
    }

    public void Publish(string stream, TimelineEntry[] windows)
    {
        if (windows.Length == 0 || (_cluster is null && _readers.IsEmpty))
            return;
        var events = Array.ConvertAll(windows, window => new StreamEvent(stream, window.Start, window.End, window.Label, window.Confidence));
        Deliver(events, ownNodeOnly: true);
        if (_cluster is null)
            Deliver(events, ownNodeOnly: false);
        else
            _cluster.Publish(_channel, Json.Write(events), CommandFlags.FireAndForget);
    }

    /// <param name="stream">The stream to follow; null follows all.</param>
    /// <param name="ownNodeOnly">Leaves out what other nodes recognised, for a reader that every node has.</param>
    public Reader Subscribe(string? stream, bool ownNodeOnly = false)
    {
        if (_readers.Length >= MostReaders && !ownNodeOnly)
            throw new RefusedException(429, $"This node has {MostReaders} readers already. Close one, or follow all streams with one.");
        var reader = new Reader(this, stream, ownNodeOnly);
        ImmutableInterlocked.Update(ref _readers, readers => readers.Add(reader));
        return reader;
    }

    private void Deliver(StreamEvent[] events, bool ownNodeOnly)
    {
        foreach (var reader in _readers)
        {
            if (reader.OwnNodeOnly == ownNodeOnly && (reader.Stream ?? events[0].Stream) == events[0].Stream && !reader.Offer(events))
            {
                _metrics.SlowReaders.Add(1);
                reader.Dispose();
            }
        }
    }

    internal sealed class Reader(ActivityHub hub, string? stream, bool ownNodeOnly) : IDisposable
    {
        private readonly Channel<StreamEvent> _queue = Channel.CreateBounded<StreamEvent>(Backlog);
        private readonly CancellationTokenSource _cutOff = new();

        public string? Stream => stream;

        public bool OwnNodeOnly => ownNodeOnly;

        public ChannelReader<StreamEvent> Events => _queue.Reader;

        /// <summary>Cancelled when the reader has fallen behind, so that a write to it that hangs can be given up.</summary>
        public CancellationToken CutOff => _cutOff.Token;

        /// <summary>Writes each event as JSON between two pieces of text, and an empty line now and then so that a lost reader is noticed.</summary>
        public async Task CopyTo(Stream output, byte[] before, byte[] after, TimeSpan keepAlive, CancellationToken stopping)
        {
            using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping, CutOff);
            using var lines = new MemoryStream();
            for (var next = Events.WaitToReadAsync(ended.Token).AsTask(); ; lines.SetLength(0))
            {
                await ((Task)next.WaitAsync(keepAlive, ended.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                while (lines.Length < 32_768 && Events.TryRead(out var item))
                    lines.Write([.. before, .. Json.Write(item), .. after]);
                if (next.IsCompleted)
                    next = Events.WaitToReadAsync(ended.Token).AsTask();
                else if (lines.Length == 0)
                    lines.WriteByte((byte)'\n');
                ended.Token.ThrowIfCancellationRequested();
                await output.WriteAsync(lines.GetBuffer().AsMemory(0, (int)lines.Length), ended.Token);
                await output.FlushAsync(ended.Token);
            }
        }

        public bool Offer(StreamEvent[] events) => Array.TrueForAll(events, _queue.Writer.TryWrite);

        public void Dispose()
        {
            ImmutableInterlocked.Update(ref hub._readers, readers => readers.Remove(this));
            _ = _cutOff.CancelAsync();
        }
    }
}
