using Harken.Server.Protocols;
using Harken.Signals;

namespace Harken.Server.Replay;

/// <summary>Cuts a recording, as it is read, into the messages that a device would have sent.</summary>
internal static class MessageCutter
{
    /// <summary>A sensor that has stopped is not waited for once this many blocks of the others have gathered.</summary>
    private const int MostWaiting = 256;

    /// <summary>Numbered batches of so many seconds each, of which the last ends the stream. A gap yields none.</summary>
    /// <param name="source">The recording.</param>
    /// <param name="seconds">How much signal a message holds.</param>
    /// <param name="session">The session's name.</param>
    /// <param name="start">The Unix time to which the first sample is moved; null keeps the recording's times.</param>
    public static IEnumerable<SampleBatch> Cut(RecordingSource source, double seconds, string session, long? start)
    {
        (long sequence, long? shift, SampleBatch? before) = (0, start is null ? 0 : null, null);
        foreach (var slice in Slices(source, Clock.Nanoseconds(seconds)))
        {
            if (before is not null)
                yield return before;
            long by = shift ??= start!.Value - slice.First;
            before = new SampleBatch([.. slice.Blocks.Select(block => block with { Times = Array.ConvertAll(block.Times.ToArray(), time => time + by) })])
            {
                Session = session,
                Sequence = sequence++,
            };
        }

        yield return (before ?? throw new HarkenException($"{source.Name} holds no samples.")) with { Ends = true };
    }

    private static IEnumerable<SampleBatch> Slices(RecordingSource source, long length)
    {
        var reached = source.Tracks.Select(track => track.Sensor).Distinct().ToDictionary(sensor => sensor, _ => long.MinValue);
        List<SampleBlock> waiting = [];
        foreach (var block in source.ReadBlocks().Where(block => block.Count > 0 && reached.ContainsKey(block.Sensor)))
        {
            // Readers reuse their memory, and a file's times may be out of order.
            var copy = new BatchBuilder();
            copy.Add(block);
            waiting.Add(copy.Build().Blocks[0]);
            reached[block.Sensor] = waiting[^1].Last();
            while (TakeSlice(waiting, length, waiting.Count > MostWaiting ? long.MaxValue : reached.Values.Min()) is { } slice)
                yield return slice;
        }

        while (TakeSlice(waiting, length, long.MaxValue) is { } slice)
            yield return slice;
    }

    private static SampleBatch? TakeSlice(List<SampleBlock> waiting, long length, long complete)
    {
        long end = waiting.Count == 0 ? long.MaxValue : waiting.Min(block => block.First()) + length;
        if (waiting.Count == 0 || end > complete)
            return null;
        var slice = new BatchBuilder();
        for (int i = 0; i < waiting.Count; i++)
        {
            int count = waiting[i].CountBefore(end);
            slice.Add(waiting[i].Slice(0, count));
            waiting[i] = waiting[i].Slice(count, waiting[i].Count - count);
        }

        waiting.RemoveAll(block => block.Count == 0);
        return slice.Build();
    }
}
