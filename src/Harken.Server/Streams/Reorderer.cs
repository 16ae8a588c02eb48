using System.Text.Json.Serialization;
using Harken.Server.Protocols;

namespace Harken.Server.Streams;

/// <summary>What became of a message.</summary>
internal enum Arrival
{
    /// <summary>It was next, and its samples went to the recogniser.</summary>
    Accepted,

    /// <summary>It is stored, and waits for an earlier one.</summary>
    Held,

    /// <summary>It had come before.</summary>
    Repeat,

    /// <summary>It came after it had been given up for lost, and is not kept.</summary>
    Late,
}

/// <summary>A message whose turn has come, and whether any were given up just before it.</summary>
internal readonly record struct Released(SampleBatch Batch, bool AfterLoss);

/// <summary>Puts one session's numbered messages in order. Its properties are its whole state, and are stored with the stream's.</summary>
internal sealed class Reorderer
{
    /// <summary>How many messages may wait for a missing one.</summary>
    public const int MostHeld = 16;

    private const int RememberedLosses = 64;

    /// <summary>The number that is due; null until a message has been released.</summary>
    public long? Next { get; set; }

    /// <summary>Packed messages that came early, by number.</summary>
    public SortedList<long, byte[]> Held { get; init; } = [];

    /// <summary>The first and last numbers of the stretches given up, by which a late message is told from a repeat.</summary>
    public List<long[]> Missing { get; init; } = [];

    [JsonIgnore]
    public bool IsWaiting => Held.Count > 0;

    /// <summary>Takes a message, and adds those that are now due to <paramref name="released"/>.</summary>
    public Arrival Offer(SampleBatch batch, List<Released> released)
    {
        if (batch.Sequence is not { } number)
        {
            released.Add(new Released(batch, AfterLoss: false));
            return Arrival.Accepted;
        }

        if (number < Next)
            return Missing.Exists(lost => lost[0] <= number && number <= lost[1]) ? Arrival.Late : Arrival.Repeat;

        // A first number far from 0 is a session joined in the middle, whose beginning is not worth waiting for.
        if (number == (Next ?? 0) || (Next is null && !IsWaiting && number > MostHeld))
            Release(batch, released);
        else if (!Held.TryAdd(number, SampleBatch.Pack(batch)))
            return Arrival.Repeat;
        while (IsWaiting && (Held.Keys[0] == Next || Held.Count > MostHeld))
            ReleaseFirst(released);
        return number < Next ? Arrival.Accepted : Arrival.Held;
    }

    /// <summary>Stops waiting for the first missing message, and releases what only that held up.</summary>
    public void GiveUp(List<Released> released)
    {
        for (bool first = true; IsWaiting && (first || Held.Keys[0] == Next); first = false)
            ReleaseFirst(released);
    }

    private void ReleaseFirst(List<Released> released)
    {
        Release(SampleBatch.Unpack(Held.Values[0])[0], released);
        Held.RemoveAt(0);
    }

    private void Release(SampleBatch batch, List<Released> released)
    {
        long number = batch.Sequence!.Value;
        if (number > (Next ?? 0))
            Missing.Add([Next ?? 0, number - 1]);
        if (Missing.Count > RememberedLosses)
        {
            // Merged, not forgotten: better to call an old repeat late than to acknowledge what was not kept.
            Missing[1][0] = Missing[0][0];
            Missing.RemoveAt(0);
        }

        released.Add(new Released(batch, AfterLoss: number > Next));
        Next = number + 1;
    }
}
