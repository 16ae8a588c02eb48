using Microsoft.Data.Sqlite;

namespace Harken.Server.Storage;

/// <summary>
/// Runs writes on one thread, putting all that are waiting into one transaction. A commit reaches the operating system before
/// it is acknowledged, and the disk within about a second: another thread does the flushing, so that no message waits for it.
/// </summary>
internal sealed class SqliteWriter : IAsyncDisposable
{
    private const int MostInTransaction = 512;
    private const long LongestLogPages = 16_384;

    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(4);

    private readonly Queue<Job> _jobs = [];
    private readonly CancellationTokenSource _stopping = new();
    private readonly Task _writing;
    private readonly Task _flushing;
    private volatile bool _logIsLong;

    public SqliteWriter(string path)
    {
        _writing = Task.Factory.StartNew(() => WriteAll(path), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        _flushing = Task.Factory.StartNew(() => FlushOften(path), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Gives what <paramref name="write"/> returned, once that is committed.</summary>
    public Task<bool> Run(Func<SqliteSession, bool> write)
    {
        var job = new Job(write);
        lock (_jobs)
        {
            ObjectDisposedException.ThrowIf(_stopping.IsCancellationRequested, this);
            _jobs.Enqueue(job);
            Monitor.Pulse(_jobs);
        }

        return job.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        lock (_jobs)
            Monitor.Pulse(_jobs);
        await Task.WhenAll(_writing, _flushing);
        _stopping.Dispose();
    }

    private static void Commit(SqliteSession db, List<Job> group)
    {
        try
        {
            db.Run("BEGIN IMMEDIATE");
            bool[] results = [.. group.Select(job => job.Write(db))];
            db.Run("COMMIT");
            for (int i = 0; i < results.Length; i++)
                group[i].SetResult(results[i]);
        }
        catch (Exception error)
        {
            Attempt(() => db.Run("ROLLBACK"));
            group.ForEach(job => job.SetException(error));
        }
    }

    /// <summary>Copies the log into the database as far as it can without waiting, and gives the log's length in pages.</summary>
    private static long Checkpoint(SqliteSession db) => Attempt(() => db.Query("PRAGMA wal_checkpoint(PASSIVE)", row => row.GetInt64(1))[0]);

    // A full disk fails these too, and SQLite may have rolled back by itself; the writes that fail are what reports it.
    private static long Attempt(Func<long> step)
    {
        try
        {
            return step();
        }
        catch (SqliteException)
        {
            return 0;
        }
    }

    private void WriteAll(string path)
    {
        using var db = new SqliteSession(path);
        db.Run("PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 0; PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 134217728");
        while (TakeWaiting() is { Count: > 0 } group)
        {
            Commit(db, group);

            // The log starts afresh only once all of it is copied, which under steady writes no other thread can achieve.
            if (_logIsLong)
            {
                Checkpoint(db);
                _logIsLong = false;
            }

            // With many senders, letting a few more gather makes them share the pages that each transaction writes.
            if (group.Count is > 1 and < MostInTransaction)
                Thread.Sleep(Gathering);
        }
    }

    /// <summary>Empty once stopping. A BlockingCollection would spin between messages, which costs more than writing them.</summary>
    private List<Job> TakeWaiting()
    {
        lock (_jobs)
        {
            while (_jobs.Count == 0 && !_stopping.IsCancellationRequested)
                Monitor.Wait(_jobs);
            List<Job> group = [];
            while (group.Count < MostInTransaction && _jobs.TryDequeue(out var job))
                group.Add(job);
            return group;
        }
    }

    private void FlushOften(string path)
    {
        using var db = new SqliteSession(path);
        while (!_stopping.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(1)))
        {
            // The second pass leaves the writer only the few pages that came during it.
            if (Checkpoint(db) > LongestLogPages && Checkpoint(db) > LongestLogPages)
                _logIsLong = true;
        }
    }

    private sealed class Job(Func<SqliteSession, bool> write) : TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Func<SqliteSession, bool> Write { get; } = write;
    }
}
