using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace Harken.IO.Tests.Files;

/// <summary>Makes archives in memory with the framework's own writers.</summary>
internal static class Archives
{
    public static byte[] Bytes(this string text) => Encoding.UTF8.GetBytes(text);

    public static string Write(this TempFolder folder, string name, byte[] bytes)
    {
        File.WriteAllBytes(folder[name], bytes);
        return folder[name];
    }

    public static byte[] Gunzip(byte[] packed)
    {
        using var memory = new MemoryStream();
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        gzip.CopyTo(memory);
        return memory.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Path, byte[] Bytes)> files) => Zip(CompressionLevel.Optimal, files);

    public static byte[] Zip(CompressionLevel level, params IEnumerable<(string Path, byte[] Bytes)> files)
    {
        using var memory = new MemoryStream();
        using (var zip = new ZipArchive(memory, ZipArchiveMode.Create))
        {
            foreach (var (path, bytes) in files)
            {
                var entry = zip.CreateEntry(path, level);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using var stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return memory.ToArray();
    }

    public static byte[] Tar(params IEnumerable<(string Path, byte[] Bytes)> files)
    {
        using var memory = new MemoryStream();
        using (var tar = new TarWriter(memory))
        {
            foreach (var (path, bytes) in files)
                tar.WriteEntry(
                    new UstarTarEntry(TarEntryType.RegularFile, path) { DataStream = new MemoryStream(bytes), ModificationTime = DateTimeOffset.UnixEpoch });
        }

        return memory.ToArray();
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var memory = new MemoryStream();
        using (var gzip = new GZipStream(memory, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return memory.ToArray();
    }
}
