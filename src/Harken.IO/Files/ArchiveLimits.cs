namespace Harken.IO.Files;

/// <summary>What an archive may hold. Input past a limit is refused before it is unpacked, wherever its size is declared.</summary>
internal static class ArchiveLimits
{
    public const int MostFiles = 1_000_000;

    /// <summary>Archives within archives, counting the outermost.</summary>
    public const int DeepestNesting = 3;

    public const int DeepestFolder = 24;

    /// <summary>Sensor text packs about 4 to 1, and a device that lies still for a week about 50 to 1.</summary>
    public const int LargestRatio = 200;

    /// <summary>Any archive may grow to this size, whatever its ratio.</summary>
    public const long AlwaysAllowed = 256L << 20;

    /// <summary>The most that is held in memory at once: a file read whole, a nested archive, or the contents of a tar.</summary>
    public const int LargestInMemory = 1 << 30;

    public static long Allowance(long packedBytes) => Math.Max(AlwaysAllowed, LargestRatio * packedBytes);

    public static HarkenException TooLarge(string name) =>
        new($"{name} unpacks to more than {LargestRatio} times its size and {AlwaysAllowed >> 20} MB, which is the limit. If you trust it, unpack it yourself.");

    public static HarkenException TooLargeForMemory(string name) =>
        new($"{name} holds over {LargestInMemory >> 30} GB, the limit for what is read at once. Unpack it or split it first.");

    public static HarkenException TooMany(string name) => new($"{name} holds over {MostFiles} files, which is the limit. Give a smaller part of it.");

    public static HarkenException Damaged(string name, string cause, Exception? error = null) =>
        new($"{name} is damaged or cut short: {cause}. Copy or download it again.", error);
}
