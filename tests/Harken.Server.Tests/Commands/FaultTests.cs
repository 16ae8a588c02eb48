using System.Diagnostics;
using System.Text;
using Harken.Server.Http;
using Harken.Server.Learning;
using Harken.Server.Streams;

namespace Harken.Server.Tests.Commands;

public sealed class FaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public FaultTests() => Scene.Model.Save(Model);

    private string Model => _folder["model.harken"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Nothing_acknowledged_is_lost_when_a_node_is_killed_among_messages()
    {
        string[] arguments = ["--model", Model, "--store", _folder["store"]];
        int[] acknowledged = new int[20];
        using (var first = await ServeProcess.Start(arguments))
        {
            await Task.WhenAll(acknowledged.Select(async (_, device) => await Assert.ThrowsAsync<HttpRequestException>(async () =>
            {
                // Each device ends by repeating itself, so all are sending when the node dies.
                for (; ; acknowledged[device] = Math.Min(acknowledged[device] + 1, 70))
                {
                    if (device == 0 && acknowledged[0] == 45)
                        first.Kill();
                    await first.Api.PushAll($"d{device}", [Scene.Messages[acknowledged[device]]]);
                }
            })));
        }

        using var second = await ServeProcess.Start(arguments);

        await Task.WhenAll(acknowledged.Select((done, device) => second.Api.PushAll($"d{device}", Scene.Messages[done..])));
        var expected = Scene.Expected;
        for (int device = 0; device < acknowledged.Length; device++)
            Scene.AssertSame(expected, await second.Api.Windows($"d{device}"));
    }

    [Theory]
    [InlineData("garnet")]
    [InlineData("redis-server")]
    public async Task Any_node_takes_any_request_and_streams_outlive_the_node_that_held_them(string kind)
    {
        using var redis = await TestRedis.Start(kind);
        using var doomed = await ServeProcess.Start("--model", Model, "--redis", redis.Address);
        using var survivor = await ServeProcess.Start("--model", Model, "--redis", redis.Address);
        using var events = new StreamReader(await survivor.Api.Http.GetStreamAsync("/api/events?stream=a", Scene.Cancel));

        // A stream lives on the node that first heard of it.
        foreach (var batch in Scene.Messages[..45])
        {
            await (batch.Sequence % 2 == 0 ? doomed : survivor).Api.PushAll("a", [batch]);
            await (batch.Sequence % 2 == 0 ? survivor : doomed).Api.PushAll("b", [batch]);
        }

        Assert.Equal(await doomed.Api.Windows("a"), await survivor.Api.Windows("a"));
        Assert.Matches(@"harken_live_streams(\{.*\})? 1\b", (await doomed.Api.Send("GET", "/metrics")).Body);
        Assert.Equal("held", (await doomed.Api.Push("a", Scene.Messages[46])).Outcome);
        doomed.Kill();

        var outage = Stopwatch.StartNew();
        foreach (var (id, batch) in Scene.Messages[45..].SelectMany(batch => new[] { ("a", batch), ("b", batch) }).Where(next => next is not ("a", { Sequence: 46 })))
            (await Scene.Eventually(() => survivor.Api.Push(id, batch), receipt => receipt.Status != 503)).ThrowIfRefused();
        TestContext.Current.TestOutputHelper!.WriteLine($"The streams had caught up {outage.Elapsed.TotalSeconds:0.0} s after the kill.");

        Scene.AssertSame(Scene.Expected, await survivor.Api.Windows("a"));
        Scene.AssertSame(Scene.Expected, await survivor.Api.Windows("b"));
        List<string?> lines = [await events.ReadLineAsync(Scene.Cancel), await events.ReadLineAsync(Scene.Cancel), await events.ReadLineAsync(Scene.Cancel)];
        Assert.Equal(Scene.Expected[0].Start, Json.Read<StreamEvent>(Encoding.UTF8.GetBytes(lines[2]![6..])).Start);
    }

    [Fact]
    public async Task A_model_adapted_on_one_node_is_taken_up_by_the_other()
    {
        using var redis = await TestRedis.Start("garnet");
        await using var one = await TestServer.Start(new() { Redis = redis.Address });
        await using var other = await TestServer.Start(new() { Redis = redis.Address });
        await one.Api.PushAll("a", Scene.Cut(Scene.Perform(("cycling", 30)), 5));

        await other.Api.Post<Example>("/api/streams/a/examples", """{"label":"cycling"}""");
        await other.Api.Post<ModelSummary>("/api/model/adapt");

        await Scene.Eventually(() => one.Api.Get<ModelSummary>("/api/model"), model => model.Labels.Contains("cycling"));
    }
}
