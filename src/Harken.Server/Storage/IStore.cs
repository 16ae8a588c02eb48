using Harken.Recognition;

namespace Harken.Server.Storage;

/// <summary>All that one message changed in a stream, which is stored wholly or not at all.</summary>
/// <param name="Stream">The stream's id.</param>
/// <param name="Version">One more than the version stored, which is 0 for a new stream.</param>
/// <param name="State">Replaces the stream's state.</param>
/// <param name="Samples">The entry to add to the stream's journal, if any.</param>
/// <param name="JournalEnd">How many entries the journal has ever had, this one included.</param>
/// <param name="JournalKept">How many of the latest are still needed.</param>
/// <param name="Windows">Results, each replacing any with the same start.</param>
/// <param name="Received">Unix milliseconds, from which retention counts.</param>
internal sealed record StreamCommit(
    string Stream, long Version, byte[] State, byte[]? Samples, long JournalEnd, int JournalKept, IReadOnlyList<RecognizedActivity> Windows, long Received);

/// <summary>The groups of documents that a store keeps beside the streams. Their names are stored.</summary>
internal enum Shelf
{
    Models,
    ModelFiles,
    Inbox,
    Examples,
    ExampleSamples,
}

/// <summary>Keeps all that must outlive the process. What a finished call wrote survives its being killed. Thread-safe.</summary>
internal interface IStore : IAsyncDisposable
{
    /// <summary>Goes up whenever an older Harken could misread the store.</summary>
    const int SchemaVersion = 1;

    /// <summary>False, with nothing written, if the stream is not at the version before: another node has taken it over.</summary>
    Task<bool> Commit(StreamCommit commit);

    Task<byte[]?> State(string stream);

    Task<List<(string Stream, byte[] State)>> States();

    /// <summary>The stream's latest samples, oldest entry first.</summary>
    Task<List<byte[]>> Journal(string stream);

    /// <summary>The first windows that start at or after one time and before another.</summary>
    Task<List<RecognizedActivity>> Windows(string stream, long from, long to, int limit);

    /// <summary>Removes windows from the start of the timeline, up to the first that was received at or after a time.</summary>
    Task Expire(string stream, long received);

    Task Delete(string stream);

    /// <summary>False, with nothing written, if the key is taken.</summary>
    Task<bool> Add(Shelf shelf, string key, byte[] value);

    Task<byte[]?> Get(Shelf shelf, string key);

    Task<List<byte[]>> List(Shelf shelf);

    Task<bool> Remove(Shelf shelf, string key);

    /// <summary>Throws if the store cannot be reached or written.</summary>
    Task Ping();

    static string NameOf(Shelf shelf) => Names.Kebab(shelf.ToString());

    static void CheckSchema(long found, string where)
    {
        if (found != SchemaVersion)
            throw new HarkenException(
                $"{where} has schema version {found}, and this Harken reads version {SchemaVersion}. Use the Harken that wrote it, or another store.");
    }
}
