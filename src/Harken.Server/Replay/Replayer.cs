using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Harken.Server.Http;
using Harken.Server.Protocols;
using Harken.Server.Streams;
using Harken.Signals;

namespace Harken.Server.Replay;

/// <summary>How a recording is played.</summary>
/// <param name="Server">The server's address.</param>
/// <param name="Device">The stream's id; several devices add -1, -2 and so on.</param>
internal sealed record ReplayOptions(Uri Server, string Device)
{
    public string? Token { get; init; }

    public int Devices { get; init; } = 1;

    /// <summary>Seconds of recording to a second; 0 is as fast as the server answers.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Seconds of recording in a message; by default one, or more where that would be over twenty messages a second.</summary>
    public double? BatchSeconds { get; init; }

    /// <summary>Whether a recording that has a date is moved to the present too.</summary>
    public bool StartsNow { get; init; }

    /// <summary>The time after which the streams are ended, even if the recording is not.</summary>
    public TimeSpan Duration { get; init; } = TimeSpan.MaxValue;

    /// <summary>The time at the start whose latencies are not counted.</summary>
    public TimeSpan WarmUp { get; init; }

    /// <summary>Is given each window that the server answers with.</summary>
    public Action<TimelineEntry>? OnWindow { get; init; }
}

/// <summary>What a replay did. Latencies, which are sorted, run from when a message was due to its answer, so a server that falls behind cannot hide it.</summary>
internal sealed record ReplayResult(long Messages, long Windows, long Retries, double Seconds, List<float> LatenciesMs)
{
    public double? Percentile(double share) => LatenciesMs.Count == 0 ? null : LatenciesMs[Math.Max(0, (int)Math.Ceiling(share * LatenciesMs.Count) - 1)];
}

