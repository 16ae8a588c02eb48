using Harken.Data;
using Harken.IO.Files;
using Harken.IO.Inspection;
using Harken.IO.Tests.Devices;
using Harken.IO.Tests.Files;
using Harken.IO.Writers;
using Harken.Signals;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Tables;

public sealed class FuzzTests
{
    [Theory]
    [MemberData(nameof(DeviceTests.Names), MemberType = typeof(DeviceTests))]
    public void A_damaged_export_gives_samples_or_a_clear_error(string name)
    {
        // Few rows, so that most damage falls on the header.
        string text = DeviceTests.Files[name].Text;
        Fuzzer.Run("data.txt", (text[0] is '{' or '[' ? text : string.Join('\n', text.Split('\n').SkipLast(50))).Bytes(), Read, rounds: 150);
    }

    [Theory]
    [InlineData("data.csv", "subject,label,time,ax,ay,az\np1,a,14/03/2024 10:00:00.1,0,0,1\np1,\"b\",14/03/2024 10:00:00.2,0,1,0\np2,a,14/03/2024 10:00:00.1,0,0,1\np2,a,14/03/2024 10:00:00.2,1,0,0\n")]
    [InlineData("data.csv", "subject;label;recording;start;end;f1;f2\np1;a;r;0;1,5;1.234,5;2\np1;b;r;1;2;;3e2\np2;a;q;0;1;4;NA\n")]
    [InlineData("recordings.csv", "recording,subject,label,annotations\nr.csv,p1,walk,\n\"r\",p2,,l.csv\n")]
    public void A_damaged_table_of_data_gives_a_data_set_or_a_clear_error(string name, string text) => Fuzzer.Run(name, text.Bytes(), path =>
    {
        File.WriteAllText(Path.Join(Path.GetDirectoryName(path), "r.csv"), Clean(8));
        File.WriteAllText(Path.Join(Path.GetDirectoryName(path), "l.csv"), "start,end,label\n0,0.1,a\n");
        Dataset.Open(path);
    });

    [Theory]
    [InlineData("start,end,label,level\n0,1.5,a,x\n1.5,2,b,y\n")]
    [InlineData("start,duration,label\n2024-03-14 10:00:00,1,a\n2024-03-14 10:00:01,0:00:01,b\n")]
    public void Damaged_labels_give_spans_or_a_clear_error(string text)
    {
        using var folder = new TempFolder();
        string recording = folder.Write("r.csv", Lines("time,ax,ay,az", 20, i => $"2024-03-14T10:00:{i / 10.0:00.0}Z,{Wobble(i)}"));
        Fuzzer.Run("labels.csv", text.Bytes(), path => RecordingSource.Open(recording, new() { AnnotationFile = path }));
    }

    [Fact]
    public void A_damaged_sheet_or_Parquet_file_gives_samples_or_a_clear_error()
    {
        const string Sheet = "xl/worksheets/sheet1.xml";
        using var folder = new TempFolder();
        var parts = FileTree.Open(StoredFile.OnDisk(folder.Write("w.xlsx", DialectTests.Workbook(Clean(5))))).Files.ToDictionary(file => file.Path, file => file.ReadAllBytes());
        Fuzzer.Run("w.xlsx", parts[Sheet], Read, sheet => Archives.Zip(parts.Select(part => (part.Key, part.Key == Sheet ? sheet : part.Value))), rounds: 100);
        Fuzzer.Run("w.xls", DeviceTests.PhyphoxWorkbook(), Read, rounds: 100);

        var writer = new RecordingWriter(folder.Open(Clean(5)));
        TableWriter.Write(folder["p.parquet"], writer.Columns, writer.WriteTo);
        Fuzzer.Run("p.parquet", File.ReadAllBytes(folder["p.parquet"]), Read, rounds: 200);

        // A footer whose last number has no end.
        byte[] endless = File.ReadAllBytes(folder["p.parquet"]);
        endless.AsSpan(^12..^8).Fill(0xFF);
        Assert.Contains("damaged", Assert.Throws<HarkenException>(() => Read(folder.Write("e.parquet", endless))).Message);
    }

    private static void Read(string path)
    {
        var source = RecordingSource.Open(path);
        foreach (var survey in SensorSurvey.Of(source, withOutline: true))
            source.Clock.Format(survey.End);
        Recording.Read(source);
    }
}
