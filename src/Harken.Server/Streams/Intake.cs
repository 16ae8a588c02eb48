using System.Diagnostics;
using Harken.Server.Protocols;
using Harken.Signals;
using Microsoft.Extensions.Logging;

namespace Harken.Server.Streams;

/// <summary>Hands batches from every protocol to their streams.</summary>
internal sealed class Intake(IGrainFactory grains, ServerMetrics metrics, ILogger<Intake> logger)
{
    /// <summary>Beyond this much unanswered work, senders are told to wait rather than queued.</summary>
    private const long MostBytesWaiting = 256 << 20;

    /// <summary>Work grows with a message's time, not its size: a few sparse samples can stand for very many windows.</summary>
    private const long LongestMessage = 3600 * Clock.Second;

    private readonly Warnings _warnings = new(logger);
    private long _bytesWaiting;

    /// <summary>An id must be fit to stand in a path, a line of text and a log.</summary>
    public static string CheckId(string id) => id is { Length: > 0 and <= 128 } and not ("." or "..") && !id.Any(c => char.IsControl(c) || c is '/' or '\\')
        ? id
        : throw new HarkenException("A stream's id must be 1 to 128 characters, with no slashes or control characters.");

    public async Task<Receipt> Push(string id, SampleBatch batch)
    {
        long started = Stopwatch.GetTimestamp();
        var stream = grains.GetGrain<IStreamGrain>(CheckId(id));
        if (batch.Blocks.Any(block => block.Covered() > LongestMessage))
            throw new RefusedException(413, "A message may hold at most an hour of signal. Send it in parts.");
        byte[] packed = SampleBatch.Pack(batch);
        long weight = packed.Length + 8192;
        Receipt receipt;
        try
        {
            receipt = Interlocked.Add(ref _bytesWaiting, weight) - weight > MostBytesWaiting
                ? Receipt.Refused(429, "The server has more waiting than it can take. Send this again in a moment.")
                : await stream.Push(packed);
        }
        catch (Exception error) when (RefusedException.StatusOf(error) is not null)
        {
            _warnings.Report($"Stream {id}", error);
            receipt = Receipt.Refused(error);
        }
        finally
        {
            Interlocked.Add(ref _bytesWaiting, -weight);
        }

        metrics.Samples.Add(batch.Samples);
        metrics.Message(receipt.Outcome, started);
        return receipt;
    }

    /// <summary>Takes a Sensor Logger message, or an array of them up to the first that is refused.</summary>
    public async Task<Receipt> PushSensorLogger(ReadOnlyMemory<byte> body, bool fromIos)
    {
        var receipt = new Receipt(200, "accepted", []);
        foreach (var (device, batch) in SensorLoggerJson.Parse(body.Span, fromIos))
        {
            var next = await Push(device, batch);
            receipt = next with { Windows = [.. receipt.Windows, .. next.Windows], Ignored = receipt.Ignored + next.Ignored };
            if (receipt.Status != 200)
                break;
        }

        return receipt;
    }
}
