using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using Harken.Signals;
using Parquet.Meta;

namespace Harken.IO.Tables;

/// <summary>
/// What the integers or bytes of a Parquet column stand for. Parquet.Net knows only some of these meanings, and those only in some
/// encodings, so it is left to decode the stored values and they are interpreted here.
/// </summary>
/// <param name="Meaning">The annotation, in the older of the format's two vocabularies.</param>
/// <param name="Tick">Nanoseconds in the unit of a time.</param>
/// <param name="Scale">The digits after a decimal's point.</param>
/// <param name="Logical">The annotation in the newer vocabulary, if the file has it.</param>
internal sealed record ParquetType(ConvertedType? Meaning, long Tick, int Scale, LogicalType? Logical)
{
    /// <summary>Unannotated bytes longer than this are a picture or the like, and no name.</summary>
    private const int LongestName = 256;

    /// <summary>Reads an element's annotations, and removes them from it.</summary>
    public static ParquetType Take(SchemaElement element)
    {
        var logical = element.LogicalType;
        var meaning = logical switch
        {
            { TIMESTAMP: not null } => ConvertedType.TIMESTAMP_MICROS,
            { TIME: not null } => ConvertedType.TIME_MICROS,
            { DATE: not null } => ConvertedType.DATE,
            { DECIMAL: not null } => ConvertedType.DECIMAL,
            { STRING: not null } => ConvertedType.UTF8,
            { INTEGER.IsSigned: false } => ConvertedType.UINT_64,
            _ => element.ConvertedType,
        };
        long tick = (logical?.TIMESTAMP?.Unit ?? logical?.TIME?.Unit) switch
        {
            { NANOS: not null } => 1,
            { MILLIS: not null } => 1_000_000,
            _ => meaning is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIME_MILLIS ? 1_000_000 : 1000,
        };
        (element.LogicalType, element.ConvertedType) = (null, null);
        return new ParquetType(meaning, tick, logical?.DECIMAL?.Scale ?? element.Scale ?? 0, logical);
    }

    private bool IsUnsigned => Meaning is >= ConvertedType.UINT_8 and <= ConvertedType.UINT_64;

    public void Add(CsvStream csv, int value) => Add(csv, IsUnsigned ? (uint)value : (long)value);

    public void Add(CsvStream csv, long value)
    {
        switch (Meaning)
        {
            case ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS when IsInRange(value, Tick):
                csv.Add(DateTime.UnixEpoch.AddTicks(value * Tick / 100), isUtc: Logical?.TIMESTAMP?.IsAdjustedToUTC ?? true);
                break;
            case ConvertedType.DATE when IsInRange(value, Moment.Day):
                csv.Add(DateTime.UnixEpoch.AddDays(value), "yyyy-MM-dd");
                break;
            case ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS when IsInRange(value, Tick):
                csv.Add(Duration(value * Tick));
                break;
            case ConvertedType.DECIMAL:
                csv.Add(Scaled(value));
                break;
            case var _ when IsUnsigned:
                csv.Add((ulong)value);
                break;
            default:
                csv.Add(value);
                break;
        }
    }

    public void Add(CsvStream csv, ReadOnlySpan<byte> bytes)
    {
        if (Meaning == ConvertedType.DECIMAL && bytes.Length <= 32)
            csv.Add(Scaled(new BigInteger(bytes, isBigEndian: true)));
        else if (Meaning == ConvertedType.INTERVAL)
            csv.Add(Duration((Moment.Day * BinaryPrimitives.ReadUInt32LittleEndian(bytes[4..])) + (1_000_000L * BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]))));
        else if (Logical?.FLOAT16 is not null)
            csv.Add((float)BinaryPrimitives.ReadHalfLittleEndian(bytes));
        else if (Logical?.UUID is not null)
            csv.Add(new Guid(bytes, bigEndian: true));
        else if (Meaning == ConvertedType.UTF8 || (bytes.Length <= LongestName && !bytes.ContainsAnyInRange((byte)0, (byte)8)))
            csv.Add(TextEncodings.Decode(bytes));
        else
            csv.Add("(binary)");
    }

    private static bool IsInRange(long count, long tick) => Math.Abs((double)count * tick) < Moment.Latest;

    private static string Duration(long time) => string.Create(
        CultureInfo.InvariantCulture,
        $"{(time < 0 ? "-" : "")}{Math.Abs(time) / Moment.Hour:00}:{Math.Abs(time) / (60 * Clock.Second) % 60:00}:{Math.Abs(time) % (60 * Clock.Second) / 1e9:00.000000000}");

    /// <summary>As plain digits where that is exact, so that a Unix time loses nothing and subject 7 stays <c>7</c>.</summary>
    private string Scaled(BigInteger digits) => Scale is >= 0 and <= 28 && digits.GetBitLength() < 96
        ? ((decimal)digits * new decimal(1, 0, 0, false, (byte)Scale)).ToString(CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{digits}e{-(long)Scale}");
}
