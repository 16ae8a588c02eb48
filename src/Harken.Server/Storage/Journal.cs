using Harken.Recognition;
using Harken.Server.Protocols;
using Harken.Signals;

namespace Harken.Server.Storage;

/// <summary>A stream's latest samples, from which it is resumed, its signal is shown and examples are cut.</summary>
internal static class Journal
{
    /// <summary>How long a resumed stream's filters and smoother are given to settle, at least.</summary>
    public const long Settling = 10 * Clock.Second;

    /// <summary>How far back samples are kept, in nanoseconds.</summary>
    public static long Length(Recognizer model) =>
        (3 * Settling) + Clock.Nanoseconds(model.WindowSeconds + ((2 + (model.Parts.Smoothing?.Lag ?? 0)) * model.StepSeconds));

    /// <summary>The time of the last sample; 0 if there is none.</summary>
    public static long End(List<SampleBatch> batches) => batches.FindLast(batch => batch.Blocks.Count > 0)?.Last ?? 0;

    public static async Task<List<SampleBatch>> Read(IStore store, string stream) => [.. (await store.Journal(stream)).SelectMany(SampleBatch.Unpack)];

    /// <summary>The last so many seconds, or as far back as the journal goes.</summary>
    public static async Task<SampleBatch> Latest(IStore store, string stream, double seconds)
    {
        var batches = await Read(store, stream);
        long end = End(batches);
        return SampleBatch.Excerpt(batches, end - Clock.Nanoseconds(seconds), end + 1);
    }
}
