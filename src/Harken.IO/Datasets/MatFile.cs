using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Harken.IO.Files;
using Harken.Numerics;

namespace Harken.IO.Datasets;

/// <summary>A MATLAB array, with its elements column by column. Only the list that suits its class holds anything.</summary>
internal sealed record MatArray(string Name, int Rows, int Columns)
{
    public double[] Numbers { get; init; } = [];

    /// <summary>The rows of a character array.</summary>
    public string[] Text { get; init; } = [];

    /// <summary>The cells of a cell array, or the fields of a structure, which have names.</summary>
    public MatArray[] Children { get; init; } = [];

    public double this[int row, int column] => Numbers[(column * Rows) + row];

    public Matrix ToMatrix() => new Matrix(Array.ConvertAll(Numbers, number => (float)number), Columns, Rows).Transposed();
}

/// <summary>
/// Reads level 5 MAT-files (MATLAB's <c>-v6</c> and <c>-v7</c>), plain or compressed, in either byte order. Dimensions after the
/// first count as columns. Sparse arrays and objects come out empty, and complex numbers as their real parts.
/// </summary>
internal sealed class MatFile
{
    public const int DeepestNesting = 16;

    private const int HeaderLength = 128;

    private readonly StoredFile _file;
    private readonly bool _swapped;
    private long _allowance;

    private MatFile(StoredFile file, bool swapped) => (_file, _swapped, _allowance) = (file, swapped, Math.Min(file.Allowance, 2L * ArchiveLimits.LargestInMemory));

    private enum Stored
    {
        Int8 = 1, UInt8, Int16, UInt16, Int32, UInt32, Single, Double = 9, Int64 = 12, UInt64, Matrix, Compressed, Utf8, Utf16, Utf32,
    }

