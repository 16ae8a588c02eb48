using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Harken.Server.Http;
using Harken.Server.Protocols;

namespace Harken.Server.Tests.Http;

public class GuardTests(SharedServer shared) : IClassFixture<SharedServer>
{
    [Fact]
    public void Addresses_beyond_loopback_are_refused_unguarded()
    {
        var everywhere = new IPEndPoint(IPAddress.Any, 5555);
        static string Refusal(ServerOptions options) => Assert.Throws<UsageException>(options.Validate).Message;

        foreach (string url in new[] { "http://0.0.0.0:8000", "http://*:8000", "http://+:8000", "http://[::]:8000", "http://192.0.2.1:8000" })
            Assert.Contains("--token", Refusal(new() { Urls = ["http://localhost:8000", url] }));
        Assert.Contains("--token", Refusal(new() { Tcp = everywhere }));
        Assert.Contains("--udp-allow", Refusal(new() { Udp = everywhere, Token = "t" }));
        Assert.Contains("--token", Refusal(new() { Token = "" }));
        Assert.Contains("not an address", Refusal(new() { Urls = ["http://example.test:8000"], Token = "t" }));
        new ServerOptions { Urls = ["http://[::1]:8000", "http://localhost:8001"] }.Validate();
        new ServerOptions { Urls = ["http://*:8000"], Tcp = everywhere, Token = "t" }.Validate();
    }

    [Fact]
    public async Task A_token_guards_every_route_but_health_and_the_page()
    {
        await using var node = await TestServer.Start(new() { Token = "secret" });
        using var stranger = new Api(node.Server.Urls[0]);
        var routes = (await node.Api.Get<JsonElement>(ApiDescription.Route)).GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject().Select(method => (Method: method.Name.ToUpperInvariant(), Path: path.Name.Replace("{id}", "x"))))
            .Where(route => route.Path != "/health")
            .Concat([("GET", "/metrics"), ("GET", ApiDescription.Route), ("GET", "/API/streams/")]).ToList();

        Assert.True(routes.Count > 20);
        foreach (var (method, path) in routes)
        {
            Assert.Equal(401, (await stranger.Send(method, path)).Status);
            Assert.Equal(401, (await stranger.Send(method, path + "?token=secre", null, ("Authorization", "Bearer secret2"))).Status);
        }

