using System.Globalization;
using Harken.Recognition;
using StackExchange.Redis;

namespace Harken.Server.Storage;

/// <summary>The store that a cluster shares. A stream has a list for its journal, and a set of windows sorted by their start in microseconds.</summary>
internal sealed class RedisStore : IStore
{
    private const string CommitScript = """
        if tonumber(redis.call('HGET', KEYS[1], ARGV[1]) or '0') + 1 ~= tonumber(ARGV[2]) then return 0 end
        redis.call('HSET', KEYS[2], ARGV[1], ARGV[3])
        redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
        if #ARGV[4] > 0 then
          redis.call('RPUSH', KEYS[3], ARGV[4])
          redis.call('LTRIM', KEYS[3], ARGV[5], '-1')
        end
        for i = 6, #ARGV, 2 do
          redis.call('ZREMRANGEBYSCORE', KEYS[4], ARGV[i], ARGV[i])
          redis.call('ZADD', KEYS[4], ARGV[i], ARGV[i + 1])
        end
        return 1
        """;

    private static readonly RedisKey SchemaKey = "harken:schema";
    private static readonly RedisKey VersionsKey = "harken:versions";
    private static readonly RedisKey StatesKey = "harken:states";

    private readonly IDatabase _db;

    private RedisStore(IConnectionMultiplexer connection) => (Connection, _db) = (connection, connection.GetDatabase());

    public IConnectionMultiplexer Connection { get; }

    public static ConfigurationOptions Configuration(string address)
    {
        try
        {
            var configuration = ConfigurationOptions.Parse(address);
            return configuration.EndPoints.Count > 0 && !address.Split(',')[0].Contains("://", StringComparison.Ordinal)
                ? configuration
                : throw new ArgumentException("No host.");
        }
        catch (ArgumentException)
        {
            throw new UsageException("--redis takes an address such as localhost:6379 or host:6380,password=SECRET,ssl=true.");
        }
    }

    public static async Task<RedisStore> Open(string address)
    {
        var configuration = Configuration(address);
        string name = $"Redis at {address.Split(',')[0]}";
        RedisStore? store = null;
        try
        {
            store = new RedisStore(await ConnectionMultiplexer.ConnectAsync(configuration));
            await store._db.StringSetAsync(SchemaKey, IStore.SchemaVersion, when: When.NotExists);
            IStore.CheckSchema((await store._db.StringGetAsync(SchemaKey)).TryParse(out long version) ? version : 0, name);
            return store;
        }
        catch (Exception error)
        {
            store?.Connection.Dispose();
            if (error is RedisException or TimeoutException)
                throw new HarkenException($"{name} does not answer, or refuses the password. Start it, or check --redis.", error);
            throw;
        }
    }

    public async Task<bool> Commit(StreamCommit commit)
    {
        List<RedisValue> values = [commit.Stream, commit.Version, commit.State, commit.Samples ?? [], -commit.JournalKept];
        foreach (var window in commit.Windows)
        {
            values.Add(window.Start / 1000);
            values.Add(FormattableString.Invariant($"{commit.Received} {window.Start} {window.End} {window.Confidence} {window.Label}"));
        }

        return (int)await _db.ScriptEvaluateAsync(CommitScript, [VersionsKey, StatesKey, JournalKey(commit.Stream), WindowsKey(commit.Stream)], [.. values]) == 1;
    }

    public async Task<byte[]?> State(string stream) => await _db.HashGetAsync(StatesKey, stream);

    public async Task<List<(string Stream, byte[] State)>> States() =>
        [.. (await _db.HashGetAllAsync(StatesKey)).Select(entry => ((string)entry.Name!, (byte[])entry.Value!))];

    public async Task<List<byte[]>> Journal(string stream) => [.. (await _db.ListRangeAsync(JournalKey(stream))).Select(entry => (byte[])entry!)];

    public async Task<List<RecognizedActivity>> Windows(string stream, long from, long to, int limit)
    {
        // Scores are coarser than times, so the window at either edge may not belong.
        var members = await _db.SortedSetRangeByScoreAsync(WindowsKey(stream), from / 1000, to / 1000, take: limit + 1);
        return [.. members.Select(member => Parse(member).Window).Where(window => window.Start >= from && window.Start < to).Take(limit)];
    }

    public async Task Expire(string stream, long received)
    {
        while (await _db.SortedSetRangeByRankAsync(WindowsKey(stream), 0, 499) is var first
            && Array.FindAll(first, member => Parse(member).Received < received) is { Length: > 0 } old)
        {
            await _db.SortedSetRemoveAsync(WindowsKey(stream), old);
        }
    }

    public Task Delete(string stream) => _db.ScriptEvaluateAsync(
        "redis.call('HDEL', KEYS[1], ARGV[1]) redis.call('HDEL', KEYS[2], ARGV[1]) return redis.call('UNLINK', KEYS[3], KEYS[4])",
        [VersionsKey, StatesKey, JournalKey(stream), WindowsKey(stream)],
        [stream]);

    public Task<bool> Add(Shelf shelf, string key, byte[] value) => _db.HashSetAsync(ShelfKey(shelf), key, value, When.NotExists);

    public async Task<byte[]?> Get(Shelf shelf, string key) => await _db.HashGetAsync(ShelfKey(shelf), key);

    public async Task<List<byte[]>> List(Shelf shelf) => [.. (await _db.HashValuesAsync(ShelfKey(shelf))).Select(value => (byte[])value!)];

    public Task<bool> Remove(Shelf shelf, string key) => _db.HashDeleteAsync(ShelfKey(shelf), key);

    public Task Ping() => _db.PingAsync();

    public ValueTask DisposeAsync() => Connection.DisposeAsync();

    private static RedisKey JournalKey(string stream) => "harken:journal:" + stream;

    private static RedisKey WindowsKey(string stream) => "harken:windows:" + stream;

    private static RedisKey ShelfKey(Shelf shelf) => "harken:" + IStore.NameOf(shelf);

    private static (long Received, RecognizedActivity Window) Parse(RedisValue member)
    {
        string[] parts = member.ToString().Split(' ', 5);
        long Whole(int at) => long.Parse(parts[at], CultureInfo.InvariantCulture);
        return (Whole(0), new RecognizedActivity(Whole(1), Whole(2), parts[4], float.Parse(parts[3], CultureInfo.InvariantCulture)));
    }
}
