using Harken.Server.Storage;
using Microsoft.Extensions.Hosting;

namespace Harken.Server.Streams;

/// <summary>The chores of a node: following the model, taking up orphaned streams, and removing what is past its retention.</summary>
internal sealed class Housekeeping(StreamServices node, IGrainFactory grains) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var sweep = TimeSpan.FromSeconds(Math.Clamp((node.Options.Retention ?? TimeSpan.MaxValue).TotalSeconds / 4, 0.25, 3600));
        return Task.WhenAll(
            Every(TimeSpan.FromSeconds(1), node.Models.Refresh, stoppingToken),
            Every(TimeSpan.FromSeconds(30), WakeOrphans, stoppingToken),
            Every(sweep, Expire, stoppingToken));
    }

    private async Task Every(TimeSpan period, Func<Task> chore, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(period, node.Time);
        do
            await node.Warnings.Watch("Housekeeping", chore);
        while (await timer.WaitForNextTickAsync(stopping));
    }

    private async Task WakeOrphans()
    {
        long silentSince = (node.Time.GetUtcNow() - node.Options.Idle).ToUnixTimeMilliseconds();
        foreach (var (id, stored) in await node.Store.States())
        {
            if (Json.Read<StreamState>(stored) is { IsLive: true } state && (state.LastSeen < silentSince || state.Session.Order.IsWaiting))
                await grains.GetGrain<IStreamGrain>(id).Wake();
        }
    }

    private async Task Expire()
    {
        if (node.Options.Retention is not { } retention)
            return;
        long oldest = (node.Time.GetUtcNow() - retention).ToUnixTimeMilliseconds();
        foreach (var (id, stored) in await node.Store.States())
        {
            if (Json.Read<StreamState>(stored).LastSeen < oldest)
                await grains.GetGrain<IStreamGrain>(id).Delete(unlessSeenSince: oldest);
            else
                await node.Store.Expire(id, oldest);
        }

        await node.Examples.Remove(Shelf.Inbox, item => string.CompareOrdinal(item.Created, Json.Time(oldest * 1_000_000)) < 0);
    }
}
