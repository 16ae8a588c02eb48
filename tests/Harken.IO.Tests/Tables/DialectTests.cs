using System.Globalization;
using System.Text;
using Harken.IO.Tables;
using Harken.IO.Tests.Files;
using Harken.IO.Writers;
using Harken.Numerics;
using Harken.Signals;
using MiniExcelLibs;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Tables;

public sealed class DialectTests : IDisposable
{
    private static readonly Dictionary<string, Func<string, string>> Rewritings = new()
    {
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = text => text.Replace(',', '\t').Replace('.', ','),
        ["quoted decimal commas"] = text => EachLine(text, line => string.Join(',', line.Split(',').Select(cell => $"\"{cell.Replace('.', ',')}\""))),
        ["runs of spaces"] = text => EachLine(text, line => "  " + line.Replace(",", "   ")),
        ["bars"] = text => text.Replace(',', '|'),
        ["a space after each comma"] = text => text.Replace(",", ", "),
        ["a tab after each comma"] = text => text.Replace(",", ",\t"),
        ["the Unicode minus"] = text => text.Replace('-', '\u2212'),
        ["CR LF"] = text => text.Replace("\n", "\r\n"),
        ["CR"] = text => text.Replace('\n', '\r'),
        ["no last line break"] = text => text.TrimEnd(),
        ["empty lines and rows"] = text => "\n\n" + text.Replace("\n0.10,", "\n,,,\n\n0.10,") + ",,,\n\n",
        ["trailing separators"] = text => EachLine(text, line => line + ","),
        ["records closed by semicolons"] = text => text.Replace("\n", ";\n").Replace(");", ")"),
        ["a title"] = text => "Walk in the park,,,\nRate,50,,\n\n" + text,
        ["comments"] = text => "# logged 2024-03-01, by me\n" + text.Replace("\n0.10,", "\n# a remark\n0.10,"),
        ["a header in a comment"] = text => "# " + text,
        ["a separator line"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["a row of units"] = text => text.Replace(Header, "time,acc_x,acc_y,acc_z\ns,m/s²,m/s²,m/s²"),
        ["capitals"] = text => text.ToUpperInvariant(),
        ["another order"] = text => EachLine(text, line => string.Join(',', line.Split(',').Reverse())),
        ["an unnamed index"] = text => string.Concat(text.TrimEnd().Split('\n').Select((line, i) => $"{(i == 0 ? "" : i - 1)},{line}\n")),
        ["the header repeated"] = text => text.Replace("\n0.10,", $"\n{Header}\n0.10,"),
        ["remarks with a semicolon"] = text => EachLine(text, line => line + (line == Header ? ",note" : ",\"7030 sleeping;MET 0.95\"")),
        ["remarks with a bar"] = text => EachLine(text, line => line + (line == Header ? ",note" : ",indoors|slow")),
        ["a column of remarks"] = text => EachLine(text, line => line + (line == Header ? ",note" : ",\"a \"\"b\"\",\nc\"")),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Dialects => [.. Rewritings.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Dialects))]
    public void A_table_reads_the_same_however_it_is_written(string dialect) => AssertClean(_folder.Open(Rewritings[dialect](Clean())));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void A_table_reads_the_same_in_any_encoding(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        AssertClean(RecordingSource.Open(_folder.Write("data.csv", [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean().Replace("^2", "²"))])));
    }

    [Fact]
    public void A_legacy_code_page_is_assumed_aloud_and_can_be_named()
    {
        string path = _folder.Write("data.csv", Encoding.Latin1.GetBytes(Lines(Header + ",label", 20, i => $"{i / 50.0},{Wobble(i)},bìh")));
        var assumed = RecordingSource.Open(path);
        assumed.Notes.Assumes("--encoding");
        Assert.Equal("bìh", assumed.Annotations[0].Label);
        Assert.Equal("běh", RecordingSource.Open(path, new() { Encoding = "windows-1250" }).Annotations[0].Label);
    }

    [Fact]
    public void Accents_written_after_their_letters_are_joined() => Assert.Equal("Café běh й x\u0301", Accents.Compose("Cafe\u0301 be\u030Ch и\u0306 x\u0301"));

    [Fact]
    public void Containers_read_like_the_text_in_them()
    {
        AssertClean(RecordingSource.Open(_folder.Write("data.csv.gz", Archives.Gzip(Clean().Bytes()))));
        AssertClean(RecordingSource.Open(_folder.Write("data.zip", Archives.Zip(("export/data.csv", Clean().Bytes())))));
        AssertClean(RecordingSource.Open(_folder.Write("data.xlsx", Workbook(Clean()))));
        string[] names = Header.Split(',');
        AssertClean(_folder.Open(
            string.Concat(Numbers(Clean()).Select(row => System.Text.Json.JsonSerializer.Serialize(names.Zip(row).ToDictionary()) + "\n")), name: "data.jsonl"));
        TableWriter.Write(_folder["data.parquet"], [.. names.Select(TableColumn.Double)], table => Numbers(Clean())
            .SelectMany(row => row).ToList().ForEach(value => table.Number(value)));
        AssertClean(RecordingSource.Open(_folder["data.parquet"]));
    }

    [Theory]
    [InlineData("2.40,0.1")]
    [InlineData("2.40,0.100,0.200,9.8")]
    public void A_cut_last_line_is_skipped_and_reported(string cut)
    {
        var source = _folder.Open(Clean() + cut);
        Assert.Equal(120, source.Of().Count);
        source.Notes.Warns("cut short");
    }

    [Fact]
    public void A_few_faulty_rows_are_counted_and_many_are_refused()
    {
        var source = _folder.Open(Clean().Replace("\n0.10,", "\nReady!\n0.10,").Replace("\n0.20,", "\n0.20,x"));
        Assert.True(float.IsNaN(source.Of().Values[30]));
        source.Notes.Warns("1 row was skipped, the first at line 7");
        source.Notes.Warns("1 sample counts as lost, the first at line 13");
        Assert.Contains("line 2", _folder.Refusal(Clean().Replace('.', ',')));
    }

    [Fact]
    public void A_damaged_first_row_is_counted_where_there_is_no_header() =>
        _folder.Open("0,0.1,x,9.8\n" + Lines("", 50, i => $"{(i + 1) / 50.0},{Wobble(i)}")).Notes.Warns("line 1: 'x' is not a number");

    [Theory]
    [InlineData("1,234.5", '.', 1234.5)]
    [InlineData("1.234,5", ',', 1234.5)]
    [InlineData("1 234,5", ',', 1234.5)]
    [InlineData("1'234'567", '.', 1234567)]
    [InlineData("1,234", ',', 1.234)]
    [InlineData("1,234", '.', 1234)]
    [InlineData("9,854835510E0", ',', 9.85483551)]
    [InlineData("#N/A", '.', double.NaN)]
    [InlineData("-∞", '.', double.NaN)]
    public void Numbers_may_be_grouped_or_missing(string cell, char mark, double expected)
    {
        Assert.True(Cells.TryNumber(cell.Bytes(), (byte)mark, out double value));
        Assert.Equal(expected, value, 9);
    }

    [Fact]
    public void Any_text_survives_writing_and_reading_across_buffers()
    {
        var rng = new Rng(1);
        string Word() => "a" + string.Concat(Enumerable.Range(0, rng.Next(12)).Select(_ => "ab ,;\"é\t"[rng.Next(8)])) + (rng.Next(9) == 0 ? "\nz" : "z");
        string[][] written = [.. Enumerable.Range(0, 9000).Select(_ => new[] { Word(), Word(), Word() })];
        TableWriter.Write(_folder["t.csv"], [.. written[0].Select(TableColumn.Text)], table => written.Skip(1)
            .SelectMany(row => row).ToList().ForEach(cell => table.Text(cell)));

        using var rows = new RowReader(File.OpenRead(_folder["t.csv"]), (byte)',', "t.csv");
        Assert.All(written, row => Assert.Equal(row, rows.Next() ? rows.Texts() : null));
        Assert.False(rows.Next());
    }

    [Fact]
    public void Input_past_a_limit_is_refused_by_name()
    {
        Assert.Contains("4 MB", _folder.Refusal(new string('1', TableLimits.LongestLine + 9)));
        Assert.Contains("line 402: longer than 4 MB", _folder.Refusal(Clean(400) + new string('1', TableLimits.LongestLine + 9)));
        Assert.Contains("65536 columns", _folder.Refusal(string.Join(',', Enumerable.Repeat("1", TableLimits.MostColumns + 1))));
        Assert.Contains("is empty", _folder.Refusal("\n \n"));
        Assert.Contains("no rows", _folder.Refusal(Header + "\n"));
    }

    internal static byte[] Workbook(string text)
    {
        using var memory = new MemoryStream();
        string[] names = text[..text.IndexOf('\n')].Split(',');
        memory.SaveAs(Numbers(text).Select(row => names.Zip(row).ToDictionary(cell => cell.First, cell => (object)cell.Second)).ToList());
        return memory.ToArray();
    }

    private static IEnumerable<double[]> Numbers(string text) =>
        text.TrimEnd().Split('\n').Skip(1).Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)));

    private static string EachLine(string text, Func<string, string> change) => string.Concat(text.TrimEnd().Split('\n').Select(line => change(line) + "\n"));

    private static void AssertClean(RecordingSource source)
    {
        var read = source.Of();
        Assert.Equal(Numbers(Clean()).SelectMany(row => row[1..]).Select(value => (float)value), read.Values);
        Assert.Equal(Enumerable.Range(0, 120).Select(i => i * 20_000_000L), read.Times);
        Assert.Empty(source.Notes.Warnings);
    }
}
