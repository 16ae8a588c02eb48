using System.IO.Compression;
using Harken.Data;
using Harken.Recognition;
using Harken.Simulation;

namespace Harken.Tests.Recognition;

/// <summary>Simulated people and a model of them, shared by the tests of recognition.</summary>
internal static class Models
{
    public static Simulator Simulator { get; } = new();

    public static Dataset People { get; } = Simulator.Dataset(people: 6, seconds: 20);

    public static Recognizer Fast { get; } = Recipe.Fast.Fit(People);

    public static byte[] Bytes(Recognizer model)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        return stream.ToArray();
    }

    public static Recognizer Load(byte[] bytes) => Recognizer.Load(new MemoryStream(bytes));

    public static (byte[] Manifest, byte[] Arrays) Unpack(byte[] model)
    {
        using var zip = new ZipArchive(new MemoryStream(model));
        byte[] Entry(string name)
        {
            using var copy = new MemoryStream();
            zip.GetEntry(name)!.Open().CopyTo(copy);
            return copy.ToArray();
        }

        return (Entry("manifest.json"), Entry("arrays.bin"));
    }

    /// <summary>A file with valid checksums around whatever it is given.</summary>
    public static byte[] Pack(byte[] manifest, byte[] arrays)
    {
        using var stream = new MemoryStream();
        ModelFile.Pack(stream, manifest, arrays);
        return stream.ToArray();
    }
}
