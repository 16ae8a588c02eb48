using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Harken.IO.Files;

/// <summary>The checksum of zip files, eight bytes a step (slicing by eight).</summary>
internal static class Crc32
{
    private static readonly uint[] Tables = MakeTables();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Append(uint crc, ReadOnlySpan<byte> bytes)
    {
        var t = Tables.AsSpan(0, 2048);
        crc = ~crc;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            ulong w = BinaryPrimitives.ReadUInt64LittleEndian(bytes) ^ crc;
            crc = t[1792 + (byte)w] ^ t[1536 + (byte)(w >> 8)] ^ t[1280 + (byte)(w >> 16)] ^ t[1024 + (byte)(w >> 24)]
                ^ t[768 + (byte)(w >> 32)] ^ t[512 + (byte)(w >> 40)] ^ t[256 + (byte)(w >> 48)] ^ t[(byte)(w >> 56)];
        }

        foreach (byte b in bytes)
            crc = (crc >> 8) ^ t[(byte)(crc ^ b)];
        return ~crc;
    }

    private static uint[] MakeTables()
    {
        uint[] tables = new uint[2048];
        for (int i = 0; i < tables.Length; i++)
        {
            uint crc = i < 256 ? (uint)i : tables[i - 256];
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            tables[i] = crc;
        }

        return tables;
    }
}
