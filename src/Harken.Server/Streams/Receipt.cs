using Harken.Recognition;

namespace Harken.Server.Streams;

/// <summary>A window or a bout as the server gives it, with times in ISO 8601.</summary>
[GenerateSerializer, Immutable]
internal sealed record TimelineEntry(string Start, string End, string Label, double Confidence)
{
    public static TimelineEntry Of(RecognizedActivity activity) =>
        new(Json.Time(activity.Start), Json.Time(activity.End), activity.Label, Math.Round(activity.Confidence, 4));
}

/// <summary>The answer to a message.</summary>
/// <param name="Status">As in HTTP, however the message came: 200 means that it is stored.</param>
/// <param name="Outcome">accepted, held, repeat, late or refused.</param>
/// <param name="Windows">The windows that the message completed.</param>
/// <param name="Ignored">Its samples that were left out, being no later than ones before.</param>
/// <param name="Error">What is wrong, and what to do.</param>
[GenerateSerializer, Immutable]
internal sealed record Receipt(int Status, string Outcome, TimelineEntry[] Windows, int Ignored = 0, string? Error = null)
{
    public static Receipt Refused(int status, string error) => new(status, "refused", [], Error: error);

    /// <summary>The answer to a message that met an error; the sender is told nothing of the server's insides.</summary>
    public static Receipt Refused(Exception error) => RefusedException.StatusOf(error) switch
    {
        503 when error is not RefusedException => Refused(503, "The store or another node failed; the server's log has the cause. Send this again in a moment."),
        { } status => Refused(status, error.Message),
        null => Refused(500, "The server failed; its log has the cause."),
    };

    public void ThrowIfRefused()
    {
        if (Status != 200)
            throw new RefusedException(Status, Error!);
    }
}
