using Harken.Recognition;
using Harken.Signals;

namespace Harken.Server.Streams;

/// <summary>A sensor that a session has sent, and the time of its latest sample.</summary>
internal sealed record SensorClock(SensorKind Kind, string Placement, IReadOnlyList<string> Axes)
{
    public long Latest { get; set; } = -1;

    public bool Is(Sensor sensor) => Kind == sensor.Kind && Placement == sensor.Placement && Axes.SequenceEqual(sensor.Axes);

    public Sensor ToSensor() => new(Kind, Placement, Axes);
}

/// <summary>What is stored of a stream beside its journal and its windows. Times of samples are Unix nanoseconds.</summary>
internal sealed class StreamState
{
    /// <summary>How many commits there have been.</summary>
    public long Version { get; set; }

    /// <summary>How many entries the journal has ever had.</summary>
    public long JournalEnd { get; set; }

    /// <summary>When the latest message came, in Unix milliseconds on the server's clock.</summary>
    public long LastSeen { get; set; }

    /// <summary>Whether samples have come since the stream last ended or fell silent.</summary>
    public bool IsLive { get; set; }

    public long Messages { get; set; }

    public long Losses { get; set; }

    public long Windows { get; set; }

    /// <summary>The latest few sessions before this one.</summary>
    public List<string> PastSessions { get; init; } = [];

    public SessionState Session { get; set; } = new();
}

/// <summary>The part of a stream's state that starts afresh with each session.</summary>
internal sealed class SessionState
{
    public string Name { get; init; } = "";

    /// <summary>The number of its first entry in the journal.</summary>
    public long FirstEntry { get; init; }

    /// <summary>The time before which its samples are no longer needed.</summary>
    public long KeepFrom { get; set; }

    public Reorderer Order { get; init; } = new();

    public List<SensorClock> Sensors { get; init; } = [];

    /// <summary>Why nothing is being recognised, if so.</summary>
    public string? Problem { get; set; }

    public RecognizedActivity? LastWindow { get; set; }

    /// <summary>The starts of up to two windows of the recent past, from which recognition can be resumed in step.</summary>
    public List<long> Anchors { get; init; } = [];

    /// <summary>Where the present stretch of unknown windows began.</summary>
    public long? UnknownSince { get; set; }

    /// <summary>Unknown windows before this time are not put in the inbox, which has just had some.</summary>
    public long InboxPausedUntil { get; set; }
}
