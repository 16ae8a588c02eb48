using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Serialization;
using Harken.Recognition;
using Harken.Server.Http;
using Harken.Server.Learning;
using Harken.Server.Storage;
using Harken.Server.Streams;
using Harken.Server.Transports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;

namespace Harken.Server;

/// <summary>A running server: one node, alone or in a cluster.</summary>
internal sealed class LiveServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly IStore _store;
    private bool _needsStopping;

    private LiveServer(WebApplication app, IStore store) => (_app, _store) = (app, store);

    /// <summary>The addresses listened on, with the ports that were really taken.</summary>
    public IReadOnlyList<string> Urls => [.. _app.Urls];

    public IPEndPoint? Udp => _app.Services.GetService<UdpIntake>()?.Address;

    public IPEndPoint? Tcp => _app.Services.GetService<TcpFeed>()?.Address;

    public ModelHost Models => _app.Services.GetRequiredService<ModelHost>();

    /// <summary>Starts on <paramref name="model"/>, or on its latest adaptation if the store has one.</summary>
    public static async Task<LiveServer> Start(ServerOptions options, Recognizer model, CancellationToken cancellation = default)
    {
        options.Validate();
        if (model.Sensors.Count == 0)
            throw new HarkenException("This model was trained on a table of features, so it cannot label live samples. Train one on recordings.");
        var certificate = options.Certificate is null ? null : LoadCertificate(options);
        IStore store = options.Redis is null ? SqliteStore.Open(options.Store) : await RedisStore.Open(options.Redis);
        var server = new LiveServer(Build(options, store, certificate), store);
        try
        {
            await server.Models.Start(model);

            // Making these binds their sockets; a host that has failed to make them cannot be stopped.
            _ = server._app.Services.GetServices<IHostedService>();
            server._needsStopping = true;
            await server._app.StartAsync(cancellation);
            return server;
        }
        catch (Exception error)
        {
            await server.DisposeAsync();
            if (error is IOException or SocketException)
                throw new HarkenException($"Cannot listen on {Names.List(options.Urls)}: {error.GetBaseException().Message.TrimEnd('.')}. Give another --urls.", error);
            if (error is OrleansException)
                throw new HarkenException("The cluster could not be joined. Check that its nodes can reach each other at their --node addresses.", error);
            throw;
        }
    }

    /// <summary>Ends when the process is told to stop, or <paramref name="cancellation"/> is.</summary>
    public Task WaitForShutdown(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        if (_needsStopping && !_app.Lifetime.ApplicationStopped.IsCancellationRequested)
            await _app.StopAsync();
        await _app.DisposeAsync();
        await _store.DisposeAsync();
    }

    private static WebApplication Build(ServerOptions options, IStore store, X509Certificate2? certificate)
    {
        // An empty builder reads no settings from files or the environment, which could open an address that Validate never saw.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ApplicationName = "Harken.Server", ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, options, certificate));
        builder.Logging
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(console => (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ssZ "))
            .SetMinimumLevel(LogLevel.Critical)
            .AddFilter("Harken", LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.Hosting", LogLevel.None);

        var services = builder.Services;
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(10));
        services.AddSingleton(options).AddSingleton(store).AddSingleton(TimeProvider.System);
        services.AddSingleton<ServerMetrics>().AddSingleton<ActivityHub>().AddSingleton<Intake>().AddSingleton<ModelHost>().AddSingleton<Examples>();
        services.AddSingleton<StreamServices>().Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json =>
            (json.SerializerOptions.NumberHandling, json.SerializerOptions.UnmappedMemberHandling) = (JsonNumberHandling.Strict, JsonUnmappedMemberHandling.Disallow));
        services.AddRoutingCore().AddOpenApi(ApiDescription.Configure);
        services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(ServerMetrics.MeterName, "System.Runtime")
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        builder.UseOrleans(silo => Clustering.Configure(silo, options));
        services.AddHostedService<Housekeeping>();
        if (options.Udp is not null)
            services.AddSingleton<UdpIntake>().AddHostedService(provider => provider.GetRequiredService<UdpIntake>());
        if (options.Tcp is not null)
            services.AddSingleton<TcpFeed>().AddHostedService(provider => provider.GetRequiredService<TcpFeed>());
        if (options.Mqtt is not null)
            services.AddHostedService<MqttBridge>();

        var app = builder.Build();
        app.UseMiddleware<Guard>();
        app.UseWebSockets();
        app.MapPage().MapIntake().MapResults().MapLearning();
        app.MapOpenApi(ApiDescription.Route);
        app.MapPrometheusScrapingEndpoint();
        return app;
    }

    private static void Listen(KestrelServerOptions kestrel, ServerOptions options, X509Certificate2? certificate)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = options.MaxBodyBytes;
        kestrel.Limits.MaxConcurrentConnections = kestrel.Limits.MaxConcurrentUpgradedConnections = (2L * options.MaxStreams) + 1000;
        foreach (var url in options.Urls.Select(ServerOptions.ParseUrl))
        {
            void Secure(ListenOptions listen) => _ = url.Scheme == "https" ? listen.UseHttps(certificate!) : listen;
            if (IPAddress.TryParse(url.Host, out var address) || url.Port == 0)
                kestrel.Listen(address ?? IPAddress.Loopback, url.Port, Secure);
            else
                kestrel.ListenLocalhost(url.Port, Secure);
        }
    }

    private static X509Certificate2 LoadCertificate(ServerOptions options)
    {
        string path = options.Certificate!;
        try
        {
            if (!File.ReadAllText(path).Contains("-----BEGIN", StringComparison.Ordinal))
                return X509CertificateLoader.LoadPkcs12FromFile(path, options.CertificatePassword);

            // Windows cannot serve with a key that was read from PEM until it has been through PKCS #12.
            using var read = X509Certificate2.CreateFromPemFile(path, options.CertificateKey);
            return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new HarkenException($"{path} cannot be used as a certificate: {error.Message}\nGive a .pfx file, or a .pem file and its --certificate-key.", error);
        }
    }
}