        foreach (string open in new[] { "/health", "/", "/page.js", "/api/streams?token=secret" })
            Assert.Equal(200, (await stranger.Send("GET", open)).Status);
        Assert.Equal(200, (await stranger.Send("GET", "/api/streams", null, ("Authorization", "secret"), ("Host", "proxy.test"))).Status);
    }

    [Theory]
    [InlineData("Origin", "http://other.test")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Host", "other.test")]
    [InlineData("Host", "localhost.other.test")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task Without_a_token_other_sites_can_neither_post_nor_read_nor_open_sockets(string header, string value)
    {
        var api = shared.Node.Api;
        using var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader(header, value);

        await Assert.ThrowsAsync<WebSocketException>(() => socket.ConnectAsync(new Uri($"ws://{api.Http.BaseAddress!.Authority}/api/streams/x/socket"), Scene.Cancel));

        Assert.Equal(HttpStatusCode.Forbidden, socket.HttpStatusCode);
        Assert.Equal(403, (await api.Send("POST", "/api/streams/x/samples", BatchJson.Example, (header, value))).Status);
        Assert.Equal(403, (await api.Send("GET", "/api/streams", null, (header, value))).Status);
        Assert.Equal(200, (await api.Send("POST", "/api/streams/x/samples", BatchJson.Example, ("Origin", shared.Node.Server.Urls[0]))).Status);
    }

    [Fact]
    public async Task Size_rate_and_streams_are_limited()
    {
        await using var node = await TestServer.Start(new() { MaxBodyBytes = 16_384, MaxRate = 0.3, MaxStreams = 2 });
        var (api, first) = (node.Api, Scene.Messages[0]);

        Assert.Equal(413, (await api.Push("a", Scene.Cut(Scene.Day, 5)[0])).Status);
        string sparse = $$"""{"sensors":[{"sensor":"acc","start":1,"rateHz":0.5,"values":[{{string.Join(',', Enumerable.Repeat("[1,2,3]", 1900))}}]}]}""";
        Assert.Contains("at most an hour", (await api.Send("POST", "/api/streams/a/samples", sparse)).Body);
        Assert.Equal(WebSocketCloseStatus.MessageTooBig, await Closing(api, new byte[20_000]));

        await api.PushAll("a", Scene.Messages[..3]);
        await Scene.Eventually(() => api.Push("a", first), receipt => receipt.Status == 429);

        await api.PushAll("b", [first]);
        Assert.Contains("--max-streams", (await api.Push("c", first)).Error);
        await api.PushAll("b", [Scene.Messages[1] with { Ends = true }]);
        Assert.Equal(200, (await api.Push("c", first)).Status);
        Assert.Equal(["a", "b", "c"], (await api.Get<List<StreamSummary>>("/api/streams")).Select(stream => stream.Id));
    }

    [Fact]
    public async Task Silence_ends_a_stream_and_its_socket_and_retention_removes_it()
    {
        await using var node = await TestServer.Start(new() { Idle = TimeSpan.FromSeconds(1), ReorderWait = TimeSpan.FromHours(1) });

        await node.Api.PushAll("a", [Scene.Cut(Scene.Day, 10)[1]]);

        await Scene.Eventually(() => node.Api.Get<StreamSummary>("/api/streams/a"), stream => !stream.Live);
        Scene.AssertSame(Scene.Expected[10..19], await node.Api.Windows("a"));
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, await Closing(node.Api, null));
        await node.Restart(Scene.Model, node.Options with { Retention = TimeSpan.FromSeconds(1) });
        await Scene.Eventually(() => node.Api.Get<List<StreamSummary>>("/api/streams"), streams => streams.Count == 0);
    }

    [Fact]
    public async Task A_held_message_is_released_in_time_even_after_a_restart()
    {
        await using var node = await TestServer.Start(new() { ReorderWait = TimeSpan.FromSeconds(1) });
        var messages = Scene.Cut(Scene.Day, 5);
        await node.Api.PushAll("a", [messages[0]]);

        Assert.Equal("held", (await node.Api.Push("a", messages[2])).Outcome);
        await node.Restart(Scene.Model);

        Scene.AssertSame([.. Scene.Expected[..4], .. Scene.Expected[10..14]], await Scene.Eventually(() => node.Api.Windows("a"), windows => windows.Count > 4));
        Assert.Equal(409, (await node.Api.Push("a", messages[1])).Status);
    }

    [Fact]
    public async Task HTTPS_is_served_with_the_given_certificate()
    {
        using var folder = new TempFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=harken", key, HashAlgorithmName.SHA256).CreateSelfSigned(Scene.Start, DateTimeOffset.UtcNow.AddDays(1));
        await using var node = await TestServer.Start(new()
        {
            Urls = ["https://127.0.0.1:0"],
            Certificate = folder.Write("cert.pem", certificate.ExportCertificatePem()),
            CertificateKey = folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
        });
        using var client = new HttpClient(
            new HttpClientHandler { UseProxy = false, ServerCertificateCustomValidationCallback = (_, shown, _, _) => certificate.Equals(shown) });

        Assert.Equal("ok\n", await client.GetStringAsync(node.Server.Urls[1] + "/health", Scene.Cancel));
    }

    [Fact]
    public async Task A_port_that_is_taken_is_explained()
    {
        using var folder = new TempFolder();
        var options = new ServerOptions { Urls = shared.Node.Server.Urls, Store = folder.Path };

        Assert.Contains("Give another --urls", (await Assert.ThrowsAsync<HarkenException>(() => LiveServer.Start(options, Scene.Model, Scene.Cancel))).Message);
        options = options with { Urls = ["http://127.0.0.1:0"], Tcp = IPEndPoint.Parse(shared.Node.Api.Http.BaseAddress!.Authority) };
        Assert.Contains("Give another --tcp", (await Assert.ThrowsAsync<HarkenException>(() => LiveServer.Start(options, Scene.Model, Scene.Cancel))).Message);
    }

    private static async Task<WebSocketCloseStatus?> Closing(Api api, byte[]? message)
    {
        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new Uri($"ws://{api.Http.BaseAddress!.Authority}/api/streams/x/socket"), Scene.Cancel);
        if (message is not null)
            await socket.SendAsync(message, WebSocketMessageType.Text, true, Scene.Cancel);
        return (await socket.ReceiveAsync(new byte[1024], Scene.Cancel)).CloseStatus;
    }
}
