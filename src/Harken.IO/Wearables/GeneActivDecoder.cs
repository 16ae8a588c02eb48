using System.Buffers;
using System.Globalization;
using System.Text;
using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Wearables;

/// <summary>GENEActiv .bin files: text, with pages of 300 samples in hexadecimal, each page under its own time. There are no checksums.</summary>
internal sealed class GeneActivDecoder(StoredFile file, ReadingNotes notes, GeneActivDecoder.Header header) : PageDecoder(file, notes)
{
    private const int PageSamples = 300, Digits = 12;

    private readonly byte[] _packed = new byte[PageSamples * Digits / 2];
    private bool _inPage;
    private long? _time;

    public static ReadOnlySpan<byte> Signature => "Device Identity"u8;

    public static RecordingSource Open(StoredFile file)
    {
        var header = ReadHeader(file);
        return Source(file.FullName, [SensorKind.Accelerometer], header.RateHz, notes => new GeneActivDecoder(file, notes, header)) with
        {
            Format = "geneactiv-bin",
            Clock = header.Zone is { } zone ? Clock.In(zone) : Clock.Local,
        };
    }

    protected override bool TryRead(Page page)
    {
        while (Bytes.TryReadLine(out var line))
        {
            line = line.TrimEnd(" \0"u8);
            if (line.StartsWith("Page Time:"u8))
            {
                if (_inPage)
                    CountDamage();
                (_inPage, _time) = (true, ParseTime(line[10..]));
            }
            else if (HoldsSamples(line))
            {
                var time = _inPage ? _time : null;
                _inPage = false;
                if (time is not null && TryDecode(line, page))
                {
                    page.Start = time.Value - ((header.Zone?.Ticks ?? 0) * 100);
                    return true;
                }

                CountDamage();
            }
        }

        return false;
    }

    /// <summary>Other lines are titles or short <c>key:value</c> pairs.</summary>
    private static bool HoldsSamples(ReadOnlySpan<byte> line) =>
        line.Length >= PageSamples * Digits / 2 || (line.Length >= Digits && char.IsAsciiHexDigit((char)line[0]) && !line.ContainsAny(": "u8));

    private static long? ParseTime(ReadOnlySpan<byte> text) =>
        DateTime.TryParseExact(Encoding.Latin1.GetString(text), "yyyy-M-d H:m:s:fff", CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var time)
        && time.Year is >= 1970 and < 2200 ? Moment.Nanoseconds(time) : null;

    private static Header ReadHeader(StoredFile file)
    {
        var fields = new HeaderFields(file);
        double Number(string key, double least, double most) => fields.Number(key, least, most)
            ?? throw new HarkenException($"{file} gives no usable '{key}' in its header. Download it from the device again.");

        return new Header(
            Number("Measurement Frequency", 1, 10_000),
            ZoneOffset.InHeader(fields["Time Zone"]),
            [.. "xyz".Select(axis => Number($"{axis} gain", 1, 1e7))],
            [.. "xyz".Select(axis => Number($"{axis} offset", -1e7, 1e7))]);
    }

    /// <summary>Only the last page may be short: elsewhere a lost digit would shift every value after it.</summary>
    private bool TryDecode(ReadOnlySpan<byte> line, Page page)
    {
        int count = Math.Min(PageSamples, line.Length / Digits);
        if (Convert.FromHexString(line[..(count * Digits)], _packed, out _, out _) != OperationStatus.Done)
            return false;
        if (line.Length > PageSamples * Digits || (count < PageSamples && Bytes.Peek(16).ContainsAnyExcept("\r\n \0"u8)))
            return false;
        var values = page.Values[0].AsSpan(0, 3 * count);
        for (int axis = 0; axis < 3; axis++)
        {
            float scale = (float)(100 * Sensor.StandardGravity / header.Gains[axis]);
            float shift = (float)(Sensor.StandardGravity * header.Offsets[axis] / header.Gains[axis]);
            for (int i = axis, at = 3 * axis / 2, spare = axis == 1 ? 0 : 4; i < values.Length; i += 3, at += Digits / 2)
                values[i] = (TwelveBits(((_packed[at] << 8) | _packed[at + 1]) >> spare) * scale) - shift;
        }

        page.Count = count;
        return true;
    }

    /// <summary>The rate, the clock's offset from UTC, and each axis's factory calibration.</summary>
    internal sealed record Header(double RateHz, TimeSpan? Zone, double[] Gains, double[] Offsets);
}
