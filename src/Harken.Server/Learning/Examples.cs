using Harken.Recognition;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Harken.Signals;

namespace Harken.Server.Learning;

/// <summary>A stretch of a stream whose samples are kept: in the inbox while it has no label, and an example once it has.</summary>
/// <param name="Id">Names it in routes.</param>
/// <param name="Stream">Where it came from.</param>
/// <param name="Start">The time of its first sample.</param>
/// <param name="End">The time of its last.</param>
/// <param name="Created">When it was kept.</param>
/// <param name="Label">What a person called it.</param>
internal sealed record Example(string Id, string Stream, string Start, string End, string Created, string? Label);

/// <summary>The inbox of unknown windows, and the examples from which the model is adapted (the loop of Ponce et al. 2016).</summary>
internal sealed class Examples(IStore store, ModelHost models, TimeProvider time)
{
    private const int MostInInbox = 200;
    private const int MostExamples = 2000;

    /// <summary>Kept on each side, so that resampling leaves a whole window.</summary>
    private const long Margin = Clock.Second / 10;

    // A fleet can be unknown faster than anyone labels.
    private readonly Allowance _filing = new(perSecond: 1, most: 20);

    /// <summary>Newest first.</summary>
    public async Task<List<Example>> List(Shelf shelf) =>
        [.. (await store.List(shelf)).Select(Json.Read<Example>).OrderByDescending(item => item.Created + item.Id, StringComparer.Ordinal)];

    public async Task<SampleBatch> Samples(string id) => SampleBatch.Unpack(await store.Get(Shelf.ExampleSamples, id) ?? throw NotFound())[0];

    public async Task FileUnknown(string stream, IEnumerable<(long Start, long End)> stretches)
    {
        List<SampleBatch>? journal = null;
        foreach (var (start, end) in stretches.Where(_ => _filing.TryTake()))
        {
            if (SampleBatch.Excerpt(journal ??= await Journal.Read(store, stream), start - Margin, end + Margin) is { Samples: > 0 } samples)
                await Keep(Shelf.Inbox, stream, samples, null);
        }

        foreach (var oldest in journal is null ? [] : (await List(Shelf.Inbox)).Skip(MostInInbox))
            await Remove(Shelf.Inbox, oldest.Id);
    }

    /// <summary>Makes an example of a stream's latest seconds.</summary>
    public async Task<Example> Record(string stream, string? label, double seconds)
    {
        label = await CheckLabel(label);
        double window = models.Current.WindowSeconds, longest = Clock.Seconds(Journal.Length(models.Current));
        if (!(seconds >= window && seconds <= longest))
            throw new HarkenException(FormattableString.Invariant($"'seconds' must be from {window:0.##}, the model's window, to {longest:0.##}."));
        var samples = await Journal.Latest(store, stream, seconds + Clock.Seconds(Margin));
        if (samples.Samples == 0 || Clock.Seconds(samples.Last - samples.First) < window)
            throw new RefusedException(409, "The stream has not yet sent a whole window of samples. Let it run, and record again.");
        return await Keep(Shelf.Examples, stream, samples, label);
    }

    /// <summary>Moves an item from the inbox to the examples.</summary>
    public async Task<Example> Label(string id, string? label)
    {
        var example = Json.Read<Example>(await store.Get(Shelf.Inbox, id) ?? throw NotFound()) with { Label = await CheckLabel(label) };
        await store.Add(Shelf.Examples, id, Json.Write(example));
        await store.Remove(Shelf.Inbox, id);
        return example;
    }

    public async Task<bool> Remove(Shelf shelf, string id) => await store.Remove(shelf, id) && await store.Remove(Shelf.ExampleSamples, id);

    public async Task Remove(Shelf shelf, Func<Example, bool> unwanted)
    {
        foreach (var item in (await List(shelf)).Where(unwanted))
            await Remove(shelf, item.Id);
    }

    /// <summary>All the examples as labelled recordings, oldest first.</summary>
    public async Task<List<RecordingSource>> Recordings()
    {
        List<RecordingSource> recordings = [];
        foreach (var example in Enumerable.Reverse(await List(Shelf.Examples)))
        {
            recordings.Add(RecordingSource.FromBlocks($"The example '{example.Label}' from {example.Stream}", (await Samples(example.Id)).Blocks) with
            {
                Subject = example.Stream,
                Annotations = [Annotation.Whole(example.Label!)],
            });
        }

        return recordings;
    }

    public static RefusedException NotFound() => new(404, "There is no such item; it may have been labelled or removed meanwhile.");

    /// <summary>Gives the label as the model or an earlier example spells it.</summary>
    private async Task<string> CheckLabel(string? typed)
    {
        string label = typed?.Trim() ?? "";
        if (label.Length is 0 or > 64 || label.Any(char.IsControl) || Names.Fold(label) == RecognizedActivity.Unknown)
            throw new HarkenException($"'label' must be the name of an activity, of 1 to 64 characters, and not '{RecognizedActivity.Unknown}'.");
        var examples = await List(Shelf.Examples);
        if (examples.Count >= MostExamples)
            throw new RefusedException(429, $"There are {MostExamples} examples already. Remove some first.");
        return models.Current.Labels.Concat(examples.Select(example => example.Label!)).FirstOrDefault(known => Names.Fold(known) == Names.Fold(label)) ?? label;
    }

    private async Task<Example> Keep(Shelf shelf, string stream, SampleBatch samples, string? label)
    {
        string id = Guid.CreateVersion7().ToString("N");
        var example = new Example(id, stream, Json.Time(samples.First), Json.Time(samples.Last), Json.Time(time.GetUtcNow()), label);
        await store.Add(Shelf.ExampleSamples, id, SampleBatch.Pack(samples));
        await store.Add(shelf, id, Json.Write(example));
        return example;
    }
}
