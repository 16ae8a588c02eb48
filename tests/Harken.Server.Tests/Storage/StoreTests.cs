using Harken.Recognition;
using Harken.Server.Storage;
using Harken.Server.Streams;
using Harken.Signals;

namespace Harken.Server.Tests.Storage;

public class StoreTests
{
    private const string Id = "it's; a \"stream\" é";
    private const long Origin = 1_700_000_000_000_000_123;

    [Theory]
    [InlineData("sqlite")]
    [InlineData("garnet")]
    [InlineData("redis-server")]
    public async Task Every_store_keeps_the_same_contract(string kind)
    {
        using var folder = new TempFolder();
        using var redis = kind == "sqlite" ? null : await TestRedis.Start(kind);
        await using IStore store = redis is null ? SqliteStore.Open(folder.Path) : await RedisStore.Open(redis.Address);
        RecognizedActivity[] windows = [.. Enumerable.Range(0, 4).Select(i => Window(i, $"sit down {i}"))];

        for (byte version = 1; version <= 4; version++)
            Assert.True(await store.Commit(new StreamCommit(Id, version, [version, 0], [0, 255, version], version, 2, [windows[version - 1]], Received: version)));
        Assert.True(await store.Commit(new StreamCommit(Id, 5, [5], null, 4, 2, [windows[3] = Window(3, "replaced")], 5)));

        // A grain that was superseded writes nothing.
        foreach (int stale in new[] { 1, 5, 7 })
            Assert.False(await store.Commit(new StreamCommit(Id, stale, [9], [9], 5, 1, [Window(9, "stale")], 9)));

        Assert.Equal([5], await store.State(Id));
        Assert.Equal(Id, Assert.Single(await store.States()).Stream);
        Assert.Equal([[0, 255, 3], [0, 255, 4]], await store.Journal(Id));
        Assert.Equal(windows, await store.Windows(Id, 0, long.MaxValue, 10));
        Assert.Equal(windows[1..3], await store.Windows(Id, windows[0].Start + 1, windows[3].Start, 10));
        Assert.Equal(windows[1..2], await store.Windows(Id, windows[0].Start + 1, long.MaxValue, 1));

        await store.Expire(Id, received: 3);
        Assert.Equal(windows[2..], await store.Windows(Id, 0, long.MaxValue, 10));
        await store.Delete(Id);
        Assert.Null(await store.State(Id));
        Assert.Empty(await store.Journal(Id));
        Assert.Empty(await store.Windows(Id, 0, long.MaxValue, 10));

        Assert.True(await store.Add(Shelf.Inbox, "a", [1]));
        Assert.False(await store.Add(Shelf.Inbox, "a", [2]));
        Assert.Equal([[1]], await store.List(Shelf.Inbox));
        Assert.Null(await store.Get(Shelf.Examples, "a"));
        Assert.True(await store.Remove(Shelf.Inbox, "a"));
        Assert.False(await store.Remove(Shelf.Inbox, "a"));
    }

    [Fact]
    public async Task A_store_that_is_in_use_newer_or_damaged_is_refused()
    {
        using var folder = new TempFolder();
        string Refusal() => Assert.Throws<HarkenException>(() => SqliteStore.Open(folder.Path)).Message;

        await using (SqliteStore.Open(folder.Path))
            Assert.Contains("another server is using it", Refusal());
        using (var db = new SqliteSession(folder[SqliteStore.FileName]))
            db.Run("PRAGMA user_version = 99");
        Assert.Contains("schema version 99", Refusal());
        folder.Write(SqliteStore.FileName, new string('x', 5000));
        Assert.Contains("not a database", Refusal());
    }

    [Fact]
    public async Task Redis_with_another_schema_is_refused()
    {
        using var redis = await TestRedis.Start("garnet");
        await using (var store = await RedisStore.Open(redis.Address))
            await store.Connection.GetDatabase().StringSetAsync("harken:schema", 99);

        Assert.Contains("schema version 99", (await Assert.ThrowsAsync<HarkenException>(() => RedisStore.Open(redis.Address))).Message);
    }

    [Fact]
    public async Task Pages_of_a_long_timeline_join_into_its_bouts()
    {
        using var folder = new TempFolder();
        await using var store = SqliteStore.Open(folder.Path);
        RecognizedActivity[] windows = [.. Enumerable.Range(0, 12_000).Where(i => i is < 500 or > 510).Select(i => Window(i, i < 7000 ? "long" : $"{i / 700}"))];
        await store.Commit(new StreamCommit(Id, 1, [], null, 0, 0, windows, 0));

        List<RecognizedActivity> paged = [];
        for (long? from = 0; from is not null;)
        {
            var page = await TimelinePage.OfBouts(store, Id, from.Value, 2 * Origin, limit: 3, margin: 3 * Clock.Second);
            paged.AddRange(page.Items);
            from = page.Next;
        }

        Assert.Equal(Bouts.Merge(windows), paged);
    }

    private static RecognizedActivity Window(int second, string label) =>
        new(Origin + (second * Clock.Second), Origin + ((second + 2) * Clock.Second), label, 1f / (2 + (second % 7)));
}
