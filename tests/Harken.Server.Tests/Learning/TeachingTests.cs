using Harken.Recognition;
using Harken.Server.Http;
using Harken.Server.Learning;
using Harken.Server.Storage;

namespace Harken.Server.Tests.Learning;

public class TeachingTests
{
    [Fact]
    public async Task An_unknown_activity_is_labelled_learnt_and_rolled_back_without_losing_a_window()
    {
        var run = Scene.Perform(("running", 120));
        var messages = Scene.Cut(run);
        await using var node = await TestServer.Start(model: Scene.GatedModel);
        async Task<string> Mostly(Range seconds)
        {
            await node.Api.PushAll("a", messages[seconds]);
            return (await node.Api.Windows("a")).TakeLast(20).CountBy(window => window.Label).MaxBy(count => count.Value).Key;
        }

        Assert.Equal(RecognizedActivity.Unknown, await Mostly(..40));
        var item = (await node.Api.Get<List<Example>>("/api/inbox")).MaxBy(item => Scene.Seconds(item.End) - Scene.Seconds(item.Start))!;
        Assert.InRange(Scene.Seconds(item.End) - Scene.Seconds(item.Start), 14, 17);
        Assert.Equal(400, (await node.Api.Send("POST", $"/api/inbox/{item.Id}/label", """{"label":"Unknown"}""")).Status);
        await node.Api.Post<Example>($"/api/inbox/{item.Id}/label", """{"label":" running "}""");
        Assert.Equal("running", (await node.Api.Post<Example>("/api/streams/a/examples", """{"label":"Running","seconds":15}""")).Label);
        Assert.DoesNotContain(await node.Api.Get<List<Example>>("/api/inbox"), left => left.Id == item.Id);

        Assert.Equal(2, (await node.Api.Post<ModelSummary>("/api/model/adapt")).Version);
        Assert.Equal("running", await Mostly(40..65));
        Assert.Contains("running", Recognizer.Load(new MemoryStream(await node.Api.Http.GetByteArrayAsync("/api/model/file", Scene.Cancel))).Labels);

        await node.Restart(Scene.GatedModel);
        Assert.Equal("running", await Mostly(65..90));

        Assert.False((await node.Api.Post<ModelSummary>("/api/model/rollback")).Adapted);
        Assert.Equal(RecognizedActivity.Unknown, await Mostly(90..));
        Assert.Equal(Scene.Entries(Scene.GatedModel.Predict(run)).Select(window => window.Start), (await node.Api.Windows("a")).Select(window => window.Start));
    }

    [Fact]
    public async Task An_adaptation_is_kept_when_the_same_model_was_stored_as_other_bytes()
    {
        using var folder = new TempFolder();
        await using var store = SqliteStore.Open(folder.Path);
        using var models = new ModelHost(store, TimeProvider.System);
        foreach (var (version, model) in new[] { (1, Scene.Model), (2, Scene.GatedModel) })
        {
            model.Save(folder["model"]);
            await store.Add(Shelf.ModelFiles, $"hash {version}", await File.ReadAllBytesAsync(folder["model"], Scene.Cancel));
            await store.Add(Shelf.Models, $"{version}", Json.Write(new ModelVersion(version, $"hash {version}", Examples: version - 1, "")));
        }

        await models.Start(Scene.Model);

        Assert.Equal(2, models.Version.Version);
        Assert.Equal(Scene.GatedModel.Labels, models.Current.Labels);
    }

    [Fact]
    public async Task Starting_on_another_model_sets_the_adaptation_aside_and_keeps_the_examples()
    {
        await using var node = await TestServer.Start();
        await node.Api.PushAll("a", Scene.Messages[..30]);
        Assert.Equal(400, (await node.Api.Send("POST", "/api/streams/a/examples", """{"label":"strolling","seconds":1}""")).Status);
        await node.Api.Post<Example>("/api/streams/a/examples", """{"label":"strolling"}""");
        await node.Api.Post<ModelSummary>("/api/model/adapt");

        await node.Restart(Scene.GatedModel);

        Assert.DoesNotContain("strolling", (await node.Api.Get<ModelSummary>("/api/model")).Labels);
        Assert.Contains("strolling", (await node.Api.Post<ModelSummary>("/api/model/adapt")).Labels);
    }
}
