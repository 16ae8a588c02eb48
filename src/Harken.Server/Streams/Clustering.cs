using System.Net;
using System.Net.Sockets;
using Harken.Server.Storage;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;

namespace Harken.Server.Streams;

/// <summary>Sets up Orleans, which finds or makes the one grain of each stream, on a single node as in a cluster.</summary>
internal static class Clustering
{
    public static void Configure(ISiloBuilder silo, ServerOptions options)
    {
        silo.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(StreamGrain).Assembly));
        silo.Configure<GrainCollectionOptions>(grains => grains.CollectionAge = options.Idle + TimeSpan.FromMinutes(10));
        if (options.Redis is null)
            StandAlone(silo);
        else
            Join(silo, options);
    }

    private static void StandAlone(ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(gatewayPort: 0);

        // Orleans's own port would be a way round the token, and a lone node has nobody to talk to.
        foreach (var listener in silo.Services.Where(service => service.IsKeyedService && service.ServiceType == typeof(IConnectionListenerFactory)).ToList())
        {
            silo.Services.Remove(listener);
            silo.Services.AddKeyedSingleton<IConnectionListenerFactory, NoListener>(listener.ServiceKey);
        }
    }

    private static void Join(ISiloBuilder silo, ServerOptions options)
    {
        silo.UseRedisClustering(redis => redis.ConfigurationOptions = RedisStore.Configuration(options.Redis!));
        silo.Services.AddSingleton<IFatalErrorHandler, Expulsion>();
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "harken");
        silo.Configure<EndpointOptions>(node => (node.AdvertisedIPAddress, node.SiloPort, node.GatewayPort) = (options.Node.Address, FreePort(options.Node), 0));

        // Orleans's defaults take minutes to give up on a node. Haste is safe here, since the store refuses a superseded grain's writes.
        silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(10));
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.ProbeTimeout = TimeSpan.FromSeconds(2);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        });
    }

    private static int FreePort(IPEndPoint wanted)
    {
        using var probe = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        return Sockets.Bind(probe, wanted, "--node").Port;
    }

    /// <summary>Ends a node that cannot go on in its cluster with a sentence, where Orleans would dump its stack and its core.</summary>
    private sealed class Expulsion : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            string cause = exception?.Message ?? "it was out of reach for so long that the others took over its streams.";
            Console.Error.WriteLine($"error: This node has left the cluster: {cause} Start it again.");
            Environment.Exit(1);
        }
    }

    private sealed class NoListener : IConnectionListenerFactory, IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> _unbound = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, 0);

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) => new(this);

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(_unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            _unbound.TrySetResult(null);
            return default;
        }
    }
}
