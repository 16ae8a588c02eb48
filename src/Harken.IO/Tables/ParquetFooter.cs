using System.Buffers.Binary;

namespace Harken.IO.Tables;

/// <summary>
/// Checks that a Parquet file's footer is one whole structure in Thrift's compact protocol. Parquet.Net never returns from one that
/// runs past its end.
/// </summary>
internal ref struct ParquetFooter(ReadOnlySpan<byte> bytes)
{
    private const int True = 1, False = 2, Byte = 3, Long = 6, Double = 7, Binary = 8, List = 9, Struct = 12, DeepestNesting = 32;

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
        footer.Skip(Struct, depth: 0);

        // The file may be signed after it.
        if (footer._rest.Length is not (0 or 28))
            throw new InvalidDataException();
    }

    private void Skip(int type, int depth)
    {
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
                    Skip(head & 15, depth + 1);
                break;
            case Struct when depth < DeepestNesting:
                // A field's first byte holds the step from the last field's number, or 0 if the number follows, and a truth's value.
                while (Next() is not 0 and var field)
                {
                    if (field >> 4 == 0)
                        Number();
                    if ((field & 15) is not (True or False))
                        Skip(field & 15, depth + 1);
                }

                break;
            default:
                throw new InvalidDataException();
        }
    }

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
}
