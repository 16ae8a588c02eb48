using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Harken.IO.Tables;
using Harken.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Harken.IO.Wearables;

/// <summary>The header of one 512-byte block of an Axivity file, after Open Movement's <c>cwa.h</c>.</summary>
/// <param name="Sequence">Counts blocks from the start of logging.</param>
/// <param name="Resumed">Whether logging had paused before it.</param>
/// <param name="Time">A reading of the local clock, in nanoseconds.</param>
/// <param name="TimedSample">The sample that the reading belongs to, which may lie outside the block.</param>
/// <param name="Count">Its samples.</param>
/// <param name="RateCode">The rate at which the device was set to sample.</param>
/// <param name="Axes">3, or 6 or 9 with a gyroscope.</param>
internal readonly record struct CwaBlock(uint Sequence, bool Resumed, long Time, int TimedSample, int Count, int RateCode, int Axes)
{
    public const int Length = 512;

    private const int FirstSample = 30, SampleBytes = 480;

    public double NominalRateHz => 3200.0 / (1 << (15 - RateCode));

    /// <summary>Null if the block's signature, checksum, date or sizes are wrong.</summary>
    public static CwaBlock? Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Length || bytes is not [(byte)'A', (byte)'X', 0xFC, 0x01, ..] || WordSum(bytes) != 0
            || Unpack(ReadUInt32LittleEndian(bytes[14..])) is not { } time)
            return null;
        var block = new CwaBlock(
            ReadUInt32LittleEndian(bytes[10..]), (bytes[22] & 1) != 0, time, ReadInt16LittleEndian(bytes[26..]), ReadUInt16LittleEndian(bytes[28..]),
                bytes[24] & 15, bytes[25] >> 4);
        if (bytes[25] is not (0x30 or 0x32 or 0x62 or 0x92) || block.Count * (bytes[25] == 0x30 ? 4 : 2 * block.Axes) > SampleBytes || block.NominalRateHz < 6)
            return null;

        // For older readers, the device moves the index back by the samples in the fraction of a second.
        int word = ReadUInt16LittleEndian(bytes[4..]);
        double fraction = word >= 0x8000 ? (word & 0x7FFF) / 32768.0 : 0;
        return block with { Time = time + Clock.Nanoseconds(fraction), TimedSample = block.TimedSample + (int)(fraction * block.NominalRateHz) };
    }

    public bool Follows(CwaBlock previous) => Sequence == previous.Sequence + 1 && !Resumed && previous.Count > 0;

    /// <summary>Writes acceleration to the first sensor, and angular rate, which the device stores first, to the second.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, float[][] sensors)
    {
        var samples = bytes.Slice(FirstSample, SampleBytes);
        if ((bytes[25] & 15) == 0)
        {
            DecodePacked(MemoryMarshal.Cast<byte, int>(samples)[..Count], sensors[0]);
            return;
        }

        int scales = ReadUInt16LittleEndian(bytes[18..]), range = (scales >> 10) & 7;
        var words = MemoryMarshal.Cast<byte, short>(samples);
        DecodeWords(words[(Axes > 3 ? 3 : 0)..], Sensor.StandardGravity / (256 << (scales >> 13)), sensors[0]);
        if (Axes > 3)
            DecodeWords(words, float.DegreesToRadians((range == 0 ? 2000f : 8000f / (1 << range)) / 32768), sensors[1]);
    }

    /// <summary>Three signed 10-bit values and a shared exponent. Each sample is one vector, whose fourth lane the next overwrites.</summary>
    private static void DecodePacked(ReadOnlySpan<int> samples, Span<float> values)
    {
        const float Unit = Sensor.StandardGravity / 256;
        ReadOnlySpan<float> scales = [Unit, 2 * Unit, 4 * Unit, 8 * Unit];
        var toTop = Vector128.Create(1 << 22, 1 << 12, 1 << 2, 0);
        for (int i = 0; i < samples.Length; i++)
            (Vector128.ConvertToSingle((Vector128.Create(samples[i]) * toTop) >> 22) * scales[samples[i] >>> 30]).CopyTo(values[(3 * i)..]);
    }

    private static int WordSum(ReadOnlySpan<byte> bytes)
    {
        var sum = Vector128<ushort>.Zero;
        foreach (var words in MemoryMarshal.Cast<byte, Vector128<ushort>>(bytes[..Length]))
            sum += words;
        return Vector128.Sum(sum);
    }

    private static long? Unpack(uint packed)
    {
        int year = 2000 + (int)(packed >> 26), month = (int)(packed >> 22) & 15, day = (int)(packed >> 17) & 31;
        int hour = (int)(packed >> 12) & 31, minute = (int)(packed >> 6) & 63, second = (int)packed & 63;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && hour < 24 && minute < 60 && second < 60
            ? Moment.Nanoseconds(new DateTime(year, month, day, hour, minute, second))
            : null;
    }

    private void DecodeWords(ReadOnlySpan<short> words, float scale, Span<float> values)
    {
        for (int i = 0, at = 0; i < 3 * Count; i += 3, at += Axes)
            (values[i], values[i + 1], values[i + 2]) = (words[at] * scale, words[at + 1] * scale, words[at + 2] * scale);
    }
}
