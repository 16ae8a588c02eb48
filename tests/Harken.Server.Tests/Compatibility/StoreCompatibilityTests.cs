using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Harken.Recognition;
using Harken.Server.Storage;

namespace Harken.Server.Tests.Compatibility;

/// <summary>A request, and the reply that the version which wrote the store gave to it.</summary>
internal sealed record Exchange(string Method, string Path, JsonNode? Body, int Status, JsonNode? Reply);

/// <summary>Stores that released versions wrote. Their folders are never edited: a change that fails here would break users' stores or clients.</summary>
public class StoreCompatibilityTests
{
    [Theory]
    [InlineData("store-1")]
    public async Task A_released_store_gives_the_same_answers_and_its_streams_carry_on(string name)
    {
        string folder = Path.Combine(Repository.Root, "tests", "compatibility", name);
        if (Environment.GetEnvironmentVariable("HARKEN_ADD_FIXTURES") == "1" && !Directory.Exists(folder))
            await StoreFixture.Write(folder);
        string[] lines = await File.ReadAllLinesAsync(Path.Combine(folder, "exchanges.jsonl"), Scene.Cancel);
        await using var node = await TestServer.Start(StoreFixture.Patient, Recognizer.Load(Path.Combine(folder, "model.harken")), Path.Combine(folder, "harken.db"));

        Assert.NotEmpty(lines);
        foreach (var expected in lines.Select(line => Json.Read<Exchange>(Encoding.UTF8.GetBytes(line))))
        {
            var (status, reply) = await node.Api.Send(expected.Method, expected.Path, expected.Body?.ToJsonString());
            Assert.Equal(expected.Status, status);
            AssertHolds(expected.Reply, JsonNode.Parse(reply), expected.Path);
        }
    }

    [Fact]
    public async Task Redis_is_laid_out_as_the_manual_says()
    {
        using var redis = await TestRedis.Start("garnet");
        await using var store = await RedisStore.Open(redis.Address);
        var db = store.Connection.GetDatabase();

        await store.Commit(new StreamCommit("a", 1, [.. "state"u8], [.. "samples"u8], 1, 1, [new RecognizedActivity(2_000_000, 5_000_000, "sit down", 0.5f)], Received: 7));
        await store.Add(Shelf.ExampleSamples, "key", [.. "value"u8]);

        Assert.Equal("1", await db.StringGetAsync("harken:schema"));
        Assert.Equal("1", await db.HashGetAsync("harken:versions", "a"));
        Assert.Equal("state", await db.HashGetAsync("harken:states", "a"));
        Assert.Equal(["samples"], await db.ListRangeAsync("harken:journal:a"));
        Assert.Equal([new("7 2000000 5000000 0.5 sit down", 2000)], await db.SortedSetRangeByRankWithScoresAsync("harken:windows:a"));
        Assert.Equal("value", await db.HashGetAsync("harken:example-samples", "key"));
    }

    /// <summary>A later version may add keys and reword errors, and another processor may round a confidence differently.</summary>
    private static void AssertHolds(JsonNode? expected, JsonNode? actual, string where)
    {
        switch (expected)
        {
            case JsonObject keys:
                foreach (var (key, value) in keys.Where(pair => pair.Key != "error"))
                {
                    Assert.True(actual!.AsObject().ContainsKey(key), $"{where} has no '{key}'.");
                    AssertHolds(value, actual[key], $"{where} {key}");
                }

                break;
            case JsonArray items:
                Assert.True(items.Count == actual!.AsArray().Count, $"{where} has {actual.AsArray().Count} items, not {items.Count}.");
                foreach (var (i, item) in items.Index())
                    AssertHolds(item, actual[i], $"{where} {i}");
                break;
            default:
                bool close = where.EndsWith(" confidence", StringComparison.Ordinal) && actual?.GetValueKind() == JsonValueKind.Number && Math.Abs((double)expected! - (double)actual) < 2e-3;
                Assert.True(close || JsonNode.DeepEquals(expected, actual), $"{where} is {actual}, not {expected}.");
                break;
        }
    }
}
