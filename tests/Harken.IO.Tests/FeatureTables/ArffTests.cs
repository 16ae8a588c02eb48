using Harken.Data;
using Harken.IO.Tests.Files;

namespace Harken.IO.Tests.FeatureTables;

public sealed class ArffTests : IDisposable
{
    private const string Header = """
        % A comment
        @RELATION 'a test'

        @attribute "UNIQUE_ID" numeric
        @attribute user {"7" , "12"}
        @Attribute 'mean, x'	REAL
        @attribute side {left,right}
        @attribute note string
        @attribute class{ "Walking" , 'it\'s still' }
        @data

        """;

    private const string Rows = """
        1,12, 2.5e-1 ,right,'a, b',Walking
        2,7,?,?,x,'it\'s still' % why
        3,7,1,left,x,?
        {1 12, 2 -4, 5 "it's still"}, {2}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Dense_and_sparse_rows_give_features_labels_and_subjects()
    {
        var data = Dataset.Open(_folder.Write("a.arff", (Header + Rows).ReplaceLineEndings("\r\n")));

        var (values, schema, targets) = data.Table!;
        Assert.Equal(["mean, x", "side=left", "side=right"], schema.Names);
        Assert.Equal([0.25f, 0, 1, float.NaN, float.NaN, float.NaN, -4, 1, 0], values.Span.ToArray());
        Assert.Equal(["Walking", "it's still", "it's still"], targets.Labels.Select(label => targets.Classes[label]));
        Assert.Equal(["12", "7", "12"], targets.Subjects.Select(subject => targets.SubjectNames[subject]));
        Assert.Contains("1 rows have no label", Assert.Single(data.Notes.Warnings));
    }

    [Theory]
    [InlineData("utf-16", "\r\n")]
    [InlineData("iso-8859-1", "\r")]
    public void Any_encoding_and_line_end_is_read(string encoding, string lineEnd)
    {
        string text = "@attribute a real\n@attribute class {café}\n@data\n-1,café\n".ReplaceLineEndings(lineEnd);
        var table = Dataset.Open(_folder.Write("a.arff", System.Text.Encoding.GetEncoding(encoding).GetBytes(text))).Table!;
        Assert.Equal((-1, "café"), (table.Values[0, 0], table.Targets.Classes[0]));
    }

    [Theory]
    [InlineData(Header + "1,7,1,left,x", "line 11: there are 5 values for 6")]
    [InlineData(Header + "1,7,one,left,x,Walking", "'one' under 'mean, x' is not a number")]
    [InlineData(Header + "1,7,1,left,x,Walk", "'Walk' is not among")]
    [InlineData(Header + "{6 1}", "from 0 to 5")]
    [InlineData(Header, "no labelled rows")]
    [InlineData("@attribute a numeric\n@attribute b numeric\n@data\n1,2", "has no label")]
    [InlineData("@attribute bag relational", "type 'relational'")]
    [InlineData("a,b\n1,2", "line 1: @relation")]
    public void A_fault_is_named(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<HarkenException>(() => Dataset.Open(_folder.Write("a.arff", text))).Message);

    [Fact]
    public void Mutations_give_a_table_or_a_clear_error() => Fuzzer.Run("a.arff", (Header + Rows).Bytes(), path => Dataset.Open(path), rounds: 1000);
}
