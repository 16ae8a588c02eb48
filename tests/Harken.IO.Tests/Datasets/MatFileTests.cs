using Harken.IO.Datasets;
using Harken.IO.Files;
using Harken.IO.Tests.Files;

namespace Harken.IO.Tests.Datasets;

public sealed class MatFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("plain")]
    [InlineData("compressed")]
    public void What_SciPy_saved_is_read(string name)
    {
        var variables = Read(Saved(name)).ToDictionary(array => array.Name);

        Assert.Equal([1.5f, -2, 3, 4, 5, float.NaN], variables["grid"].ToMatrix().Span.ToArray());
        Assert.Equal([-7, 0.25, 0.5], [.. variables["small"].Numbers, .. variables["single"].Numbers]);
        Assert.Equal(["naïve"], variables["text"].Text);
        Assert.Equal(["a", "bc"], variables["cells"].Children.Select(cell => cell.Text[0]));
        Assert.Equal(50, variables["record"].Children.Single(field => field.Name == "rate")[0, 0]);
        Assert.Empty(variables["sparse"].Numbers.Concat(variables["empty"].Numbers));
    }

    [Fact]
    public void Big_endian_files_are_read()
    {
        // A 1 by 2 array of class double named "v", stored as two 16-bit integers in a small element.
        byte[] body = Convert.FromHexString("01004D49" + "0000000E00000030" + "000000060000000800000006" + "00000000" + "00000005000000080000000100000002"
            + "0001000176000000" + "000400030102FFFE");

        Assert.Equal([258, -2], Assert.Single(Read([.. new byte[124], .. body])).Numbers);
    }

    [Fact]
    public void Other_versions_deep_nesting_and_huge_claims_are_refused()
    {
        byte[] claim = [0x78, 0x01, 0x01, 8, 0, 0xF7, 0xFF, 14, 0, 0, 0, 0, 0, 0, 0x30];

        Assert.Contains("-v7", Refusal("MATLAB 7.3 MAT-file".PadRight(600).Bytes()));
        Assert.Contains("16 deep", Refusal(Saved("nested")));
        Assert.Contains("the limit", Refusal([.. Saved("plain")[..128], 15, 0, 0, 0, (byte)claim.Length, 0, 0, 0, .. claim]));
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("compressed")]
    public void Mutations_give_variables_or_a_clear_error(string name) =>
        Fuzzer.Run("a.mat", Saved(name), path => MatFile.Read(StoredFile.OnDisk(path)), rounds: 1000);

    [Fact]
    public void UniMiB_of_2017_has_x_then_y_then_z_in_a_row()
    {
        foreach (string name in new[] { "acc_data", "acc_labels", "acc_names" })
            _folder.Write($"data/{name}.mat", Saved(name));

        var data = KnownDatasets.TryOpen(_folder.Path)!;

        Assert.Equal([("4", "Walking"), ("30", "FallingLeft")], data.Recordings.Select(r => (r.Subject, r.Annotations[0].Label)));
        var samples = data.Recordings[1].Runs[0].Samples;
        Assert.Equal([454, 605, 756, 906], new[] { samples[0, 0], samples[1, 0], samples[2, 0], samples[2, 150] });
        Assert.Equal(2, KnownDatasets.TryOpen(_folder["data/acc_data.mat"])!.Recordings.Count);
    }

    private static byte[] Saved(string name) =>
        Repository.Reference("matfiles").GetProperty("files").GetProperty(name).GetBytesFromBase64();

    private List<MatArray> Read(byte[] bytes) => MatFile.Read(StoredFile.OnDisk(_folder.Write("a.mat", bytes)));

    private string Refusal(byte[] bytes) => Assert.Throws<HarkenException>(() => Read(bytes)).Message;
}
