using Harken.Numerics;

namespace Harken.IO.Tests.Files;

/// <summary>Feeds a reader seeded mutations of a sound file. Each must give a result or a short, deliberate error.</summary>
internal static class Fuzzer
{
    /// <param name="name">The file's name.</param>
    /// <param name="sound">Its bytes, which must read.</param>
    /// <param name="read">Reads all of the file at a path.</param>
    /// <param name="pack">Wraps or reseals mutated bytes, so that they get past a checksum.</param>
    /// <param name="rounds">The number of mutations.</param>
    public static void Run(string name, byte[] sound, Action<string> read, Func<byte[], byte[]>? pack = null, int rounds = 300)
    {
        using var folder = new TempFolder();
        pack ??= bytes => bytes;
        read(folder.Write(name, pack([.. sound])));
        for (int seed = 0; seed < rounds; seed++)
        {
            var error = Record.Exception(() => read(folder.Write(name, pack(Mutate(sound, new Rng(seed))))));
            Assert.True(error is null || (error is HarkenException && error.Message.Count('\n') <= 1), $"Seed {seed}: {error}");
        }
    }

    private static byte[] Mutate(byte[] sound, Rng rng)
    {
        ReadOnlySpan<byte> awkward = [0, 0xFF, 0x7F, 0x80, 1, .. "\n,{'-e9"u8];
        List<byte> bytes = [.. sound];
        for (int edits = 1 + rng.Next(4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = rng.Next(bytes.Count), length = Math.Min(bytes.Count - at, 1 + rng.Next(8));
            switch (rng.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, rng.Next(3) == 0 ? bytes.Count - at : length);
                    break;
                case 1:
                    bytes.InsertRange(rng.Next(bytes.Count), bytes[at..(at + length)]);
                    break;
                case < 5:
                    System.Runtime.InteropServices.CollectionsMarshal.AsSpan(bytes).Slice(at, rng.Next(2) == 0 ? 1 : length).Fill(awkward[rng.Next(awkward.Length)]);
                    break;
                default:
                    bytes[at] ^= (byte)(1 << rng.Next(8));
                    break;
            }
        }

        return [.. bytes];
    }
}
