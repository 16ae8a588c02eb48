namespace Harken.Signals;

/// <summary>A sensor of a <see cref="RecordingSource"/>, with the rate at which it really sampled.</summary>
/// <param name="Sensor">The sensor.</param>
/// <param name="RateHz">Samples per second.</param>
public sealed record SensorTrack(Sensor Sensor, double RateHz);

/// <summary>A recording as its device stored it: each sensor at its own times, read block by block.</summary>
/// <remarks>With the package Harken.IO and <c>using Harken.IO;</c>, <c>RecordingSource.Open</c> reads one from files.</remarks>
/// <param name="Name">The file or folder, for messages.</param>
/// <param name="Tracks">Its sensors.</param>
/// <param name="ReadBlocks">
/// Reads from the start each time it is called. Sensors take turns in rough order of time, so that a consumer need not
/// hold a whole recording.
/// </param>
public sealed record RecordingSource(string Name, IReadOnlyList<SensorTrack> Tracks, Func<IEnumerable<SampleBlock>> ReadBlocks)
{
    /// <summary>The kind of file, such as <c>phyphox</c>.</summary>
    public string Format { get; init; } = "samples";

    /// <summary>What the times count from.</summary>
    public Clock Clock { get; init; } = Clock.Elapsed;

    /// <summary>Who was recorded; empty if that is not known.</summary>
    public string Subject { get; init; } = "";

    /// <summary>Its labelled spans.</summary>
    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>What the reader assumed or skipped. It may grow while blocks are read.</summary>
    public ReadingNotes Notes { get; init; } = new();

    /// <summary>Wraps samples that are already in memory, one block per sensor, and measures their rates.</summary>
    public static RecordingSource FromBlocks(string name, IReadOnlyList<SampleBlock> sensors) =>
        new(name, [.. sensors.Select(block => new SensorTrack(block.Sensor, SampleRate.Estimate(block.Times.Span)))], () => Interleave(sensors));

    private static IEnumerable<SampleBlock> Interleave(IReadOnlyList<SampleBlock> sensors)
    {
        const int BlockLength = 4096;
        int[] done = new int[sensors.Count];
        var waiting = new PriorityQueue<int, (long, int)>(
            Enumerable.Range(0, sensors.Count).Where(s => sensors[s].Count > 0).Select(s => (s, (sensors[s].Times.Span[0], s))));
        while (waiting.TryDequeue(out int s, out _))
        {
            int count = Math.Min(BlockLength, sensors[s].Count - done[s]);
            yield return sensors[s].Slice(done[s], count);
            if ((done[s] += count) < sensors[s].Count)
                waiting.Enqueue(s, (sensors[s].Times.Span[done[s]], s));
        }
    }
}
