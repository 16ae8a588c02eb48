using System.IO.Compression;
using Harken.IO.Files;
using Harken.Numerics;

namespace Harken.IO.Tests.Files;

public sealed class FileTreeTests : IDisposable
{
    private static readonly (string Path, byte[] Bytes)[] Contents =
    [
        ("set/p10/é.txt", "ten".Bytes()), ("set/p2/a.csv.gz", Archives.Gzip("two".Bytes())), ("set/.DS_Store", [1]), ("__MACOSX/set/._a", [2]),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("folder")]
    [InlineData("a.zip")]
    [InlineData("stored.ZIP")]
    [InlineData("a.tar.gz")]
    [InlineData("nested.zip")]
    public void Every_container_gives_the_same_files(string name)
    {
        Array.ForEach(Contents, file => _folder.Write($"folder/{file.Path}", file.Bytes));
        _folder.Write("a.zip", Archives.Zip(Contents.Select(file => (file.Path.Replace('/', '\\'), file.Bytes))));
        _folder.Write("stored.ZIP", Archives.Zip(CompressionLevel.NoCompression, Contents));
        _folder.Write("a.tar.gz", Archives.Gzip(Archives.Tar(Contents.Select(file => ("./" + file.Path, file.Bytes)))));
        _folder.Write("nested.zip", Archives.Zip(("inner.zip", Archives.Zip(Contents))));

        var tree = FileTree.Open(_folder[name]).Expanded().Unwrapped();

        Assert.Equal(["p2/a.csv.gz", "p10/é.txt"], tree.Files.Select(file => file.Path));
        Assert.Equal(["two".Bytes(), "ten".Bytes()], tree.Files.Select(file => file.ReadAllBytes()));
        Assert.Equal(("a", ".csv"), (tree.Find(@".\P2\A.csv.gz")!.Stem, tree.Files[0].Extension));
    }

    [Fact]
    public void A_zip_with_more_files_than_its_short_header_counts_is_read_in_parallel()
    {
        var tree = FileTree.Open(
            _folder.Write("a.zip", Archives.Zip(CompressionLevel.NoCompression, Enumerable.Range(0, 66_000).Select(i => ($"{i}", BitConverter.GetBytes(i))))));

        Assert.Equal(Enumerable.Range(0, 660).Select(i => 100 * i), Workers.Map(660, i => BitConverter.ToInt32(tree.Files[100 * i].ReadAllBytes())));
    }

    [Fact]
    public void A_changed_byte_fails_the_checksum()
    {
        byte[] zip = Archives.Zip(CompressionLevel.NoCompression, ("a.txt", "9.81".Bytes()));
        zip[zip.AsSpan().IndexOf("9.81"u8)] = (byte)'8';

        Assert.Contains("checksum", Refusal("a.zip", zip));
    }

    [Fact]
    public void Files_cut_short_are_refused()
    {
        byte[] text = string.Join(',', Enumerable.Range(0, 3000)).Bytes();

        Assert.Contains("cut short", Refusal("a.zip", Archives.Zip(("a", text))[..^30]));
        Assert.Contains("cut short", Refusal("a.txt.gz", Archives.Gzip(text)[..^500]));
        Assert.Contains("cut short", Refusal("a.tar", Archives.Tar(("a", text))[..5000]));
    }

    [Theory]
    [InlineData(1 << 30, "200 times")]
    [InlineData(5, "longer than")]
    public void A_declared_size_is_limited_and_held_to(int declared, string expected)
    {
        byte[] zip = Archives.Zip(("a", new byte[1000]));
        BitConverter.TryWriteBytes(zip.AsSpan(zip.AsSpan().IndexOf("PK\x01\x02"u8) + 24), declared);

        Assert.Contains(expected, Refusal("a.zip", zip));
    }

    [Fact]
    public void Archives_nested_past_the_limit_are_refused() =>
        Assert.Contains("within 3 other archives", Refusal("a.zip", Enumerable.Range(0, 4).Aggregate("x".Bytes(), (inner, _) => Archives.Zip(("a.zip", inner)))));

    [Theory]
    [InlineData("../a")]
    [InlineData(@"b\..\..\a")]
    [InlineData("/a")]
    public void A_path_that_leaves_the_archive_is_refused(string path) => Assert.Contains("leads out", Refusal("a.zip", Archives.Zip((path, [1]))));

    [Fact]
    public void A_link_to_an_enclosing_folder_is_not_followed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        _folder.Write("a/b.txt", "x");
        Directory.CreateSymbolicLink(_folder["a/loop"], _folder.Path);

        Assert.Single(FileTree.Open(_folder.Path).Files);
    }

    [Fact]
    public void Mutated_archives_give_files_or_a_clear_error()
    {
        Fuzzer.Run("a.zip", Archives.Zip([.. Contents, ("b.zip", Archives.Zip(Contents))]), ReadAll, rounds: 1000);
        Fuzzer.Run("a.tar.gz", Archives.Tar(Contents), ReadAll, Archives.Gzip);
    }

    private static void ReadAll(string path)
    {
        foreach (var file in FileTree.Open(path).Expanded().Files)
            file.Read().Dispose();
    }

    private string Refusal(string name, byte[] bytes) => Assert.Throws<HarkenException>(() => ReadAll(_folder.Write(name, bytes))).Message;
}
