using System.IO.Compression;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Harken.IO.Files;

/// <summary>
/// Lists a zip's members from its central directory. <see cref="ZipArchive"/> serves one thread, must stay open and does not
/// verify checksums; here each member opens the archive for itself.
/// </summary>
internal static class ZipDirectory
{
    private const uint Overflow = uint.MaxValue;

    public static List<StoredFile> List(StoredFile zip)
    {
        byte[]? held = zip.IsOnDisk && !zip.Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? null : zip.ReadAllBytes();
        Stream Open() => held is null ? zip.Open() : new MemoryStream(held, writable: false);

        List<Entry> entries;
        try
        {
            using var stream = Open();
            entries = ReadEntries(stream, zip.FullName);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            throw ArchiveLimits.Damaged(zip.FullName, "its list of files cannot be read", error);
        }

        long allowance = zip.Allowance;
        if (entries.Sum(e => (double)e.Length) > allowance)
            throw ArchiveLimits.TooLarge(zip.FullName);

        // Members share the allowance, so that nesting cannot multiply it.
        double share = allowance / Math.Max(1, entries.Sum(e => (double)e.Packed));
        return entries.ConvertAll(e => new StoredFile(zip, e.Path, e.Length, (long)(share * e.Packed), () => OpenMember(Open, e, $"{zip.FullName}/{e.Path}")));
    }

    private static List<Entry> ReadEntries(Stream stream, string name)
    {
        ReadOnlySpan<byte> rest = ReadDirectory(stream, name);
        List<Entry> entries = [];
        while (rest.StartsWith("PK\x01\x02"u8))
        {
            int nameLength = ReadUInt16LittleEndian(rest[28..]), extraLength = ReadUInt16LittleEndian(rest[30..]);
            var large = Zip64Field(rest.Slice(46 + nameLength, extraLength));
            long length = Widen(rest[24..], ref large), packed = Widen(rest[20..], ref large), offset = Widen(rest[42..], ref large);
            var text = rest.Slice(46, nameLength);
            string path = (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text).Replace('\\', '/');
            if (length < 0 || packed < 0 || offset < 0 || packed > stream.Length - offset)
                throw ArchiveLimits.Damaged(name, "a file lies outside it");
            if (!path.EndsWith('/'))
                entries.Add(new Entry(path, offset, packed, length, ReadUInt32LittleEndian(rest[16..]), ReadUInt16LittleEndian(rest[10..]), (rest[8] & 1) != 0));
            if (entries.Count > ArchiveLimits.MostFiles)
                throw ArchiveLimits.TooMany(name);
            rest = rest[(46 + nameLength + extraLength + ReadUInt16LittleEndian(rest[32..]))..];
        }

        return rest.IsEmpty ? entries : throw ArchiveLimits.Damaged(name, "its list of files breaks off");
    }

    private static byte[] ReadDirectory(Stream stream, string name)
    {
        const int EndLength = 22, LocatorLength = 20;
        int tailLength = (int)Math.Min(stream.Length, ushort.MaxValue + EndLength + LocatorLength);
        ReadOnlySpan<byte> tail = ReadAt(stream, stream.Length - tailLength, tailLength);
        int end = tail.LastIndexOf("PK\x05\x06"u8);
        if (end < 0)
            throw ArchiveLimits.Damaged(name, "the list of files that ends a zip is missing");
        long size = ReadUInt32LittleEndian(tail[(end + 12)..]), offset = ReadUInt32LittleEndian(tail[(end + 16)..]);
        if (end >= LocatorLength && tail[(end - LocatorLength)..].StartsWith("PK\x06\x07"u8))
        {
            ReadOnlySpan<byte> large = ReadAt(stream, ReadInt64LittleEndian(tail[(end - 12)..]), 56);
            (size, offset) = (ReadInt64LittleEndian(large[40..]), ReadInt64LittleEndian(large[48..]));
        }

        return size <= ArchiveLimits.LargestInMemory ? ReadAt(stream, offset, (int)Math.Max(0, size)) : throw ArchiveLimits.TooMany(name);
    }

    private static byte[] ReadAt(Stream stream, long offset, int count)
    {
        if (offset < 0 || offset > stream.Length - count)
            throw new EndOfStreamException();
        byte[] bytes = new byte[count];
        stream.Position = offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static ReadOnlySpan<byte> Zip64Field(ReadOnlySpan<byte> extra)
    {
        while (extra.Length >= 4)
        {
            int length = Math.Min(extra.Length - 4, ReadUInt16LittleEndian(extra[2..]));
            if (ReadUInt16LittleEndian(extra) == 1)
                return extra.Slice(4, length);
            extra = extra[(4 + length)..];
        }

        return [];
    }

    private static long Widen(ReadOnlySpan<byte> field, ref ReadOnlySpan<byte> large)
    {
        if (ReadUInt32LittleEndian(field) != Overflow)
            return ReadUInt32LittleEndian(field);
        long value = ReadInt64LittleEndian(large);
        large = large[8..];
        return value;
    }

    private static CheckedStream OpenMember(Func<Stream> open, Entry entry, string name)
    {
        const int Stored = 0, Deflated = 8, HeaderLength = 30;
        if (entry.Encrypted || entry.Method is not (Stored or Deflated))
            throw new HarkenException($"{name} is {(entry.Encrypted ? "protected by a password" : "packed by a method other than deflate")}. Unpack the zip first.");
        var stream = open();
        Span<byte> header = stackalloc byte[HeaderLength];
        stream.Position = entry.Offset;
        if (stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false) < HeaderLength || !header.StartsWith("PK\x03\x04"u8))
        {
            stream.Dispose();
            throw ArchiveLimits.Damaged(name, "it is not where the zip's list says");
        }

        stream.Position += ReadUInt16LittleEndian(header[26..]) + ReadUInt16LittleEndian(header[28..]);
        Stream packed = new Slice(stream, entry.Packed);
        return new CheckedStream(
            entry.Method == Stored ? packed : new DeflateStream(packed, CompressionMode.Decompress), name, entry.Length, entry.Length, entry.Crc);
    }

    private sealed record Entry(string Path, long Offset, long Packed, long Length, uint Crc, int Method, bool Encrypted);

    private sealed class Slice(Stream inner, long length) : ForwardStream(inner)
    {
        private long _left = length;

        public override int Read(Span<byte> buffer)
        {
            int read = Inner.Read(buffer[..(int)Math.Min(buffer.Length, _left)]);
            _left -= read;
            return read;
        }
    }
}
