using System.Buffers.Binary;
using System.IO.Compression;

namespace Harken.IO.Files;

/// <summary>A file on disk or in an archive. It holds nothing open, and any number of threads may read it at once.</summary>
internal sealed record StoredFile
{
    private readonly Func<Stream>? _open;
    private readonly long _length;
    private readonly long _allowance;

    /// <summary>A member of an archive, which may itself unpack to <paramref name="allowance"/> bytes.</summary>
    internal StoredFile(StoredFile archive, string path, long length, long allowance, Func<Stream> open)
    {
        (Path, FullName, Depth) = (path, $"{archive.FullName}/{path}", archive.Depth + 1);
        (_length, _allowance, _open) = (length, allowance, open);
    }

    internal StoredFile(string path, string fullName) => (Path, FullName) = (path, fullName);

    /// <summary>The path within its <see cref="FileTree"/>, with forward slashes.</summary>
    public string Path { get; init; }

    /// <summary>The name for messages, such as <c>walk.zip/Gravity.csv</c>; the real path of a file on disk.</summary>
    public string FullName { get; }

    public string Name => TreePath.Name(Path);

    /// <summary>The folder within its tree; empty at the top.</summary>
    public string Folder => TreePath.Folder(Path);

    /// <summary>The name without its extension, or a <c>.gz</c> after that.</summary>
    public string Stem => System.IO.Path.GetFileNameWithoutExtension(PlainName);

    /// <summary>Its path without the extension, which names the recording or table in it.</summary>
    public string StemPath => TreePath.Join(Folder, Stem);

    /// <summary>In lower case with its dot, ignoring a final <c>.gz</c>.</summary>
    public string Extension => System.IO.Path.GetExtension(PlainName).ToLowerInvariant();

    public bool IsOnDisk => _open is null;

    /// <summary>Whether its name says that <see cref="FileTree.Open(StoredFile)"/> would find files in it.</summary>
    public bool IsArchive => Extension is ".zip" or ".tar" or ".tgz";

    /// <summary>Its size in bytes, before any gzip is undone.</summary>
    public long Length => IsOnDisk ? LengthOnDisk() : _length;

    /// <summary>The number of archives around it.</summary>
    internal int Depth { get; }

    internal long Allowance => IsOnDisk ? ArchiveLimits.Allowance(Length) : _allowance;

    private bool IsGzip => Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) || Path.EndsWith(".tgz", StringComparison.OrdinalIgnoreCase);

    private string PlainName => Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Name[..^3] : Name;

    public static StoredFile OnDisk(string path) =>
        File.Exists(path)
            ? new StoredFile(System.IO.Path.GetFileName(path), path)
            : throw new HarkenException($"{path} does not exist. Check the path.{Paths.Suggest(path)}");

    /// <summary>An unbuffered stream of its contents, with gzip undone. Damage shows as a <see cref="HarkenException"/> while reading.</summary>
    public Stream Open() => IsGzip && StartsWithGzip() ? Gunzip() : OpenStored();

    /// <summary>As <see cref="Open"/>, but what cannot seek is first copied to memory.</summary>
    public Stream OpenSeekable()
    {
        var stream = Open();
        if (stream.CanSeek)
            return stream;
        stream.Dispose();
        return new MemoryStream(ReadAllBytes(), writable: false);
    }

    /// <summary>The contents in a pooled buffer, to be disposed.</summary>
    public FileBytes Read()
    {
        using var stream = Open();
        return FileBytes.Read(stream, stream.CanSeek ? stream.Length : Length, FullName);
    }

    public byte[] ReadAllBytes()
    {
        using var bytes = Read();
        return bytes.Span.ToArray();
    }

    /// <summary>The first bytes, or all of a shorter file.</summary>
    public byte[] ReadStart(int count)
    {
        using var stream = Open();
        byte[] start = new byte[count];
        return start[..stream.ReadAtLeast(start, count, throwOnEndOfStream: false)];
    }

    public override string ToString() => FullName;

    private long LengthOnDisk()
    {
        using var stream = OpenStored();
        return stream.CanSeek ? stream.Length : 0;
    }

    private Stream OpenStored()
    {
        try
        {
            return _open?.Invoke() ?? new FileStream(FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HarkenException($"{FullName} cannot be read: {error.Message}", error);
        }
    }

    // Browsers undo gzip while downloading and keep the name.
    private bool StartsWithGzip()
    {
        using var stream = OpenStored();
        return stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
    }

    private CheckedStream Gunzip()
    {
        long allowance = Allowance;
        var packed = OpenStored();

        // GZipStream ends quietly where a file is cut. A whole one ends with the size of its last member; a cut one, with noise.
        Span<byte> trailer = stackalloc byte[4];
        if (packed.CanSeek && packed.Length >= trailer.Length)
        {
            packed.Seek(-trailer.Length, SeekOrigin.End);
            packed.ReadExactly(trailer);
            packed.Position = 0;
        }

        var text = new GZipStream(new BufferedStream(packed, 1 << 16), CompressionMode.Decompress);
        return new CheckedStream(text, FullName, BinaryPrimitives.ReadUInt32LittleEndian(trailer), allowance, checksum: null);
    }
}