    /// <summary>The file's variables, in order.</summary>
    public static List<MatArray> Read(StoredFile file)
    {
        ReadOnlySpan<byte> bytes = file.ReadAllBytes();
        if (bytes.StartsWith("MATLAB 7.3"u8))
            throw new HarkenException($"{file} is a version 7.3 MAT-file, which is HDF5. Save it again with -v7.");
        if (bytes.Length < HeaderLength || bytes[124..HeaderLength] is not ([0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I']))
            throw new HarkenException($"{file} is not a level 5 MAT-file. Save it again with -v7.");
        var reader = new MatFile(file, swapped: bytes[126] == 'M');
        List<MatArray> variables = [];
        for (bytes = bytes[HeaderLength..]; !bytes.IsEmpty;)
        {
            var element = reader.Take(ref bytes, out var type);
            if (type == Stored.Compressed)
            {
                ReadOnlySpan<byte> unpacked = reader.Inflate(element);
                element = reader.Take(ref unpacked, out type);
            }

            variables.Add(reader.ReadArray(element, type, depth: 1));
        }

        return variables;
    }

    private static double[] Widen<T>(ReadOnlySpan<byte> bytes)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(bytes);
        double[] numbers = new double[stored.Length];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = double.CreateTruncating(stored[i]);
        return numbers;
    }

    private uint Word(ReadOnlySpan<byte> bytes) => _swapped ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private HarkenException Damaged(string cause, Exception? error = null) => ArchiveLimits.Damaged(_file.FullName, cause, error);

    private void Spend(long bytes)
    {
        if ((_allowance -= bytes) < 0 || bytes > ArchiveLimits.LargestInMemory)
            throw new HarkenException(
                $"{_file} unpacks to over {ArchiveLimits.LargestRatio} times its size or 2 GB, which is the limit. Save fewer variables, or use -v6.");
    }

    /// <summary>Takes one tagged element. Up to four bytes share a word with their tag; others are padded to eight unless compressed.</summary>
    private ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, out Stored type)
    {
        if (rest.Length < 8)
            throw Damaged("an element breaks off");
        uint tag = Word(rest);
        bool small = tag >> 16 != 0;
        long start = small ? 4 : 8, length = small ? tag >> 16 : Word(rest[4..]);
        type = (Stored)(tag & 0xFFFF);
        if (start + length > (small ? 8 : rest.Length))
            throw Damaged("an element is longer than what holds it");
        var data = rest.Slice((int)start, (int)length);
        rest = rest[(int)Math.Min(rest.Length, type == Stored.Compressed ? start + length : (start + length + 7) & ~7L)..];
        return data;
    }

    private byte[] Inflate(ReadOnlySpan<byte> packed)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            Span<byte> tag = stackalloc byte[8];
            stream.ReadExactly(tag);
            long length = tag.Length + (long)Word(tag[4..]);
            Spend(length);
            byte[] element = new byte[length];
            tag.CopyTo(element);
            stream.ReadExactly(element.AsSpan(tag.Length));

            // Reading on makes zlib verify its checksum.
            return stream.ReadAtLeast(tag, tag.Length, throwOnEndOfStream: false) < tag.Length ? element : throw Damaged("a variable is longer than it says");
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged("a compressed variable cannot be unpacked", error);
        }
    }

    private double[] TakeNumbers(ref ReadOnlySpan<byte> rest)
    {
        var bytes = Take(ref rest, out var type);
        int width = type switch
        {
            Stored.Int8 or Stored.UInt8 or Stored.Utf8 => 1,
            Stored.Int16 or Stored.UInt16 or Stored.Utf16 => 2,
            Stored.Int32 or Stored.UInt32 or Stored.Single or Stored.Utf32 => 4,
            Stored.Int64 or Stored.UInt64 or Stored.Double => 8,
            _ => throw Damaged($"numbers have the unknown type {(int)type}"),
        };
        Spend(bytes.Length / width * (long)sizeof(double));
        if (_swapped)
        {
            byte[] turned = bytes.ToArray();
            for (int at = 0; at + width <= turned.Length; at += width)
                turned.AsSpan(at, width).Reverse();
            bytes = turned;
        }

        return type switch
        {
            Stored.Utf8 => [.. Encoding.UTF8.GetString(bytes).Select(c => (double)c)],
            Stored.Int8 => Widen<sbyte>(bytes),
            Stored.UInt8 => Widen<byte>(bytes),
            Stored.Int16 => Widen<short>(bytes),
            Stored.UInt16 or Stored.Utf16 => Widen<ushort>(bytes),
            Stored.Int32 => Widen<int>(bytes),
            Stored.UInt32 or Stored.Utf32 => Widen<uint>(bytes),
            Stored.Single => Widen<float>(bytes),
            Stored.Int64 => Widen<long>(bytes),
            Stored.UInt64 => Widen<ulong>(bytes),
            _ => Widen<double>(bytes),
        };
    }

    private MatArray ReadArray(ReadOnlySpan<byte> rest, Stored type, int depth)
    {
        const int Cell = 1, Structure = 2, Character = 4, FirstNumeric = 6, LastNumeric = 15, Overhead = 128;
        if (depth > DeepestNesting)
            throw new HarkenException($"{_file} nests cells or structures over {DeepestNesting} deep, which is the limit.");
        if (type != Stored.Matrix)
            throw Damaged("an array is expected where something else lies");
        Spend(Overhead);
        if (rest.IsEmpty)
            return new MatArray("", 0, 0);
        int kind = TakeNumbers(ref rest) is [var flags, ..] ? (int)((long)flags & 0xFF) : throw Damaged("an array has no class");
        if (kind > LastNumeric)
            return new MatArray("", 0, 0);
        double[] sizes = TakeNumbers(ref rest);
        double columns = sizes.Skip(1).Aggregate(1.0, (product, size) => product * size);
        if (sizes.Length < 2 || !sizes.Append(columns).All(size => size is >= 0 and <= int.MaxValue && double.IsInteger(size)))
            throw Damaged("an array has impossible dimensions");
        var array = new MatArray(Encoding.Latin1.GetString(Take(ref rest, out _)), (int)sizes[0], (int)columns);
        if (kind is Cell or Structure)
            return array with { Children = ReadChildren(rest, kind == Structure, sizes[0] * columns, depth) };
        if (kind is not (Character or >= FirstNumeric) || sizes[0] * columns == 0)
            return array with { Rows = 0, Columns = 0 };
        array = array with { Numbers = TakeNumbers(ref rest) };
        if (array.Numbers.Length != sizes[0] * columns)
            throw Damaged("an array does not have as many values as its dimensions say");
        return kind != Character ? array : new MatArray(array.Name, array.Rows, array.Columns)
        {
            Text = [.. Enumerable.Range(0, array.Rows).Select(r => string.Concat(Enumerable.Range(0, array.Columns).Select(c => (char)array[r, c])).TrimEnd())],
        };
    }

    private MatArray[] ReadChildren(ReadOnlySpan<byte> rest, bool named, double elements, int depth)
    {
        string[] names = [""];
        if (named)
        {
            int length = TakeNumbers(ref rest) is [>= 1 and <= 4096 and var width] ? (int)width : throw Damaged("a structure's field names have no length");
            names = [.. Take(ref rest, out _).ToArray().Chunk(length).Select(name => Encoding.Latin1.GetString(name).TrimEnd('\0'))];
        }

        List<MatArray> children = [];
        while (children.Count < elements * names.Length)
            children.Add(ReadArray(Take(ref rest, out var type), type, depth + 1) with { Name = names[children.Count % names.Length] });
        return [.. children];
    }
}
