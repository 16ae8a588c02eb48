using Harken.IO.Files;
using Harken.Signals;

namespace Harken.IO.Wearables;

/// <summary>
/// Axivity AX3 and AX6 files. The devices sample 1 to 2% slower than they are set to, so times come from each block's clock
/// reading and never from counting samples.
/// </summary>
internal sealed class CwaDecoder(StoredFile file, ReadingNotes notes, int axes, double rateHz) : PageDecoder(file, notes)
{
    private const int HeaderBlocks = 2;

    private CwaBlock _previous;
    private long _position;

    public static ReadOnlySpan<byte> Signature => [(byte)'M', (byte)'D', 0xFC, 0x03];

    public static RecordingSource Open(StoredFile file)
    {
        var (first, rateHz) = Survey(file);
        SensorKind[] kinds = first.Axes == 3 ? [SensorKind.Accelerometer] : [SensorKind.Accelerometer, SensorKind.Gyroscope];
        return Source(file.FullName, kinds, rateHz, notes => new CwaDecoder(file, notes, first.Axes, rateHz)) with { Format = "axivity-cwa", Clock = Clock.Local };
    }

    protected override bool TryRead(Page page)
    {
        while (Bytes.Peek(CwaBlock.Length) is { IsEmpty: false } bytes)
        {
            Bytes.Skip(bytes.Length);
            if (CwaBlock.Parse(bytes) is not { } block || block.Axes != axes)
            {
                // Flash memory that was never written is no damage.
                if (_position++ >= HeaderBlocks && (bytes[0] is not (0 or 0xFF) || bytes.ContainsAnyExcept(bytes[0])))
                    CountDamage();
                continue;
            }

            (page.Start, page.Count, page.Follows) = (block.Time - Clock.Nanoseconds(block.TimedSample / rateHz), block.Count, block.Follows(_previous));
            (_previous, _position) = (block, _position + 1);
            block.Decode(bytes, page.Values);
            if (block.Count > 0)
                return true;
        }

        return false;
    }

    /// <summary>The first sound block, and the true rate over the blocks after it. The file's header is not needed, and is not read.</summary>
    private static (CwaBlock First, double RateHz) Survey(StoredFile file)
    {
        const int Blocks = 4096;
        using var window = new ByteWindow(file, onDamage: _ => { });
        CwaBlock? first = null;
        CwaBlock previous = default;
        long samples = 0, duration = 0;
        for (int sound = 0; sound < Blocks && window.Peek(CwaBlock.Length) is { IsEmpty: false } bytes; window.Skip(CwaBlock.Length))
        {
            if (CwaBlock.Parse(bytes) is not { } block)
                continue;
            long count = previous.Count + block.TimedSample - previous.TimedSample, time = block.Time - previous.Time;
            if (block.Follows(previous) && Math.Abs(Clock.Seconds(time) - (count / block.NominalRateHz)) < 0.5)
                (samples, duration) = (samples + count, duration + time);
            (first, previous, sound) = (first ?? block, block, sound + 1);
        }

        double nominal = (first ?? throw NoSamples(file.FullName)).NominalRateHz, measured = samples / Clock.Seconds(duration);
        return (first.Value, Math.Abs(measured - nominal) < 0.2 * nominal ? SampleRate.Tidy(measured) : nominal);
    }
}
