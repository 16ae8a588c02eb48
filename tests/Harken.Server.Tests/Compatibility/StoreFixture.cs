using System.Text;
using System.Text.Json.Nodes;
using Harken.Recognition;
using Harken.Server.Http;
using Harken.Server.Learning;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Server.Tests.Compatibility;

/// <summary>
/// Writes a store of simulated data that has one of everything: a stream that ended, one caught with a message lost and another held,
/// an inbox item, an example and an adapted model. Then it asks a server on that store for all of it, and records the replies.
/// </summary>
internal static class StoreFixture
{
    private const int Lost = 2;
    private const int Overtaken = 11;

    /// <summary>Nothing expires, falls silent or is given up while a test runs.</summary>
    public static ServerOptions Patient { get; } = new() { Retention = null, Idle = TimeSpan.FromDays(1), ReorderWait = TimeSpan.FromDays(1) };

    public static async Task Write(string folder)
    {
        Directory.CreateDirectory(folder);
        string database = Path.Combine(folder, "harken.db");
        var phone = new Simulator { Start = Scene.Start, RateHz = 25, Sensors = [SensorKind.Accelerometer] };
        var model = Recipe.Parse("stats18/standardize/lda/mahalanobis-gate").Fit(phone.Dataset(8, ["walking", "sitting"], 20) with { Windowing = Windowing.Sliding(2) });
        var messages = Scene.Cut(phone.Perform(2, [("walking", 14), ("running", 18)]), 2);
        model.Save(Path.Combine(folder, "model.harken"));

        await using (var node = await TestServer.Start(Patient with { ReorderWait = TimeSpan.Zero }, model))
        {
            await node.Api.PushAll("ended", Scene.Cut(phone.Perform(2, [("running", 16)]), 2));
            await node.Api.Post<Example>("/api/streams/ended/examples", """{"label":"running","seconds":15}""");
            await node.Api.PushAll("live", [.. messages[..Lost], messages[Lost + 1]]);
            await Scene.Eventually(() => node.Api.Get<StreamSummary>("/api/streams/live"), stream => stream.Losses == 1);
            await node.Restart(model, node.Options with { ReorderWait = Patient.ReorderWait });
            await node.Api.PushAll("live", [.. messages[(Lost + 2)..Overtaken], messages[Overtaken + 1]]);
            await node.Api.Post<ModelSummary>("/api/model/adapt");
            using var db = new SqliteSession(Path.Combine(node.Options.Store, SqliteStore.FileName));
            db.Run("VACUUM INTO ?1", database);
        }

        using (var db = new SqliteSession(database))
            db.Run("PRAGMA journal_mode = WAL");
        await using var reopened = await TestServer.Start(Patient, model, database);
        await File.WriteAllLinesAsync(Path.Combine(folder, "exchanges.jsonl"), await Converse(reopened.Api, messages), Scene.Cancel);
    }

    private static async Task<List<string>> Converse(Api api, List<SampleBatch> messages)
    {
        List<string> lines = [];
        async Task Ask(string method, string path, SampleBatch? batch = null)
        {
            var body = batch is null ? null : JsonNode.Parse(BatchJson.Write(batch));
            var (status, reply) = await api.Send(method, path, body?.ToJsonString());
            lines.Add(Encoding.UTF8.GetString(Json.Write(new Exchange(method, path, body, status, JsonNode.Parse(reply)))));
        }

        string item = (await api.Get<List<Example>>("/api/inbox"))[0].Id, example = (await api.Get<List<Example>>("/api/examples"))[0].Id;
        string[] routes =
        [
            "streams", "streams/ended/timeline", "streams/live/timeline", "streams/live/timeline?windows=true", "streams/live/signal?seconds=1",
            "model", "inbox", $"inbox/{item}/signal", "examples", $"examples/{example}/signal",
        ];
        foreach (string route in routes)
            await Ask("GET", "/api/" + route);
        foreach (var batch in messages[Lost..(Lost + 2)].Concat(messages[Overtaken..]))
            await Ask("POST", "/api/streams/live/samples", batch);
        await Ask("GET", "/api/streams/live/timeline?windows=true");
        await Ask("POST", "/api/model/rollback");
        return lines;
    }
}
