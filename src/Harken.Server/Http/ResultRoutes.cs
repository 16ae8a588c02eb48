using System.Globalization;
using Harken.Server.Learning;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Harken.Server.Streams;
using Harken.Signals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace Harken.Server.Http;

/// <summary>A stream as the list of streams shows it.</summary>
internal sealed record StreamSummary(
    string Id, bool Live, string LastSeen, string[] Sensors, long Messages, long Losses, long Windows, TimelineEntry? Current, string? Problem)
{
    public static StreamSummary Of(string id, byte[] stored)
    {
        var state = Json.Read<StreamState>(stored);
        return new StreamSummary(
            id, state.IsLive, Json.Time(state.LastSeen * 1_000_000), [.. state.Session.Sensors.Select(sensor => sensor.ToSensor().Name)],
            state.Messages, state.Losses, state.Windows, state.Session.LastWindow is { } window ? TimelineEntry.Of(window) : null, state.Session.Problem);
    }
}

/// <summary>The routes by which results go out. They read the store, so any node answers for any stream.</summary>
internal static class ResultRoutes
{
    private const int LongestPage = 10_000;

    public static WebApplication MapResults(this WebApplication app)
    {
        app.MapGet("/health", Health).AllowAnonymous().WithSummary("200 while the store answers.");
        app.MapGet("/api/streams", async (IStore store) =>
                (await store.States()).Select(stream => StreamSummary.Of(stream.Stream, stream.State)).OrderBy(stream => stream.Id, Names.NaturalOrder).ToList())
            .WithSummary("Every stream, with its current activity.");
        app.MapGet("/api/streams/{id}", async (IStore store, string id) => StreamSummary.Of(id, await Find(store, id))).WithSummary("One stream.");
        app.MapDelete("/api/streams/{id}", Delete).WithSummary("Removes a stream with its timeline, samples and examples.");
        app.MapGet("/api/streams/{id}/timeline", GetTimeline)
            .WithSummary("Bouts, or windows, from one time (ISO 8601 or Unix seconds) up to another. A Link header names the next page.");
        app.MapGet("/api/streams/{id}/signal", GetSignal).WithSummary("The latest samples of the sensors that the model reads.").Produces<ApiDescription.BatchBody>();
        app.MapGet("/api/events", SendEvents).WithSummary("Server-sent events: each new window, of one stream or of all.").Produces<StreamEvent>(200, "text/event-stream");
        return app;
    }

    public static async Task<byte[]> Find(IStore store, string id) =>
        await store.State(id) ?? throw new RefusedException(404, "There is no such stream. /api/streams lists them.");

    private static async Task<IResult> Health(IStore store)
    {
        await store.Ping();
        return Results.Text("ok\n");
    }

    private static async Task<IResult> Delete(IStore store, IGrainFactory grains, Examples examples, string id)
    {
        await Find(store, id);
        await grains.GetGrain<IStreamGrain>(id).Delete(unlessSeenSince: long.MaxValue);
        await examples.Remove(Shelf.Inbox, item => item.Stream == id);
        await examples.Remove(Shelf.Examples, item => item.Stream == id);
        return Results.NoContent();
    }

    private static async Task<List<TimelineEntry>> GetTimeline(
        HttpContext context, IStore store, ModelHost models, string id, string? from, string? to, bool windows = false, int limit = LongestPage)
    {
        if (limit is < 1 or > LongestPage)
            throw new HarkenException($"'limit' must be from 1 to {LongestPage}.");
        (long start, long end) = (ParseTime(from, "from") ?? 0, ParseTime(to, "to") ?? BlockTimes.Latest);
        await Find(store, id);
        long margin = Clock.Nanoseconds(models.Current.WindowSeconds + 1);
        var page = await (windows ? TimelinePage.OfWindows(store, id, start, end, limit) : TimelinePage.OfBouts(store, id, start, end, limit, margin));
        if (page.Next is { } next)
        {
            var query = QueryString.Create(context.Request.Query.Where(pair => pair.Key != "from"));
            string seconds = ((decimal)next / Clock.Second).ToString(CultureInfo.InvariantCulture);
            context.Response.Headers.Link = $"</api/streams/{Uri.EscapeDataString(id)}/timeline{query.Add("from", seconds)}>; rel=\"next\"";
        }

        return page.Items.ConvertAll(TimelineEntry.Of);
    }

    private static async Task<IResult> GetSignal(IStore store, string id, double seconds = 10)
    {
        if (!(seconds is > 0 and <= 3600))
            throw new HarkenException("'seconds' must be above 0 and at most 3600.");
        await Find(store, id);
        return Results.Text(BatchJson.Write(await Journal.Latest(store, id, seconds)), "application/json");
    }

    private static async Task SendEvents(HttpContext context, ActivityHub hub, IHostApplicationLifetime lifetime, string? stream)
    {
        using var reader = hub.Subscribe(stream);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        context.Response.ContentType = "text/event-stream";
        context.Response.Headers["X-Accel-Buffering"] = "no";
        await context.Response.WriteAsync(": listening\n\n", ended.Token);
        await reader.CopyTo(context.Response.Body, [.. "data: "u8], [.. "\n\n"u8], TimeSpan.FromSeconds(15), ended.Token);
    }

    private static long? ParseTime(string? text, string name)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        if (decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal seconds) && seconds <= BlockTimes.Latest / Clock.Second)
            return (long)(seconds * Clock.Second);

        // A + that was not escaped arrives as a space. Times are shown rounded to a millisecond, and are compared as shown.
        string[] formats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];
        return DateTimeOffset.TryParseExact(text.Replace(' ', '+'), formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
            ? (100 * Math.Clamp((moment - DateTimeOffset.UnixEpoch).Ticks, 0, BlockTimes.Latest / 100)) - 500_000
            : throw new HarkenException($"'{name}' must be a time such as 2024-05-01T12:00:00Z, or seconds since 1970.");
    }
}
