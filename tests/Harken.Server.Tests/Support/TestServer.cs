using System.Net;
using System.Net.Sockets;
using Harken.Recognition;

namespace Harken.Server.Tests;

/// <summary>A server in this process, on a free loopback port and a store of its own.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly TempFolder _folder;

    private TestServer(TempFolder folder, ServerOptions options, LiveServer server) =>
        (_folder, Options, Server, Api) = (folder, options, server, new Api(server.Urls[0], options.Token));

    public ServerOptions Options { get; }

    public LiveServer Server { get; private set; }

    public Api Api { get; private set; }

    public static IPEndPoint AnyPort => new(IPAddress.Loopback, 0);

    /// <summary>The store is empty, or begins as a copy of <paramref name="database"/>.</summary>
    public static async Task<TestServer> Start(ServerOptions? options = null, Recognizer? model = null, string? database = null)
    {
        var folder = new TempFolder();
        if (database is not null)
            File.Copy(database, folder["harken.db"]);
        options = (options ?? new ServerOptions()) with { Store = folder.Path, Urls = ["http://127.0.0.1:0", .. options?.Urls.Except([ServerOptions.DefaultUrl]) ?? []] };
        return new TestServer(folder, options, await LiveServer.Start(options, model ?? Scene.Model, Scene.Cancel));
    }

    /// <summary>For a service that cannot be asked which port it took.</summary>
    public static int FreePort()
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        return Sockets.Bind(probe, AnyPort, "port").Port;
    }

    public async Task Restart(Recognizer model, ServerOptions? options = null)
    {
        Api.Dispose();
        await Server.DisposeAsync();
        Server = await LiveServer.Start(options ?? Options, model, Scene.Cancel);
        Api = new Api(Server.Urls[0], Options.Token);
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await Server.DisposeAsync();
        _folder.Dispose();
    }
}

/// <summary>One server with the usual settings for all the tests of a class, each of which uses streams of its own.</summary>
public sealed class SharedServer : IAsyncLifetime
{
    internal TestServer Node { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Node = await TestServer.Start();

    public ValueTask DisposeAsync() => Node.DisposeAsync();
}
