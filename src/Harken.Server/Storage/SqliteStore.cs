using System.Collections.Concurrent;
using Harken.Recognition;
using Microsoft.Data.Sqlite;

namespace Harken.Server.Storage;

/// <summary>The store of a single node: one SQLite file in a folder that the node locks.</summary>
internal sealed class SqliteStore : IStore
{
    public const string FileName = "harken.db";

    private const string SetVersion = "PRAGMA user_version = 1";

    private const string Schema = $"""
        PRAGMA journal_mode = WAL;
        BEGIN;
        CREATE TABLE streams (id TEXT PRIMARY KEY, version INTEGER NOT NULL, state BLOB NOT NULL);
        CREATE TABLE journal (stream TEXT NOT NULL, entry INTEGER NOT NULL, samples BLOB NOT NULL, PRIMARY KEY (stream, entry));
        CREATE TABLE windows (
            stream TEXT NOT NULL, start_ns INTEGER NOT NULL, end_ns INTEGER NOT NULL, label TEXT NOT NULL, confidence REAL NOT NULL,
            received_ms INTEGER NOT NULL, PRIMARY KEY (stream, start_ns)) WITHOUT ROWID;
        CREATE TABLE documents (shelf TEXT NOT NULL, key TEXT NOT NULL, value BLOB NOT NULL, PRIMARY KEY (shelf, key));
        {SetVersion};
        COMMIT;
        """;

    private readonly string _path;
    private readonly FileStream _lock;
    private readonly SqliteWriter _writer;
    private readonly ConcurrentBag<SqliteSession> _readers = [];

    private SqliteStore(string path, FileStream held) => (_path, _lock, _writer) = (path, held, new SqliteWriter(path));

    public static SqliteStore Open(string folder)
    {
        var held = Lock(folder);
        string path = Path.Combine(Path.GetFullPath(folder), FileName);
        try
        {
            using var db = new SqliteSession(path);
            if (db.Query("SELECT 1 FROM sqlite_schema", row => true).Count == 0)
                db.Run(Schema);
            IStore.CheckSchema(db.Query("PRAGMA user_version", row => row.GetInt64(0))[0], path);
            return new SqliteStore(path, held);
        }
        catch (Exception error)
        {
            held.Dispose();
            if (error is SqliteException)
                throw new HarkenException($"{path} cannot be used as a store: {error.Message} Move it away, or give another --store.", error);
            throw;
        }
    }

    public Task<bool> Commit(StreamCommit commit) => _writer.Run(db =>
    {
        object id = commit.Stream;
        int changed = commit.Version == 1
            ? db.Run("INSERT OR IGNORE INTO streams VALUES (?1, 1, ?2)", id, commit.State)
            : db.Run("UPDATE streams SET version = ?2, state = ?3 WHERE id = ?1 AND version = ?2 - 1", id, commit.Version, commit.State);
        if (changed == 0)
            return false;
        if (commit.Samples is not null)
        {
            db.Run("DELETE FROM journal WHERE stream = ?1 AND entry <= ?2", id, commit.JournalEnd - commit.JournalKept);
            db.Run("INSERT INTO journal VALUES (?1, ?2, ?3)", id, commit.JournalEnd, commit.Samples);
        }

        foreach (var window in commit.Windows)
            db.Run("INSERT OR REPLACE INTO windows VALUES (?1, ?2, ?3, ?4, ?5, ?6)", id, window.Start, window.End, window.Label, window.Confidence, commit.Received);
        return true;
    });

    public async Task<byte[]?> State(string stream) => (await Read("SELECT state FROM streams WHERE id = ?1", Blob, stream)).SingleOrDefault();

    public Task<List<(string Stream, byte[] State)>> States() => Read("SELECT state, id FROM streams", row => (row.GetString(1), Blob(row)));

    public Task<List<byte[]>> Journal(string stream) => Read("SELECT samples FROM journal WHERE stream = ?1 ORDER BY entry", Blob, stream);

    public Task<List<RecognizedActivity>> Windows(string stream, long from, long to, int limit) => Read(
        "SELECT start_ns, end_ns, label, confidence FROM windows WHERE stream = ?1 AND start_ns >= ?2 AND start_ns < ?3 ORDER BY start_ns LIMIT ?4",
        row => new RecognizedActivity(row.GetInt64(0), row.GetInt64(1), row.GetString(2), row.GetFloat(3)),
        stream, from, to, limit);

    public async Task Expire(string stream, long received)
    {
        const string Sql = """
            DELETE FROM windows WHERE stream = ?1 AND start_ns IN (
                SELECT start_ns FROM (SELECT start_ns, received_ms FROM windows WHERE stream = ?1 ORDER BY start_ns LIMIT 2000) WHERE received_ms < ?2)
            """;

        // In small steps, so that messages are not kept waiting.
        for (bool more = true; more;)
            more = await _writer.Run(db => db.Run(Sql, stream, received) > 0);
    }

    public async Task Delete(string stream)
    {
        await Expire(stream, long.MaxValue);
        await _writer.Run(db => db.Run("DELETE FROM journal WHERE stream = ?1; DELETE FROM streams WHERE id = ?1", stream) > 0);
    }

    public Task<bool> Add(Shelf shelf, string key, byte[] value) =>
        _writer.Run(db => db.Run("INSERT OR IGNORE INTO documents VALUES (?1, ?2, ?3)", IStore.NameOf(shelf), key, value) > 0);

    public async Task<byte[]?> Get(Shelf shelf, string key) =>
        (await Read("SELECT value FROM documents WHERE shelf = ?1 AND key = ?2", Blob, IStore.NameOf(shelf), key)).SingleOrDefault();

    public Task<List<byte[]>> List(Shelf shelf) => Read("SELECT value FROM documents WHERE shelf = ?1", Blob, IStore.NameOf(shelf));

    public Task<bool> Remove(Shelf shelf, string key) =>
        _writer.Run(db => db.Run("DELETE FROM documents WHERE shelf = ?1 AND key = ?2", IStore.NameOf(shelf), key) > 0);

    // A real write, so that a full disk is noticed.
    public Task Ping() => _writer.Run(db => db.Run(SetVersion) >= 0);

    public async ValueTask DisposeAsync()
    {
        while (_readers.TryTake(out var reader))
            reader.Dispose();
        await _writer.DisposeAsync();
        await _lock.DisposeAsync();
    }

    private static byte[] Blob(SqliteDataReader row) => (byte[])row.GetValue(0);

    private static FileStream Lock(string folder)
    {
        string path = Path.Combine(folder, "lock");
        try
        {
            // What people did and when is theirs, so a new folder is closed to other users.
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is IOException && File.Exists(path) ? "another server is using it." : error.Message;
            throw new HarkenException($"{folder} cannot be used as a store: {cause} Give another --store.", error);
        }
    }

    private Task<List<T>> Read<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object> values)
    {
        var db = _readers.TryTake(out var idle) ? idle : new SqliteSession(_path);
        try
        {
            return Task.FromResult(db.Query(sql, read, values));
        }
        finally
        {
            _readers.Add(db);
        }
    }
}
