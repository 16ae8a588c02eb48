using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Harken.Server.Http;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Harken.Server.Streams;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Harken.Server.Tests.Transports;

public class TransportTests
{
    [Fact]
    public async Task Datagrams_from_allowed_senders_come_out_as_lines_for_a_reader_with_the_token()
    {
        await using var node = await TestServer.Start(new()
        {
            Token = "secret",
            Udp = TestServer.AnyPort,
            UdpSensors = ["acc", "gyro"],
            UdpSenders = [new IPNetwork(IPAddress.Loopback, 32)],
            Tcp = TestServer.AnyPort,
        });
        using StreamReader refused = await Connect(node.Server.Tcp!, "wrong\n"), feed = await Connect(node.Server.Tcp!, "secret\r\n");
        Assert.Contains("must be the token", await refused.ReadToEndAsync(Scene.Cancel));

        // Only Linux has the whole of 127/8 without being set up.
        foreach (string from in OperatingSystem.IsLinux() ? ["127.0.0.2", "127.0.0.1"] : new[] { "127.0.0.1" })
        {
            using var phone = new UdpClient(new IPEndPoint(IPAddress.Parse(from), 0));
            await phone.SendAsync("not a record"u8.ToArray(), node.Server.Udp, Scene.Cancel);
            foreach (var batch in Scene.Messages[..12])
                await phone.SendAsync(Encoding.ASCII.GetBytes(AsHyperImu(batch)), node.Server.Udp, Scene.Cancel);
        }

        List<StreamEvent> events = [];
        while (events.Count < 10)
            events.Add(Json.Read<StreamEvent>(Encoding.UTF8.GetBytes((await feed.ReadLineAsync(Scene.Cancel))!)));

        Scene.AssertSame(Scene.Expected[..10], events.ConvertAll(item => new TimelineEntry(item.Start, item.End, item.Label, item.Confidence)));
        Assert.Equal("udp-127.0.0.1", Assert.Single(await node.Api.Get<List<StreamSummary>>("/api/streams")).Id);
    }

    [Fact]
    public async Task MQTT_carries_both_kinds_of_message_in_and_windows_out_across_a_lost_connection_and_a_failing_store()
    {
        int port = TestServer.FreePort(), subscriptions = 0;
        using var broker = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder()
            .WithDefaultEndpoint().WithDefaultEndpointPort(port).WithDefaultEndpointBoundIPAddress(IPAddress.Loopback).WithDefaultEndpointBoundIPV6Address(IPAddress.None).Build());
        ConcurrentQueue<(string Topic, byte[] Payload)> published = [];
        broker.ValidatingConnectionAsync += login => Task.FromResult(login.ReasonCode = login.Password == "p@ss" ? default : MqttConnectReasonCode.BadUserNameOrPassword);
        broker.ClientSubscribedTopicAsync += _ => Task.FromResult(Interlocked.Increment(ref subscriptions));
        broker.InterceptingPublishAsync += sent => Task.Run(() => published.Enqueue((sent.ApplicationMessage.Topic, sent.ApplicationMessage.Payload.ToArray())));
        await broker.StartAsync();
        await using var node = await TestServer.Start(new() { Mqtt = new Uri($"mqtt://harken:p%40ss@127.0.0.1:{port}") });
        Task Publish(string topic, byte[] payload) =>
            broker.InjectApplicationMessage(new(new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload).Build()));

        await Scene.Eventually(() => Task.FromResult(subscriptions), count => count == 2);
        await (await broker.GetClientsAsync()).Single().DisconnectAsync();
        await Scene.Eventually(() => Task.FromResult(subscriptions), count => count == 4);
        await Publish("sensor-logger", [.. "not JSON"u8]);
        using (var intruder = new SqliteSession(Path.Combine(node.Options.Store, SqliteStore.FileName)))
        {
            // The first message comes while the store cannot be written, and is not published again.
            intruder.Run("BEGIN IMMEDIATE");
            await Publish("harken/samples/watch", BatchJson.Write(Scene.Messages[0]));
            await Task.Delay(500, Scene.Cancel);
            Assert.Equal(503, (await node.Api.Send("GET", "/health")).Status);
        }

        foreach (var batch in Scene.Messages)
        {
            await Publish("sensor-logger", Encoding.UTF8.GetBytes(Scene.AsSensorLogger(batch, "phone#1")));
            if (batch.Sequence > 0)
                await Publish("harken/samples/watch", BatchJson.Write(batch));
        }

        var expected = Scene.Expected;
        foreach (string topic in new[] { "harken/activities/phone%231", "harken/activities/watch" })
        {
            Task<List<TimelineEntry>> Windows() =>
                Task.FromResult(published.Where(sent => sent.Topic == topic).Select(sent => Json.Read<TimelineEntry>(sent.Payload)).ToList());
            Scene.AssertSame(expected, await Scene.Eventually(Windows, windows => windows.Count >= expected.Count));
        }
    }

    [Fact]
    public async Task A_reader_that_takes_nothing_is_cut_off_and_stalls_nobody()
    {
        using var folder = new TempFolder();
        using var metrics = new ServerMetrics();
        await using var store = SqliteStore.Open(folder.Path);
        var hub = new ActivityHub(store, metrics);
        using ActivityHub.Reader slow = hub.Subscribe(null), quick = hub.Subscribe(null);
        var stuck = slow.CopyTo(new System.IO.Pipelines.Pipe().Writer.AsStream(), [], [], TimeSpan.FromHours(1), Scene.Cancel);
        TimelineEntry[] windows = [Scene.Expected[0]];

        for (int i = 0; i < 2 * ActivityHub.Backlog; i++)
        {
            hub.Publish("a", windows);
            Assert.True(quick.Events.TryRead(out _));
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stuck);
        Assert.False(quick.CutOff.IsCancellationRequested);
    }

    private static string AsHyperImu(SampleBatch batch) => string.Concat(Enumerable.Range(0, batch.Blocks[0].Count).Select(i =>
        $"{batch.Blocks[0].Times.Span[i] / 1_000_000},{string.Join(',', batch.Blocks.SelectMany(block => block.Slice(i, 1).Values.ToArray()).Select(v => FormattableString.Invariant($"{v}")))}\r\n"));

    private static async Task<StreamReader> Connect(IPEndPoint address, string firstLine)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(address, Scene.Cancel);
        await socket.SendAsync(Encoding.ASCII.GetBytes(firstLine), Scene.Cancel);
        return new StreamReader(new NetworkStream(socket, ownsSocket: true));
    }
}