/// <summary>Plays a recording to a server's batch route, as one device or as many, each of which sends again what was not acknowledged.</summary>
internal sealed class Replayer
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly ReplayOptions _options;
    private readonly HttpClient _client;
    private readonly TimeSpan _period;
    private readonly string _session = Guid.NewGuid().ToString("N")[..12];
    private readonly Stopwatch _clock = new();
    private readonly List<float> _latencies = [];
    private long _messages;
    private long _windows;
    private long _retries;

    private Replayer(ReplayOptions options, HttpClient client, TimeSpan period) => (_options, _client, _period) = (options, client, period);

    /// <summary>Cancelling ends the streams, and gives the result so far.</summary>
    public static async Task<ReplayResult> Play(RecordingSource source, ReplayOptions options, CancellationToken stop = default)
    {
        Intake.CheckId(options.Device);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = !options.Server.IsLoopback, UseCookies = false, AllowAutoRedirect = false })
        {
            BaseAddress = new Uri(options.Server.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/"),
            Timeout = TimeSpan.FromSeconds(30),
        };
        if (options.Token is not null)
            client.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", "Bearer " + options.Token);
        double seconds = options.BatchSeconds ?? (options.Speed == 0 ? 10 : Math.Clamp(options.Speed / 20, 1, 10));
        var replayer = new Replayer(options, client, TimeSpan.FromSeconds(options.Speed == 0 ? 0 : seconds / options.Speed));
        long? start = source.Clock.HasDate && !options.StartsNow ? null : await replayer.FreeTime(stop);
        using var batches = MessageCutter.Cut(source, seconds, replayer._session, start).GetEnumerator();
        using var failed = new CancellationTokenSource();
        await Task.WhenAll(replayer.StartDevices(batches, failed, stop));
        replayer._latencies.Sort();
        return new ReplayResult(replayer._messages, replayer._windows, replayer._retries, replayer._clock.Elapsed.TotalSeconds, replayer._latencies);
    }

    private string Id(int device) => _options.Devices == 1 ? _options.Device : FormattableString.Invariant($"{_options.Device}-{device + 1}");

    private Uri Route(int device, string rest) => new(_client.BaseAddress!, $"api/streams/{Uri.EscapeDataString(Id(device))}{rest}");

    /// <summary>The present, unless an earlier replay at speed ran on beyond it: the two timelines would be interleaved.</summary>
    private async Task<long> FreeTime(CancellationToken stop)
    {
        long now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        try
        {
            var last = Json.Read<StreamSummary?>(await _client.GetByteArrayAsync(Route(0, ""), stop))?.Current;
            return Clock.Second * Math.Max(now, last is null ? 0 : DateTimeOffset.Parse(last.End, CultureInfo.InvariantCulture).ToUnixTimeSeconds() + 1);
        }
        catch (Exception error) when (error is HttpRequestException or JsonException or TaskCanceledException)
        {
            // The stream is new, or the first message will find what is wrong.
            return Clock.Second * now;
        }
    }

    // Not part of Play, whose hold on the first message would keep them all.
    private Task[] StartDevices(IEnumerator<SampleBatch> batches, CancellationTokenSource failed, CancellationToken stop)
    {
        var first = Message.Read(batches);
        _clock.Start();
        return [.. Enumerable.Range(0, _options.Devices).Select(device => PlayDevice(device, first, failed, stop))];
    }

    private async Task PlayDevice(int device, Message? message, CancellationTokenSource failed, CancellationToken stop)
    {
        var route = Route(device, "/samples");
        try
        {
            for (long sequence = 0; message is not null; sequence++, message = message.Next.Value)
            {
                // The devices are spread evenly over each period, as a fleet's would be.
                var due = _period == TimeSpan.Zero ? _clock.Elapsed : _period * (sequence + ((double)device / _options.Devices));
                if (due - _clock.Elapsed is { Ticks: > 0 } wait)
                    await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(wait.TotalMilliseconds)), failed.Token);
                if (stop.IsCancellationRequested || _clock.Elapsed >= _options.Duration)
                    message = new Message(BatchJson.Write(SampleBatch.Break with { Session = _session, Sequence = sequence }), new((Message?)null));
                var receipt = await Send(route, message.Body, failed.Token, stop);
                lock (_latencies)
                {
                    (_messages, _windows) = (_messages + 1, _windows + receipt.Windows.Length);
                    if (due >= _options.WarmUp)
                        _latencies.Add((float)Math.Max(0, (_clock.Elapsed - due).TotalMilliseconds));
                    foreach (var window in receipt.Windows)
                        _options.OnWindow?.Invoke(window);
                }
            }
        }
        catch (Exception) when (!failed.IsCancellationRequested)
        {
            await failed.CancelAsync();
            throw;
        }
    }

    private async Task<Receipt> Send(Uri route, byte[] body, CancellationToken failed, CancellationToken stop)
    {
        for (var began = _clock.Elapsed; ; Interlocked.Increment(ref _retries))
        {
            var receipt = await TrySend(route, body, failed);
            if (receipt.Status == 200)
                return receipt;
            if (receipt.Status is not (429 or 503) || _clock.Elapsed - began > Patience || stop.IsCancellationRequested)
                throw new HarkenException(
                    $"{_options.Server.Authority} answered {receipt.Status}: {(receipt.Status == 401 ? "the token is missing or wrong. Give --token." : receipt.Error)}");
            await Task.Delay(TimeSpan.FromMilliseconds(250), failed);
        }
    }

    private async Task<Receipt> TrySend(Uri route, byte[] body, CancellationToken failed)
    {
        using var content = new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        HttpStatusCode status = 0;
        try
        {
            using var reply = await _client.PostAsync(route, content, failed);
            status = reply.StatusCode;
            var receipt = Json.Read<Receipt?>(await reply.Content.ReadAsByteArrayAsync(failed));
            return receipt is { Windows: not null } or { Error: not null }
                ? receipt with { Status = (int)status, Windows = receipt.Windows ?? [] }
                : throw new JsonException();
        }
        catch (JsonException)
        {
            // A proxy answers so while the node behind it is down.
            return status is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout
                ? Receipt.Refused(503, "the server is not available.")
                : throw new HarkenException($"{_options.Server} answered {(int)status}, and not as a Harken server does. Check --url.");
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException && !failed.IsCancellationRequested)
        {
            // A server that has answered before may be restarting.
            string cause = error.GetBaseException().Message.TrimEnd('.');
            return Interlocked.Read(ref _messages) > 0
                ? Receipt.Refused(503, cause)
                : throw new HarkenException($"{_options.Server} cannot be reached: {cause}. Start 'harken serve', or give --url.", error);
        }
    }

    /// <summary>A link in the chain that all devices walk: each message is read and written once, and freed when the last device has passed.</summary>
    private sealed record Message(byte[] Body, Lazy<Message?> Next)
    {
        public static Message? Read(IEnumerator<SampleBatch> batches) => batches.MoveNext()
            ? new Message(BatchJson.Write(batches.Current), new(() => Read(batches)))
            : null;
    }
}
