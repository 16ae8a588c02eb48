using System.Buffers.Binary;

namespace Harken.IO.Tables;

/// <summary>
/// Checks that a Parquet file's footer is one whole structure in Thrift's compact protocol, whose fields have the types that the
/// format gives them. Parquet.Net reads each field as it should be, and never returns if that takes it past the footer's end.
/// </summary>
internal ref struct ParquetFooter(ReadOnlySpan<byte> bytes)
{
    private const int True = 1, False = 2, Byte = 3, Long = 6, Double = 7, Binary = 8, List = 9, Struct = 12, DeepestNesting = 32;

    // The structures of parquet.thrift, each with its fields in the order of their numbers.
    private static readonly Shape Flag = new(True), Small = new(Byte), Integer = new(Long), Real = new(Double), Text = new(Binary), Empty = Of();
    private static readonly Shape Pairs = ListOf(Of(Text, Text)), Time = Of(Flag, Of(Empty, Empty, Empty)), Cipher = Of(Text, Text, Flag);

    private static readonly Shape LogicalType = Of(
        Empty, Empty, Empty, Empty, Of(Integer, Integer), Empty, Time, Time, Empty, Of(Small, Flag), Empty, Empty, Empty, Empty, Empty,
        Of(Small), Of(Text), Of(Text, Integer));

    private static readonly Shape ColumnMetadata = Of(
        Integer, ListOf(Integer), ListOf(Text), Integer, Integer, Integer, Integer, Pairs, Integer, Integer, Integer,
        Of(Text, Text, Integer, Integer, Text, Text, Flag, Flag), ListOf(Of(Integer, Integer, Integer)), Integer, Integer,
        Of(Integer, ListOf(Integer), ListOf(Integer)), Of(Of(Real, Real, Real, Real, Real, Real, Real, Real), ListOf(Integer)));

    private static readonly Shape RowGroup = Of(
        ListOf(Of(Text, Integer, ColumnMetadata, Integer, Integer, Integer, Integer, Of(Empty, Of(ListOf(Text), Text)), Text)),
        Integer, Integer, ListOf(Of(Integer, Flag, Flag)), Integer, Integer, Integer);

    private static readonly Shape FileMetadata = Of(
        Integer, ListOf(Of(Integer, Integer, Integer, Text, Integer, Integer, Integer, Integer, Integer, LogicalType)), Integer,
        ListOf(RowGroup), Pairs, Text, ListOf(Of(Empty)), Of(Cipher, Cipher), Text);

    private ReadOnlySpan<byte> _rest = bytes;

    /// <summary>Throws if it is damaged.</summary>
    public static void Check(Stream file)
    {
        Span<byte> end = stackalloc byte[8];
        file.Seek(-end.Length, SeekOrigin.End);
        file.ReadExactly(end);
        long length = BinaryPrimitives.ReadUInt32LittleEndian(end);
        file.Position = file.Length - end.Length - length;
        byte[] bytes = new byte[length];
        file.ReadExactly(bytes);
        file.Position = 0;

        var footer = new ParquetFooter(bytes);
        footer.Skip(Struct, FileMetadata, depth: 0);

        // The file may be signed after it.
        if (footer._rest.Length is not (0 or 28))
            throw new InvalidDataException();
    }

    private static Shape Of(params Shape[] fields) => new(Struct, fields);

    private static Shape ListOf(Shape item) => new(List, item);

    /// <summary>Passes over one value. Its shape is null where it belongs to a later version of the format.</summary>
    private void Skip(int type, Shape? shape, int depth)
    {
        if (shape is not null && shape.Type != (type is > Byte and < Long ? Long : type))
            throw new InvalidDataException();
        switch (type)
        {
            case True or False or Byte:
                Next();
                break;
            case > Byte and <= Long:
                Number();
                break;
            case Double or Binary:
                int length = type == Double ? sizeof(double) : checked((int)Number());
                _rest = _rest[length..];
                break;
            case List when depth < DeepestNesting:
                int head = Next();
                for (ulong count = head >> 4 == 15 ? Number() : (ulong)(head >> 4); count > 0; count--)
                    Skip(head & 15, shape?.Parts[0], depth + 1);
                break;
            case Struct when depth < DeepestNesting:
                // A field's first byte holds the step from the last field's number, or 0 if the number follows, and a truth's value.
                for (int number = 0; Next() is not 0 and var field;)
                {
                    number = field >> 4 == 0 ? FieldNumber() : number + (field >> 4);
                    var expected = shape?.Parts.ElementAtOrDefault(number - 1);
                    if ((field & 15) is not (True or False))
                        Skip(field & 15, expected, depth + 1);
                    else if (expected is { Type: not True })
                        throw new InvalidDataException();
                }

                break;
            default:
                throw new InvalidDataException();
        }
    }

    /// <summary>Signed numbers are stored doubled, with the sign in the lowest bit.</summary>
    private int FieldNumber() => Number() is <= 2 * (ulong)short.MaxValue and var doubled && doubled % 2 == 0 ? (int)doubled / 2 : throw new InvalidDataException();

    private ulong Number()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            int next = Next();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        throw new InvalidDataException();
    }

    private int Next()
    {
        int next = _rest.IsEmpty ? throw new EndOfStreamException() : _rest[0];
        _rest = _rest[1..];
        return next;
    }

    private sealed record Shape(int Type, params Shape[] Parts);
}
