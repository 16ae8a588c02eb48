using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Harken.Recognition;
using Harken.Server.Http;
using Harken.Server.Protocols;
using Harken.Server.Replay;
using Harken.Server.Streams;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Server.Tests.Http;

public class RouteTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private readonly Api _api = shared.Node.Api;

    [Theory]
    [InlineData("android", "", 1)]
    [InlineData("iphone", "?platform=ios", -1)]
    public async Task Sensor_Logger_pushes_give_the_windows_of_predict(string device, string query, float sign)
    {
        foreach (var batch in Scene.Messages)
            await _api.Post<Receipt>("/api/sensor-logger" + query, Scene.AsSensorLogger(batch, device, sign));

        Scene.AssertSame(Scene.Expected, await _api.Windows(device));
        Assert.Equal("repeat", (await _api.Post<Receipt>("/api/sensor-logger" + query, Scene.AsSensorLogger(Scene.Messages[30], device, sign))).Outcome);
        var listed = (await _api.Get<List<StreamSummary>>("/api/streams")).Single(stream => stream.Id == device);
        Assert.Equal((true, "running", Scene.Messages.Count), (listed.Live, listed.Current!.Label, (int)listed.Messages));
    }

    [Fact]
    public async Task Sensor_Logger_is_told_in_its_own_way_of_a_sensor_to_turn_on()
    {
        (int Status, string Body) reply = default;
        foreach (var batch in Scene.Messages[..5])
            reply = await _api.Send("POST", "/api/sensor-logger", Scene.AsSensorLogger(batch with { Blocks = [batch.Blocks[0]] }, "no-gyro"));

        Assert.Equal(499, reply.Status);
        Assert.StartsWith("The stream lacks pocket_gyro", reply.Body);
    }

    [Theory]
    [InlineData("?windows=true&limit=25")]
    [InlineData("?limit=1")]
    public async Task A_timeline_is_paged_by_its_links(string query)
    {
        await _api.PushAll("paged é", Scene.Messages);

        List<TimelineEntry> all = [];
        for (string? next = "/api/streams/paged%20%C3%A9/timeline" + query; next is not null;)
        {
            using var reply = await _api.Http.GetAsync(next, Scene.Cancel);
            var page = (await reply.Content.ReadFromJsonAsync<List<TimelineEntry>>(Scene.Cancel))!;
            Assert.InRange(page.Count, 1, 25);
            all.AddRange(page);
            next = reply.Headers.TryGetValues("Link", out var link) ? link.Single().Split('<', '>')[1] : null;
        }

        Scene.AssertSame(query.Contains("windows") ? Scene.Expected : Scene.Entries(Bouts.Merge(Scene.Model.Predict(Scene.Day))), all);
    }

    [Fact]
    public async Task A_timeline_is_cut_by_times_in_any_zone()
    {
        await _api.PushAll("cut", Scene.Messages);
        const string Route = "/api/streams/cut/timeline?from=2024-05-01T14:00:10+02:00&to=1714564820";

        Scene.AssertSame(Scene.Expected[10..20], await _api.Get<List<TimelineEntry>>(Route + "&windows=true"));
        var bout = Assert.Single(await _api.Get<List<TimelineEntry>>(Route));
        Assert.Equal((10, 20, "walking"), (Scene.Seconds(bout.Start), Scene.Seconds(bout.End), bout.Label));
    }

    [Fact]
    public async Task A_WebSocket_answers_each_batch_and_outlives_a_faulty_one()
    {
        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new Uri($"ws://{_api.Http.BaseAddress!.Authority}/api/streams/socket/socket"), Scene.Cancel);
        async Task<Receipt> Exchange(byte[] message)
        {
            byte[] reply = new byte[65_536];
            await socket.SendAsync(message, WebSocketMessageType.Text, true, Scene.Cancel);
            return Json.Read<Receipt>(reply[..(await socket.ReceiveAsync(reply, Scene.Cancel)).Count]);
        }

        Assert.Equal(400, (await Exchange([.. "{oops"u8])).Status);
        List<TimelineEntry> windows = [];
        foreach (var batch in Scene.Messages)
            windows.AddRange((await Exchange(BatchJson.Write(batch))).Windows);
        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "", Scene.Cancel);

        Scene.AssertSame(Scene.Expected, windows);
    }

    [Fact]
    public async Task Events_give_each_window_of_the_stream_that_is_followed()
    {
        using var events = new StreamReader(await _api.Http.GetStreamAsync("/api/events?stream=followed", Scene.Cancel));
        await _api.PushAll("other", Scene.Messages[50..60]);
        await _api.PushAll("followed", Scene.Messages);

        List<TimelineEntry> windows = [];
        while (windows.Count < Scene.Expected.Count && await events.ReadLineAsync(Scene.Cancel) is { } line)
            windows.AddRange(line.StartsWith("data: ", StringComparison.Ordinal) ? [Json.Read<TimelineEntry>(Encoding.UTF8.GetBytes(line[6..]))] : []);

        Scene.AssertSame(Scene.Expected, windows);
    }

    [Fact]
    public async Task Replay_plays_as_many_devices_and_moves_a_recording_with_no_date_to_now()
    {
        var day = new Simulator().Perform(2, [("walking", 27)]);

        var result = await Replayer.Play(day, new ReplayOptions(_api.Http.BaseAddress!, "fleet") { Devices = 5, Speed = 100 }, Scene.Cancel);

        var windows = await _api.Windows("fleet-5");
        Assert.Equal(Scene.Model.Predict(day).Select(window => window.Label), windows.Select(window => window.Label));
        Assert.Equal((5 * Scene.Cut(day, 5).Count, 5 * windows.Count), (result.Messages, result.Windows));
        Assert.InRange(Scene.Start.AddSeconds(Scene.Seconds(windows[0].Start)), DateTimeOffset.UtcNow.AddMinutes(-5), DateTimeOffset.UtcNow);
    }

    [Fact]
    public async Task A_second_replay_at_speed_follows_the_first_on_the_timeline()
    {
        var day = new Simulator().Perform(2, [("walking", 600)]);
        var options = new ReplayOptions(_api.Http.BaseAddress!, "twice") { Speed = 0, BatchSeconds = 60 };

        int first = (int)(await Replayer.Play(day, options, Scene.Cancel)).Windows;
        await Replayer.Play(day, options, Scene.Cancel);

        var windows = await _api.Windows("twice");
        Assert.Equal(2 * first, windows.Count);
        Assert.True(Scene.Seconds(windows[first - 1].End) < Scene.Seconds(windows[first].Start));
    }

    [Fact]
    public async Task The_latest_signal_is_given_and_a_stream_can_be_removed()
    {
        await _api.PushAll("brief", Scene.Messages[..20]);

        var signal = BatchJson.Parse(await _api.Http.GetByteArrayAsync("/api/streams/brief/signal?seconds=2", Scene.Cancel));
        Assert.Equal(Scene.Messages[19].Blocks[0].Values.ToArray(), signal.Blocks[0].Values[^150..].ToArray());
        Assert.Equal(2 * Clock.Second, signal.Blocks[0].Last() - signal.Blocks[0].First());

        Assert.Equal(204, (await _api.Send("DELETE", "/api/streams/brief")).Status);
        Assert.Equal(404, (await _api.Send("GET", "/api/streams/brief")).Status);
        await _api.PushAll("brief", Scene.Messages);
        Scene.AssertSame(Scene.Expected, await _api.Windows("brief"));
    }

    [Theory]
    [InlineData("POST", "/api/sensor-logger", "{", 400, "not valid JSON")]
    [InlineData("POST", "/api/sensor-logger", "{}", 400, "deviceId")]
    [InlineData("POST", "/api/sensor-logger", """{"deviceId":"a/b","payload":[]}""", 400, "no slashes")]
    [InlineData("POST", "/api/sensor-logger?platform=apple", "{}", 400, "android or ios")]
    [InlineData("GET", "/api/streams/nobody/timeline", null, 404, "no such stream")]
    [InlineData("GET", "/api/streams/nobody/timeline?from=01/02/2024", null, 400, "must be a time")]
    [InlineData("GET", "/api/streams/nobody/timeline?limit=many", null, 400, "limit")]
    [InlineData("GET", "/api/streams/nobody/socket", null, 400, "WebSocket")]
    [InlineData("POST", "/api/inbox/none/label", """{"label":"x"}""", 404, "no such item")]
    [InlineData("POST", "/api/model/adapt", null, 409, "no examples")]
    [InlineData("POST", "/api/model/rollback", null, 409, "nothing to roll back")]
    [InlineData("POST", "/api/sensor-logger?platfrom=ios", "{}", 400, "Did you mean 'platform'")]
    [InlineData("GET", "/api/sensor-logger", null, 405, "takes POST")]
    [InlineData("POST", "/api/streams/nobody/examples", """{"label":"x","secs":5}""", 400, "$.secs")]
    [InlineData("GET", "/data", null, 404, "no such route")]
    public async Task A_faulty_request_is_explained(string method, string path, string? body, int status, string error)
    {
        var reply = await _api.Send(method, path, body);

        Assert.Equal(status, reply.Status);
        Assert.Contains(error, JsonElement.Parse(reply.Body).GetProperty("error").GetString());
    }

    [Fact]
    public async Task Metrics_count_messages()
    {
        await _api.PushAll("counted", Scene.Messages[..5]);

        Assert.Matches("""harken_messages_total\{[^}]*outcome="accepted"[^}]*\} [1-9]""", (await _api.Send("GET", "/metrics")).Body);
    }

    [Fact]
    public async Task The_manual_names_every_route_of_the_OpenAPI_document()
    {
        var paths = (await _api.Get<JsonElement>(ApiDescription.Route)).GetProperty("paths");
        string manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs", "server.md"), Scene.Cancel);

        Assert.True(paths.GetProperty("/api/streams/{id}/samples").GetProperty("post").TryGetProperty("requestBody", out _));
        Assert.All(paths.EnumerateObject().Select(path => path.Name), path => Assert.Contains(path, manual));
    }
}
