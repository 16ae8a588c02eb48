namespace Harken.IO.Files;

/// <summary>Unpacked bytes, held to the size and checksum that their archive declares.</summary>
internal sealed class CheckedStream(Stream inner, string name, long least, long most, uint? checksum) : ForwardStream(inner)
{
    private long _count;
    private uint _crc;

    public override int Read(Span<byte> buffer)
    {
        int read;
        try
        {
            read = Inner.Read(buffer);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw ArchiveLimits.Damaged(name, "it cannot be unpacked", error);
        }

        if ((_count += read) > most)
            throw least == most ? ArchiveLimits.Damaged(name, "it is longer than its archive says") : ArchiveLimits.TooLarge(name);
        if (checksum is not null)
            _crc = Crc32.Append(_crc, buffer[..read]);
        if (read == 0 && buffer.Length > 0 && (_count < least || _crc != (checksum ?? 0)))
            throw ArchiveLimits.Damaged(name, _count < least ? "it ends early" : "its checksum is wrong");
        return read;
    }
}
