using System.Globalization;
using System.Security.Cryptography;
using Harken.Data;
using Harken.Recognition;
using Harken.Server.Storage;
using Harken.Signals;

namespace Harken.Server.Learning;

/// <summary>A step in the history of the server's model.</summary>
/// <param name="Version">Counts from 1.</param>
/// <param name="Hash">The SHA-256 of the model's file.</param>
/// <param name="Examples">How many examples it was adapted with; 0 for a model that a server was started on.</param>
/// <param name="Created">When it was put to use.</param>
internal sealed record ModelVersion(int Version, string Hash, int Examples, string Created);

/// <summary>
/// The model in use. Its history is a stack in the store: starting on another model or adapting pushes, rolling back pops, and
/// every node follows the top. Streams notice a new <see cref="Current"/> with their next message.
/// </summary>
internal sealed class ModelHost(IStore store, TimeProvider time) : IDisposable
{
    private readonly SemaphoreSlim _refreshing = new(1);
    private readonly SemaphoreSlim _changing = new(1);
    private volatile Loaded? _loaded;

    public Recognizer Current => _loaded!.Model;

    public ModelVersion Version => _loaded!.Version;

    public async Task Start(Recognizer model)
    {
        byte[] file = Save(model);
        string hash = Hash(file);

        // Nodes that start together race for the next version.
        for (var history = await History(); !await StartedOn(history, hash); history = await History())
            await TryPush(history, file, examples: 0);
        _loaded = new Loaded(new ModelVersion(0, hash, 0, ""), model);
        await Refresh();
    }

    public async Task Refresh()
    {
        await _refreshing.WaitAsync();
        try
        {
            var top = (await History())[^1];
            _loaded = new Loaded(top, top.Hash == Version.Hash ? Current : await Load(top));
        }
        finally
        {
            _refreshing.Release();
        }
    }

    /// <summary>Oldest first.</summary>
    public async Task<List<ModelVersion>> History() => [.. (await store.List(Shelf.Models)).Select(Json.Read<ModelVersion>).OrderBy(step => step.Version)];

    public async Task<byte[]> File(ModelVersion version) =>
        await store.Get(Shelf.ModelFiles, version.Hash) ?? throw new RefusedException(503, "The model has just changed. Try again.");

    /// <summary>Adapts the model that the server was started on, so that no example counts twice and one that was removed leaves no trace.</summary>
    public Task Adapt(IReadOnlyList<RecordingSource> examples) => Change(async history =>
    {
        if (examples.Count == 0)
            throw new RefusedException(409, "There are no examples to learn from. Label something in the inbox, or record an example.");
        var original = await Load(history.FindLast(step => step.Examples == 0)!);

        // Devices name their sensors in their own ways, so each example is bound to the model's by itself.
        var layout = new SignalLayout(original.Sensors, original.Layout.RateHz);
        byte[] file = await Task.Factory.StartNew(
            () => Save(original.Adapt(Dataset.FromRecordings("The examples", [.. examples.Select(example => Recording.Read(example, layout))]))),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Hash(file) != history[^1].Hash && !await TryPush(history, file, examples.Count))
            throw Busy();
    });

    public Task RollBack() => Change(async history =>
    {
        var top = history[^1];
        if (top.Examples == 0)
            throw new RefusedException(409, "This is the model that the server was started on; there is nothing to roll back.");
        await store.Remove(Shelf.Models, Key(top.Version));
        if (history.Count(step => step.Hash == top.Hash) == 1)
            await store.Remove(Shelf.ModelFiles, top.Hash);
    });

    public void Dispose()
    {
        _refreshing.Dispose();
        _changing.Dispose();
    }

    private static RefusedException Busy() => new(409, "The model is being changed by another request. Try again when that is done.");

    private static string Key(int version) => version.ToString(CultureInfo.InvariantCulture);

    private static string Hash(byte[] file) => Convert.ToHexStringLower(SHA256.HashData(file));

    private static byte[] Save(Recognizer model)
    {
        using var file = new MemoryStream();
        model.Save(file);
        return file.ToArray();
    }

    private async Task<Recognizer> Load(ModelVersion version) => Recognizer.Load(new MemoryStream(await File(version)));

    /// <summary>The stored model is saved afresh to compare it, since a later Harken or runtime may write the same model as other bytes.</summary>
    private async Task<bool> StartedOn(List<ModelVersion> history, string hash)
    {
        try
        {
            return history.FindLast(step => step.Examples == 0) is { } original && (original.Hash == hash || Hash(Save(await Load(original))) == hash);
        }
        catch (HarkenException)
        {
            return false;
        }
    }

    private async Task Change(Func<List<ModelVersion>, Task> change)
    {
        if (!await _changing.WaitAsync(0))
            throw Busy();
        try
        {
            await change(await History());
            await Refresh();
        }
        finally
        {
            _changing.Release();
        }
    }

    private async Task<bool> TryPush(List<ModelVersion> history, byte[] file, int examples)
    {
        var next = new ModelVersion((history.LastOrDefault()?.Version ?? 0) + 1, Hash(file), examples, Json.Time(time.GetUtcNow()));
        await store.Add(Shelf.ModelFiles, next.Hash, file);
        return await store.Add(Shelf.Models, Key(next.Version), Json.Write(next));
    }

    private sealed record Loaded(ModelVersion Version, Recognizer Model);
}
