using System.Buffers.Binary;
using Harken.IO.Tests.Files;
using Harken.Signals;

namespace Harken.IO.Tests.Tables;

/// <summary>One table as pandas, Polars and DuckDB save it, and in the JSON layouts that apps write.</summary>
public sealed class DataFrameTests : IDisposable
{
    private const string Times = "1710410400000,1710410400020,1710410400040,1710410400060,1710410400080";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Files => [.. Repository.Reference("dataframes").GetProperty("files").EnumerateObject().Select(file => file.Name)];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_writer_gives_the_same_recording(string name)
    {
        var source = RecordingSource.Open(_folder.Write(Path.GetFileName(name), Saved(name)));

        var samples = source.Of();
        Assert.Equal(Enumerable.Range(0, 12).SelectMany(i => new[] { (i - 4) / 8f, -0.5f, 9.75f }), samples.Values);
        Assert.Equal(Enumerable.Range(0, 12).Select(i => i / 50.0), samples.Seconds);
        Assert.Equal(name.Split('/')[0] switch { "local" => "2024-03-14T10:00:00.000", "utc" => "2024-03-14T10:00:00.000Z", _ => "0" }, source.Start());
        Assert.Equal("7", source.Subject);
        Assert.Equal(["walk", "run"], source.Annotations.Select(span => span.Label));
        Assert.Equal(samples.Times[6], source.Annotations[1].Start);
    }

    [Theory]
    [InlineData("""{"label":"walk","units":["ms","g"],"t":[TIMES],"x":[0,1,2,3,4],"y":[2,2,2,2,2],"z":[9,9,9,9,9]}""", "acc")]
    [InlineData("""{"activity":"walk","device":{"name":"phone"},"samples":[RECORDS]}""", "acc")]
    [InlineData("""{"label":"run","data":{"label":"walk","accelerometer":[RECORDS],"gyroscope":[RECORDS]}}""", "acc gyro")]
    [InlineData("""{"label":"walk","gyroscope":[RECORDS]}""", "gyro")]
    [InlineData("[VECTORS]", "acc")]
    public void Tables_are_found_inside_a_JSON_document(string layout, string sensors)
    {
        string Each(Func<string, int, string> record) => string.Join(',', Times.Split(',').Select(record));
        var source = _folder.Open(
            layout.Replace("TIMES", Times).Replace("RECORDS", Each((t, i) => $$"""{"t":{{t}},"x":{{i}},"y":2,"z":9}"""))
                .Replace("VECTORS", Each((t, i) => $$"""{"t":{{t}},"acc":[{{i}},2,9],"label":"walk"}""")),
            new ReadOptions { Units = "m/s2,rad/s" },
            "data.json");

        Assert.Equal(sensors.Split(' '), source.Sensors());
        Assert.All(source.Sensors(), sensor => Assert.Equal([0, 2, 9, 1, 2, 9, 2, 2, 9, 3, 2, 9, 4, 2, 9], source.Of(sensor).Values));
        Assert.Equal("2024-03-14T10:00:00.000Z", source.Start());
        Assert.Equal("walk", Assert.Single(source.Annotations).Label);
    }

    [Fact]
    public void JSON_without_a_table_says_what_is_wanted() =>
        Assert.Contains("named values", Assert.Throws<HarkenException>(() => _folder.Open("[[0,1,2,3],[1,1,2,3]]", name: "data.json")).Message);

    [Theory]
    [InlineData("local/duckdb.parquet")]
    [InlineData("local/vector.parquet")]
    [InlineData("local/columns.json")]
    [InlineData("local/split.json")]
    public void Damage_gives_samples_or_a_clear_error(string name) =>
        Fuzzer.Run(Path.GetFileName(name), Saved(name), path => Recording.Read(RecordingSource.Open(path)), rounds: 150);

    [Fact]
    public void A_footer_whose_last_field_has_the_wrong_type_is_refused()
    {
        // Field 6 is a text, here written as a number. Read as a text, it would swallow the footer's end.
        byte[] footer = [0x15, 2, 0x55, 1, 0], length = new byte[4];
        BinaryPrimitives.WriteInt32LittleEndian(length, footer.Length);
        string path = _folder.Write("data.parquet", [.. "PAR1"u8, .. footer, .. length, .. "PAR1"u8]);

        Assert.Contains("damaged", Assert.Throws<HarkenException>(() => RecordingSource.Open(path)).Message);
    }

    private static byte[] Saved(string name) => Archives.Gunzip(Repository.Reference("dataframes").GetProperty("files").GetProperty(name).GetBytesFromBase64());
}
