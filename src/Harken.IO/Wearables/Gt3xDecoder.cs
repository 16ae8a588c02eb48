using System.Numerics;
using System.Runtime.InteropServices;
using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Harken.IO.Wearables;

/// <summary>
/// ActiGraph files, after the maker's GT3X-File-Format: a log of records of a second each, or in the old layout one unbroken
/// stream. Idle sleep leaves seconds without a record; they stay gaps, where ActiLife repeats the last sample.
/// </summary>
internal sealed class Gt3xDecoder(StoredFile file, ReadingNotes notes, Gt3xInfo info, bool isLog) : PageDecoder(file, notes)
{
    private const byte Separator = 0x1E, PackedYxz = 0x00, Event = 0x03, Parameters = 0x15, Words = 0x1A, PackedXyz = 0x1B;
    private const int HeaderLength = 8;

    private readonly StoredFile _file = file;
    private readonly ReadingNotes _notes = notes;
    private readonly long _offset = (info.Zone?.Ticks ?? 0) * 100;
    private double _countsPerG = info.CountsPerG;
    private long _samplesRead;
    private uint? _lastSecond;

    public static RecordingSource Open(StoredFile file)
    {
        var tree = FileTree.Open(file).Unwrapped();
        var log = tree.Find("log.bin");
        if ((log ?? tree.Find("activity.bin")) is not { } samples || tree.Find("info.txt") is not { } header)
            throw new HarkenException($"{file} lacks info.txt, or both log.bin and activity.bin. Download it from the device again.");
        var info = Gt3xInfo.Read(header, tree.Find("calibration.json"));
        if (log is null && info.Start is null)
            throw new HarkenException($"{header} gives no start date. Download the recording from the device again.");

        var source = Source(file.FullName, [SensorKind.Accelerometer], info.RateHz, notes => new Gt3xDecoder(samples, notes, info, log is not null));
        return source with { Format = "actigraph-gt3x", Clock = info.Zone is { } zone ? Clock.In(zone) : Clock.Local };
    }

    protected override bool TryRead(Page page)
    {
        if (!isLog)
            return TryReadUnbroken(page);
        while (NextRecord() is { IsEmpty: false } record)
        {
            var payload = record[HeaderLength..^1];
            int count = record[1] == Words ? payload.Length / 6 : record[1] is PackedYxz or PackedXyz ? payload.Length * 2 / 9 : 0;
            if (record[1] == Parameters)
                ReadScale(payload);
            else if (record[1] == Event && payload is [0x08])
                _notes.Assume("The device slept while it lay still (idle sleep). Those seconds are gaps; ActiLife would fill them with the last sample.");
            else if (count > Math.Min(2 * info.RateHz, Page.MostSamples))
                CountDamage();
            else if (count > 0)
                return Fill(page, ReadUInt32LittleEndian(record[2..]) * Clock.Second, payload, count, record[1]);
        }

        return false;
    }

    private static byte Xor(ReadOnlySpan<byte> bytes)
    {
        var vectors = MemoryMarshal.Cast<byte, Vector<byte>>(bytes);
        var sum = Vector<byte>.Zero;
        foreach (var vector in vectors)
            sum ^= vector;
        ulong word = 0;
        for (int lane = 0; lane < Vector<ulong>.Count; lane++)
            word ^= Vector.AsVectorUInt64(sum)[lane];
        foreach (byte b in bytes[(vectors.Length * Vector<byte>.Count)..])
            word ^= b;
        word ^= word >> 32;
        word ^= word >> 16;
        return (byte)(word ^ (word >> 8));
    }

    private bool TryReadUnbroken(Page page)
    {
        // An even number of samples ends on a whole byte.
        var bytes = Bytes.Peek(9 * info.RateHz);
        Bytes.Skip(bytes.Length);
        long start = Moment.Nanoseconds(info.Start!.Value) + (_samplesRead / info.RateHz * Clock.Second);
        _samplesRead += bytes.Length * 2 / 9;
        return bytes.Length >= 5 && Fill(page, start, bytes, bytes.Length * 2 / 9, PackedYxz);
    }

    /// <summary>The next record whose checksum holds; empty at the end. Each stretch of bytes passed over counts as one damaged block.</summary>
    private ReadOnlySpan<byte> NextRecord()
    {
        const long Month = 31 * 86_400;
        bool lost = false;
        for (; Bytes.Peek(HeaderLength) is { IsEmpty: false } header; Bytes.Skip(1))
        {
            // Eight bits of checksum pass by chance, so while searching a record must also be dated near the last.
            if (header is [Separator, _, _, _, _, _, _, _]
                && (!lost || _lastSecond is not { } last || Math.Abs(ReadUInt32LittleEndian(header[2..]) - (long)last) < Month))
            {
                int length = HeaderLength + ReadUInt16LittleEndian(header[6..]) + 1;
                var record = Bytes.Peek(length);
                if (record.Length == length && Xor(record) == 0xFF)
                {
                    Bytes.Skip(length);
                    _lastSecond = ReadUInt32LittleEndian(record[2..]);
                    return record;
                }
            }

            if (!lost && Bytes.Peek(1)[0] != 0)
            {
                lost = true;
                CountDamage();
            }
        }

        return [];
    }

    /// <summary>Parameter 55 of space 0 is a signed 24-bit fraction, with a power of two in the top byte.</summary>
    private void ReadScale(ReadOnlySpan<byte> parameters)
    {
        for (; parameters.Length >= 8; parameters = parameters[8..])
        {
            int bits = ReadInt32LittleEndian(parameters[4..]);
            if (ReadUInt32LittleEndian(parameters) == 55 << 16 && Math.ScaleB(bits << 8 >> 8, (bits >> 24) - 23) is >= 1 and <= 1e6 and var scale)
                _countsPerG = scale;
        }
    }

    private bool Fill(Page page, long localTime, ReadOnlySpan<byte> payload, int count, byte type)
    {
        if (_countsPerG == 0 && info.Calibration is null)
            throw new HarkenException($"{_file} does not say how many counts make 1 g. Export the recording from ActiLife as CSV.");
        float scale = info.Calibration is not null ? 1 : (float)(Sensor.StandardGravity / _countsPerG);
        var values = page.Values[0].AsSpan(0, 3 * count);
        if (type == Words)
        {
            var words = MemoryMarshal.Cast<byte, short>(payload);
            for (int i = 0; i < values.Length; i++)
                values[i] = words[i] * scale;
        }
        else
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = TwelveBits(ReadUInt16BigEndian(payload[(3 * i / 2)..]) >> (4 - (4 * (i & 1)))) * scale;
        }

        for (int i = 0; type == PackedYxz && i < values.Length; i += 3)
            (values[i], values[i + 1]) = (values[i + 1], values[i]);
        for (int i = 0; info.Turned && i < values.Length; i += 3)
            (values[i], values[i + 1]) = (values[i + 1], -values[i]);
        info.Calibration?.Apply(values);
        (page.Start, page.Count) = (localTime - _offset, count);
        return true;
    }
}
