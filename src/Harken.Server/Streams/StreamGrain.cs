using Harken.Server.Learning;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Placement;

namespace Harken.Server.Streams;

/// <summary>The one owner of a stream, on whichever node; its key is the stream's id.</summary>
internal interface IStreamGrain : IGrainWithStringKey
{
    /// <summary>Takes a packed batch, and answers once all that it changed is stored.</summary>
    Task<Receipt> Push([Immutable] byte[] batch);

    /// <summary>Takes up a stream whose node stopped, so that what it held back is given in time.</summary>
    Task Wake();

    /// <summary>Removes the stream from the store, unless a message has come since a time in Unix milliseconds.</summary>
    Task Delete(long unlessSeenSince);
}

/// <summary>What the grains of a node share.</summary>
internal sealed record StreamServices(
    ServerOptions Options, IStore Store, ModelHost Models, Examples Examples, ActivityHub Hub, ServerMetrics Metrics, TimeProvider Time, ILogger<StreamGrain> Logger)
{
    public Warnings Warnings { get; } = new(Logger);
}

/// <summary>Keeps a <see cref="LiveStream"/> in step with the store, the model and the clock.</summary>
[PreferLocalPlacement]
internal sealed class StreamGrain(StreamServices node) : Grain, IStreamGrain
{
    private readonly Allowance _rate = new(node.Options.MaxRate, 10 * node.Options.MaxRate);
    private LiveStream? _stream;
    private IGrainTimer? _timer;
    private bool _counted;
    private (long? Missing, long Since)? _waiting;
    private long _heard = node.Time.GetTimestamp();

    private string Id => this.GetPrimaryKeyString();

    public async Task<Receipt> Push(byte[] batch)
    {
        if (!_rate.TryTake())
            return Receipt.Refused(
                429, FormattableString.Invariant($"The stream sends more than {node.Options.MaxRate} messages a second. Put more samples in each, or raise --max-rate."));
        if (!(_counted = _counted || node.Metrics.TryAddStream(node.Options.MaxStreams)))
        {
            DeactivateOnIdle();
            return Receipt.Refused(429, $"This node has {node.Options.MaxStreams} live streams already. Wait for one to end, or raise --max-streams.");
        }

        _heard = node.Time.GetTimestamp();
        return await Step(stream => Take(stream, SampleBatch.Unpack(batch)[0]));
    }

    public async Task Wake()
    {
        if (_stream is null)
            await Tick();
    }

    public async Task Delete(long unlessSeenSince)
    {
        if ((await State()).LastSeen >= unlessSeenSince)
            return;
        _stream = null;
        await node.Store.Delete(Id);
        Retire();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Retire();
        return Task.CompletedTask;
    }

    private async Task<StreamState> State() => _stream?.State ?? (await node.Store.State(Id) is { } stored ? Json.Read<StreamState>(stored) : new StreamState());

    private async Task<Receipt> Take(LiveStream stream, SampleBatch batch)
    {
        var arrival = stream.Offer(batch);
        if (arrival == Arrival.Repeat)
            return new Receipt(200, "repeat", []);
        if (arrival == Arrival.Late)
            return new Receipt(409, "late", [], batch.Samples, "The message came after it was given up for lost, or after a later session began, and is not kept.");

        stream.State.LastSeen = node.Time.GetUtcNow().ToUnixTimeMilliseconds();
        var receipt = new Receipt(200, arrival == Arrival.Held ? "held" : "accepted", await Commit(stream), stream.Ignored);
        return stream.State.Session.Problem is { } problem && arrival == Arrival.Accepted ? Receipt.Refused(422, problem) : receipt;
    }

    private Task<Receipt> Tick() => Step(async stream =>
    {
        if (stream.State.IsLive && node.Time.GetElapsedTime(_heard) >= node.Options.Idle)
            stream.End();
        else if (_waiting is { } waiting && node.Time.GetElapsedTime(waiting.Since) >= node.Options.ReorderWait)
            stream.GiveUp();
        else
            return new Receipt(200, "accepted", []);
        return new Receipt(200, "accepted", await Commit(stream));
    });

    /// <summary>Runs one change. If it fails, the stream is forgotten, to be read again as it was last stored.</summary>
    private async Task<Receipt> Step(Func<LiveStream, Task<Receipt>> change)
    {
        try
        {
            var model = node.Models.Current;
            if (_stream?.Model != model)
            {
                var state = await State();
                _stream = new LiveStream(state, model, state.JournalEnd == 0 ? [] : await node.Store.Journal(Id));
            }

            long losses = _stream.State.Losses;
            var receipt = await change(_stream);
            if (_stream.State.Losses > losses)
                node.Metrics.Losses.Add(_stream.State.Losses - losses);
            Schedule(_stream.State);
            return receipt;
        }
        catch (Exception error)
        {
            _stream = null;
            Retire();
            node.Warnings.Report($"Stream {Id}", error);
            return Receipt.Refused(error);
        }
    }

    private async Task<TimelineEntry[]> Commit(LiveStream stream)
    {
        var commit = stream.TakeCommit(Id, node.Time.GetUtcNow().ToUnixTimeMilliseconds());
        if (!await node.Store.Commit(commit))
            throw new RefusedException(503, "Another node has taken the stream over. Send this again.");

        TimelineEntry[] windows = [.. commit.Windows.Select(TimelineEntry.Of)];
        node.Metrics.Windows.Add(windows.Length);
        node.Hub.Publish(Id, windows);
        if (stream.Unknown.Count > 0)
            await node.Examples.FileUnknown(Id, stream.Unknown);
        stream.Unknown.Clear();
        return windows;
    }

    private void Schedule(StreamState state)
    {
        if (!state.IsLive)
        {
            Retire();
            return;
        }

        var order = state.Session.Order;
        _waiting = !order.IsWaiting ? null : _waiting is { } same && same.Missing == order.Next ? same : (order.Next, node.Time.GetTimestamp());
        var due = node.Options.Idle - node.Time.GetElapsedTime(_heard);
        if (_waiting is { } waiting && node.Options.ReorderWait - node.Time.GetElapsedTime(waiting.Since) is var left && left < due)
            due = left;
        _timer ??= this.RegisterGrainTimer(() => Tick(), Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _timer.Change(TimeSpan.FromMilliseconds(Math.Max(0, due.TotalMilliseconds) + 10), Timeout.InfiniteTimeSpan);
    }

    private void Retire()
    {
        if (_counted)
            node.Metrics.RemoveStream();
        _counted = false;
        DeactivateOnIdle();
    }
}
