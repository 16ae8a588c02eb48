using System.Globalization;
using System.Text;
using Harken.IO.Tests.Files;
using Harken.Signals;

namespace Harken.IO.Tests.Wearables;

/// <summary>Writes the files of wearables from their specifications. Sample i holds the counts <see cref="Counts"/>.</summary>
internal static class DeviceFiles
{
    public const string Wearer = "PRIVATE-NAME";

    public static readonly DateTime Start = new(2024, 2, 29, 23, 59, 50);

    public static int[] Counts(int i) => [(i % 500) - 250, 7 - (i % 31), 256];

    public static long Time(string text) =>
        (DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal) - DateTimeOffset.UnixEpoch).Ticks * 100;

    public static (long[] Times, float[] Values) ReadAll(this RecordingSource source, SensorKind kind)
    {
        List<long> times = [];
        List<float> values = [];
        foreach (var block in source.ReadBlocks().Where(block => block.Sensor.Kind == kind))
        {
            times.AddRange(block.Times.Span);
            values.AddRange(block.Values.Span);
        }

        return ([.. times], [.. values]);
    }

    /// <summary>A device set to 100 Hz that samples at 98. The layout byte is 0x30 (packed), 0x32 or 0x62 (with a gyroscope).</summary>
    public static byte[] Cwa(int blocks, byte layout = 0x30)
    {
        int count = layout switch { 0x30 => 120, 0x32 => 80, _ => 40 };
        byte[] file = new byte[1024 + (512 * blocks)];
        Encoding.Latin1.GetBytes("MD\xFC\x03".PadRight(64, '\0') + "_sc=" + Wearer).CopyTo(file, 0);
        for (int b = 0; b < blocks; b++)
        {
            const int TimedSample = 25;
            var time = Start.AddSeconds(((b * count) + TimedSample) / 98.0);
            int fraction = (int)(time.Ticks % TimeSpan.TicksPerSecond * 32768 / TimeSpan.TicksPerSecond);
            using var writer = new BinaryWriter(new MemoryStream(file, 1024 + (512 * b), 512));
            writer.Write([(byte)'A', (byte)'X', 0xFC, 0x01, (byte)fraction, (byte)(0x80 | (fraction >> 8)), 0, 0, 0, 0]);
            writer.Write(b);
            writer.Write(((time.Year - 2000) << 26) | (time.Month << 22) | (time.Day << 17) | (time.Hour << 12) | (time.Minute << 6) | time.Second);
            writer.Write([0, 3 << 2, 0, 0, 0, 0, 0x4A, layout]);
            writer.Write((short)(TimedSample - (fraction * 100 / 32768)));
            writer.Write((short)count);
            foreach (int[] c in Enumerable.Range(b * count, count).Select(Counts))
            {
                if (layout == 0x30)
                    writer.Write((c[0] & 1023) | ((c[1] & 1023) << 10) | (c[2] << 20));
                else
                    Array.ForEach(layout == 0x62 ? [16384, 0, -8192, .. c] : c, value => writer.Write((short)value));
            }

            Seal(file, b);
        }

        return file;
    }

    /// <summary>Makes a block's checksum hold.</summary>
    public static void Seal(byte[] cwa, int block)
    {
        int start = 1024 + (512 * block);
        BitConverter.TryWriteBytes(cwa.AsSpan(start + 510), (short)-Enumerable.Range(0, 255).Sum(w => BitConverter.ToUInt16(cwa, start + (2 * w))));
    }

    /// <summary>A log at 25 Hz, an odd count that leaves a spare nibble, with a record for each of the given seconds.</summary>
    public static byte[] Gt3xLog(byte type, params int[] seconds) =>
    [
        .. Record(0x15, 0, [0, 0, 55, 0, 0, 0, 0x40, 0x09]),
        .. Record(0x06, 0, Encoding.UTF8.GetBytes($$"""{"SubjectName":"{{Wearer}}"}""")),
        .. Record(type, 0, [0x5A]),
        .. seconds.Index().SelectMany(second => Record(type, second.Item, Gt3xSamples(type, 25 * second.Index, 25)).Append((byte)0)),
    ];

    public static byte[] Gt3xSamples(byte type, int first, int count)
    {
        var values = Enumerable.Range(first, count).Select(Counts).SelectMany(c => type == 0x00 ? [c[1], c[0], c[2]] : c);
        return type == 0x1A ? [.. values.SelectMany(value => BitConverter.GetBytes((short)value))] : Convert.FromHexString(Hex(values) + (count % 2 == 1 ? "0" : ""));
    }

    public static byte[] Gt3x(string member, byte[] samples, string device = "Serial Number: NEO1\r\nFirmware: 2.5.0") => Archives.Zip(
        (member, samples),
        ("info.txt", Encoding.UTF8.GetBytes($"{device}\r\nSample Rate: 25\r\nStart Date: {Start.Ticks}\r\nTimeZone: -04:00:00\r\nSubject Name: {Wearer}\r\n")));

    public static string GeneActiv(int pages) =>
        $"Device Identity\r\nSubject Code:{Wearer}\0\0\r\n\r\nMeasurement Frequency:100 Hz\r\nTime Zone:GMT +05:30\r\n\r\nCalibration Data\r\n"
        + "x gain:25600\r\nx offset:0\r\ny gain:25600\r\ny offset:0\r\nz gain:12800\r\nz offset:12800\r\n\r\n"
        + string.Concat(Enumerable.Range(0, pages).Select(page => FormattableString.Invariant(
            $"Recorded Data\r\nSequence Number:{page}\r\nPage Time:{Start.AddSeconds(3 * page):yyyy-MM-dd HH:mm:ss:fff}\r\nUnassigned:\r\nMeasurement Frequency:100\r\n")
            + Hex(Enumerable.Range(300 * page, 300).SelectMany(i => Counts(i).Append(4))) + "\r\n"));

    private static string Hex(IEnumerable<int> values) => string.Concat(values.Select(value => (value & 0xFFF).ToString("X3", CultureInfo.InvariantCulture)));

    private static byte[] Record(byte type, int second, byte[] payload)
    {
        byte[] record = [0x1E, type, .. BitConverter.GetBytes((int)(Start - DateTime.UnixEpoch).TotalSeconds + second),
            .. BitConverter.GetBytes((short)payload.Length), .. payload];
        return [.. record, (byte)~record.Aggregate(0, (sum, b) => sum ^ b)];
    }
}
