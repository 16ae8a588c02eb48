using System.Collections.Concurrent;

namespace Harken;

/// <summary>Writes a file under a temporary name and renames it, so that a failure never leaves half a file.</summary>
internal static class AtomicFile
{
    private static readonly ConcurrentDictionary<string, bool> Unfinished = new(StringComparer.Ordinal);

    public static void Write(string path, Action<Stream> write)
    {
        if (Directory.Exists(path))
            throw new HarkenException($"{path} is a folder. Give a file name to write to.");
        try
        {
            Replace(path, write);
        }
        catch (IOException error) when (IsDiskFull(error))
        {
            throw new HarkenException($"{path} cannot be written, because the disk is full. Free some space, or write elsewhere.", error);
        }
    }

    /// <summary>Writes UTF-8 text with no byte-order mark and Unix line ends.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>Removes the temporary files of writes still under way; for a process that is being interrupted.</summary>
    public static void DiscardUnfinished()
    {
        foreach (string temporary in Unfinished.Keys)
            Discard(temporary);
    }

    private static void Replace(string path, Action<Stream> write)
    {
        var target = new FileInfo(path);
        if (IsDevice(target.FullName))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write);
            write(device);
            return;
        }

        string full = target.LinkTarget is null ? target.FullName : target.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string temporary = $"{full}.{Guid.NewGuid():N}.tmp";
        Unfinished[temporary] = true;
        try
        {
            using (var stream = Create(temporary, path))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, full, overwrite: true);
        }
        finally
        {
            Discard(temporary);
        }
    }

    // ENOSPC on Linux and macOS; ERROR_DISK_FULL and ERROR_HANDLE_DISK_FULL on Windows.
    private static bool IsDiskFull(Exception error) => (uint)error.HResult is 28 or 0x80070070 or 0x80070027;

    // Renaming over /dev/null or /dev/stdout would replace the device itself.
    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";

    private static FileStream Create(string temporary, string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(temporary)!);
            return new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !IsDiskFull(error))
        {
            throw new HarkenException($"{path} cannot be written: {error.Message.Replace(temporary, path, StringComparison.Ordinal)}", error);
        }
    }

    private static void Discard(string temporary)
    {
        if (File.Exists(temporary))
            File.Delete(temporary);
        Unfinished.TryRemove(temporary, out _);
    }
}
