using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>The .harken file: a zip of a JSON manifest, the arrays it points into, and their checksums. See docs/model-format.md.</summary>
internal static class ModelFile
{
    public const int Version = 1;

    private const string Format = "harken-model";
    private const string ManifestName = "manifest.json", ArraysName = "arrays.bin", SumsName = "SHA256SUMS";
    private const int LargestManifest = 32 << 20, LargestArrays = 2000 << 20, DeepestNesting = 128;

    /// <summary>Deflate cannot shrink anything more than this, so an entry that claims more is refused before it is read.</summary>
    private const int BestCompression = 1100;

    public static void Write(Recognizer model, Stream stream)
    {
        var manifest = new JsonObject { ["format"] = Format, ["version"] = Version };
        using var arrays = new MemoryStream();
        model.Parts.Save(new StateWriter(manifest, arrays));
        using var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
            manifest.WriteTo(writer);
        Pack(stream, json.ToArray(), arrays.GetBuffer().AsSpan(0, (int)arrays.Length));
    }

    /// <summary>Writes the zip around a manifest and its arrays.</summary>
    public static void Pack(Stream stream, ReadOnlySpan<byte> manifest, ReadOnlySpan<byte> arrays)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        Add(zip, ManifestName, manifest);
        Add(zip, ArraysName, arrays);
        Add(zip, SumsName, Sums(manifest, arrays));
    }

    public static Recognizer Read(string path, StageType[] supplied)
    {
        if (Directory.Exists(path))
            throw new HarkenException($"{path} is a folder. A model is one file, such as gym.harken.");
        if (!File.Exists(path))
            throw new HarkenException(
                $"{path}: there is no such model file.{(Paths.Suggest(path) is { Length: > 0 } hint ? hint : " 'harken train DATA -o MODEL' makes one.")}");
        using var file = File.OpenRead(path);
        return Read(file, path, supplied);
    }

    public static Recognizer Read(Stream stream, string name, StageType[] supplied)
    {
        ArgumentNullException.ThrowIfNull(stream);
        try
        {
            using var zip = OpenZip(stream, name);
            byte[] json = Entry(zip, ManifestName, LargestManifest);
            var manifest = JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = DeepestNesting });
            var header = new StateReader(manifest, default);
            StateReader.Require(header.String("format") == Format, "its manifest is of another format");
            if (header.Int("version", 1) is > Version and int newer)
                throw new NotSupportedException($"{name} is in model format {newer}, and this version of Harken reads up to {Version}. Update Harken.");

            byte[] arrays = Entry(zip, ArraysName, LargestArrays);
            StateReader.Require(Entry(zip, SumsName, 1024).AsSpan().SequenceEqual(Sums(json, arrays)), "its checksums do not match");
            return Assemble(new StateReader(manifest, arrays, supplied), name);
        }
        catch (NotSupportedException error)
        {
            throw new HarkenException(error.Message, error);
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or IOException or ArgumentException or InvalidOperationException)
        {
            string cause = error is JsonException ? "its manifest is not valid JSON" : error.Message.TrimEnd('.');
            throw new HarkenException($"{name} is damaged: {cause}. Copy it again, or train it again.", error);
        }
    }

    private static ZipArchive OpenZip(Stream stream, string name)
    {
        try
        {
            return new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        }
        catch (InvalidDataException error)
        {
            throw new HarkenException($"{name} is not a Harken model, or it was cut short. Copy it again, or train it again.", error);
        }
    }

    private static Recognizer Assemble(StateReader state, string name)
    {
        try
        {
            return new Recognizer(ModelParts.Load(state));
        }
        catch (HarkenException error)
        {
            throw new HarkenException($"{name} cannot be loaded: {error.Message}", error);
        }
    }

    private static void Add(ZipArchive zip, string name, ReadOnlySpan<byte> bytes)
    {
        // Nothing about the time or the machine goes in, so that equal models are equal files.
        var entry = zip.CreateEntry(name, CompressionLevel.Optimal);
        entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var content = entry.Open();
        content.Write(bytes);
    }

    private static byte[] Entry(ZipArchive zip, string name, int largest)
    {
        var entry = zip.GetEntry(name) ?? throw new InvalidDataException($"it has no {name}, so it may not be a Harken model");
        StateReader.Require(
            entry.Length >= 0 && entry.Length <= largest && entry.Length / BestCompression <= entry.CompressedLength, $"{name} is larger than a model's may be");
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)entry.Length);
        using var content = entry.Open();
        content.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] Sums(ReadOnlySpan<byte> manifest, ReadOnlySpan<byte> arrays) => Encoding.ASCII.GetBytes(
        $"{Convert.ToHexStringLower(SHA256.HashData(manifest))}  {ManifestName}\n{Convert.ToHexStringLower(SHA256.HashData(arrays))}  {ArraysName}\n");
}
