using Harken.IO.Files;
using Harken.Signals;

namespace Harken.IO.Wearables;

/// <summary>The samples that a device stored under one reading of its clock.</summary>
internal sealed class Page(int sensors)
{
    public const int MostSamples = 8192;

    /// <summary>For each sensor, x, y and z of each sample in turn.</summary>
    public float[][] Values { get; } = [.. Enumerable.Range(0, sensors).Select(_ => new float[3 * MostSamples])];

    public long Start { get; set; }

    public int Count { get; set; }

    /// <summary>Whether no sample is missing since the page before, whose samples are then spread evenly up to this one.</summary>
    public bool Follows { get; set; }
}

/// <summary>
/// One pass over a wearable's file, page by page in constant memory. A format supplies the pages; this times their samples,
/// gathers them into blocks, and reports what was skipped.
/// </summary>
internal abstract class PageDecoder(StoredFile file, ReadingNotes notes) : IDisposable
{
    private long _damaged;

    protected ByteWindow Bytes { get; } = new(file, notes.Warn);

    public void Dispose() => Bytes.Dispose();

    /// <summary>Fills in the next sound page, or tells that there is none.</summary>
    protected abstract bool TryRead(Page page);

    protected void CountDamage() => _damaged++;

    /// <summary>A recording that starts a new decoder for each pass. One with no sound page is refused here.</summary>
    protected static RecordingSource Source(string name, SensorKind[] kinds, double rateHz, Func<ReadingNotes, PageDecoder> start)
    {
        using (var probe = start(new ReadingNotes()))
        {
            if (!probe.TryRead(new Page(kinds.Length)))
                throw NoSamples(name);
        }

        var notes = new ReadingNotes();
        Sensor[] sensors = [.. kinds.Select(kind => new Sensor(kind))];
        return new RecordingSource(
            name, [.. sensors.Select(sensor => new SensorTrack(sensor, rateHz))], () => Blocks(name, sensors, rateHz, start, notes))
        { Notes = notes };
    }

    protected static HarkenException NoSamples(string name) => new($"{name} holds no readable samples. Download it from the device again.");

    protected static int TwelveBits(int bits) => bits << 20 >> 20;

    private static IEnumerable<SampleBlock> Blocks(string name, Sensor[] sensors, double rateHz, Func<ReadingNotes, PageDecoder> start, ReadingNotes notes)
    {
        using var decoder = start(notes);
        Page page = new(sensors.Length), next = new(sensors.Length), block = new(sensors.Length);
        long[] times = new long[Page.MostSamples];
        double nominalStep = Clock.Second / rateHz;
        long last = long.MinValue;
        for (bool more = decoder.TryRead(page); more; (page, next) = (next, page))
        {
            more = decoder.TryRead(next);

            // One page dated after the next has a damaged clock reading; kept, it would make all that follow seem out of order.
            if (more && next.Start < page.Start && next.Start > last)
            {
                decoder.CountDamage();
                continue;
            }

            double step = (double)(next.Start - page.Start) / page.Count;
            step = more && next.Follows && Math.Abs(step - nominalStep) < nominalStep / 2 ? step : nominalStep;
            if (block.Count + page.Count > Page.MostSamples)
            {
                for (int s = 0; s < sensors.Length; s++)
                    yield return Filled(s);
                block.Count = 0;
            }

            last = Append(page, step, block, times);
        }

        for (int s = 0; s < sensors.Length; s++)
            yield return Filled(s);
        if (decoder._damaged > 0)
            notes.Warn($"{name}: {decoder._damaged} damaged {(decoder._damaged == 1 ? "block was" : "blocks were")} skipped.");

        SampleBlock Filled(int s) => new(sensors[s], times.AsMemory(0, block.Count), block.Values[s].AsMemory(0, 3 * block.Count));
    }

    /// <summary>Gives the time of the page's last sample.</summary>
    private static long Append(Page page, double step, Page block, long[] times)
    {
        // Fixed point with 16 fractional bits keeps the loop in integers.
        var to = times.AsSpan(block.Count, page.Count);
        long start = page.Start, fineStep = (long)Math.Round(step * 65536), elapsed = 32768;
        for (int i = 0; i < to.Length; i++, elapsed += fineStep)
            to[i] = start + (elapsed >> 16);
        for (int s = 0; s < page.Values.Length; s++)
            page.Values[s].AsSpan(0, 3 * page.Count).CopyTo(block.Values[s].AsSpan(3 * block.Count));
        block.Count += page.Count;
        return to[^1];
    }
}
