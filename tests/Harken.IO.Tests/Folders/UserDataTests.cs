using Harken.Data;
using Harken.IO.Tests.Files;
using Harken.IO.Tests.Tables;
using Harken.IO.Writers;
using Harken.Signals;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Folders;

public sealed class UserDataTests : IDisposable
{
    private static readonly string Bare = Lines("time,x,y,z", 120, i => $"{i / 50.0},{Wobble(i)}");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ann/walk/1.csv ann/walk/2.csv bob/run/a.csv README.txt ann/photo.jpg", "ann walk,ann walk,bob run")]
    [InlineData("ann/walk/1/acc.csv ann/walk/1/gyro.csv bob/run/1/acc.csv bob/run/1/gyro.csv", "ann walk,bob run")]
    [InlineData("ann/walk/1_acc.csv ann/walk/1_gyro.csv ann/walk/2_acc.csv ann/walk/2_gyro.csv", "ann walk,ann walk")]
    [InlineData("ann/walk/acc.csv ann/walk/gyro.csv bob/walk/acc.csv bob/walk/gyro.csv", "ann walk,bob walk")]
    [InlineData("ann/walk/left_wrist.csv ann/walk/right_wrist.csv bob/walk/left_wrist.csv bob/walk/right_wrist.csv", "ann walk,bob walk")]
    [InlineData("ann/walk/data.csv bob/run/data.csv", "ann walk,bob run")]
    [InlineData("ann/walk/acc.csv bob/run/acc.csv", "ann walk,bob run")]
    [InlineData("run/1.csv walk/1.csv walk/2.csv", " run, walk, walk")]
    [InlineData("s1/run.csv s1/walk.csv s2/run.csv", "s1 run,s1 walk,s2 run")]
    [InlineData("run/p1/take.csv walk/p1/take.csv walk/p2/take.csv", "p1 run,p1 walk,p2 walk")]
    [InlineData("label=run/user=ann/part-0.csv label=walk%20up/user=7/part-0.csv", "ann run,7 walk up")]
    [InlineData("run/p1.csv run/p2.csv", "p1 run,p2 run")]
    public void Folders_give_subjects_and_labels_on_disk_and_in_a_zip(string files, string expected)
    {
        foreach (string file in files.Split(' '))
            _folder.Write("data/" + file, Bare);
        Assert.Equal(expected, Summary(Dataset.Open(_folder["data"])));
        Assert.Equal(expected, Summary(Dataset.Open(_folder.Write("data.zip", Archives.Zip(files.Split(' ').Select(file => ("data/" + file, Bare.Bytes())))))));
    }

    [Fact]
    public void A_list_names_files_folders_zips_and_tables_of_labels()
    {
        _folder.Write("a.csv", Bare);
        _folder.Write("more/b/acc.csv", Bare);
        _folder.Write("c.zip", Archives.Zip(("Accelerometer.csv", Bare.Bytes())));
        _folder.Write("spans.csv", "start,end,label,level\n0,1,lift,action\n1,2,carry,action\n0,2,pack,operation\n");
        _folder.Write("unlisted.csv", "anything");
        _folder.Write("recordings.csv", "Our study\nRecording;Subject;Label;Annotations\na;1;walk;\nmore\\b;2;=run;\n./c.zip;bob;;spans.csv\n");

        var data = Dataset.Open(_folder.Path);
        Assert.Equal("1 walk,2 =run,bob lift+carry+pack", Summary(data));
        Assert.Equal(new Annotation(0, 2 * Clock.Second, "pack", "operation"), data.Recordings[2].Annotations[2]);
        Assert.Equal(Summary(data), Summary(Dataset.Open(_folder["recordings.csv"])));
    }

    [Theory]
    [InlineData("recording,label\na.csv,walk\nb.csv,run\n", "line 3: 'b.csv' does not exist")]
    [InlineData("recording,label\na.csv,walk\na.csv,run\n", "listed differently on line 2")]
    [InlineData("subject,label\nann,walk\n", "no column 'recording'")]
    public void A_faulty_list_is_refused_with_its_line(string list, string cause)
    {
        _folder.Write("a.csv", Bare);
        _folder.Write("recordings.csv", list);
        Assert.Contains(cause, Assert.Throws<HarkenException>(() => Dataset.Open(_folder.Path)).Message);
    }

    [Fact]
    public void File_names_give_placements_and_a_listed_folder_is_one_recording()
    {
        foreach (string file in new[] { "r/phone_acc", "r/phone_gyro", "r/watch_acc", "q/day1_north_acc", "q/day1_south_acc" })
            _folder.Write(file + ".csv", Bare);
        Assert.Equal(["phone_acc", "phone_gyro", "watch_acc"], RecordingSource.Open(_folder["r"]).Sensors());
        Assert.Equal(["watch_acc"], RecordingSource.Open(_folder["r"], new() { Channels = ["watch"] }).Sensors());
        Assert.Contains("holds 2 recordings", Assert.Throws<HarkenException>(() => RecordingSource.Open(_folder["q"])).Message);
        Assert.Equal(["north_acc", "south_acc"], Dataset.Open(_folder.Write("recordings.csv", "recording,label\nq,walk\n")).Layout.Sensors.Select(sensor => sensor.Name));
    }

    [Fact]
    public void Labels_beside_a_recording_are_found_and_a_file_left_out_is_reported()
    {
        _folder.Write("ann/day.csv", Bare);
        _folder.Write("ann/day.labels.csv", "start,end,label\n0,2,walk\n");
        _folder.Write("bob/day.csv", Lines(Header + ",activity", 120, i => $"{i / 50.0},{Wobble(i)},{(i < 50 ? "run" : i < 70 ? "" : "sit")}"));
        _folder.Write("bob/heights.csv", "who,cm\nbob,180\n");
        var data = Dataset.Open(_folder.Path);
        Assert.Equal("ann walk,bob run+sit", Summary(data));
        Assert.Equal(new Annotation(1_400_000_000, 2_400_000_000, "sit"), data.Recordings[1].Annotations[1]);
        data.Notes.Warns("heights.csv");
        Assert.Single(RecordingSource.Open(_folder["ann/day.csv"]).Annotations);
    }

    [Fact]
    public void A_table_of_samples_is_parted_by_subject_and_recording_even_when_interleaved()
    {
        string[] spellings = ["Slow walk", "slow  walk ", "SLOW WALK"];
        string path = _folder.Write("all.csv", Lines("subject,trial,label,acc_x,acc_y,acc_z", 400, i => $"p{i % 2},{i / 200},{spellings[i % 3]},{Wobble(i)}"));
        var data = Dataset.Open(path, new() { RateHz = 50 });
        Assert.Equal("p0 Slow walk,p1 Slow walk,p0 Slow walk,p1 Slow walk", Summary(data));
        Assert.All(data.Recordings, recording => Assert.Equal(100, Assert.Single(recording.Runs).Length));
    }

    [Theory]
    [InlineData("f.csv")]
    [InlineData("f.tsv.gz")]
    [InlineData("f.parquet")]
    public void A_written_feature_table_reads_back_with_its_missing_cells(string name)
    {
        TableColumn[] columns =
        [
            TableColumn.Text("subject"), TableColumn.Text("label"), TableColumn.Text("recording"), TableColumn.Time("start", Clock.Utc), TableColumn.Time("end", Clock.Utc),
            TableColumn.Single("acc_x"), TableColumn.Single("acc_y"), TableColumn.Single("acc_z"), TableColumn.Single("rise_time"),
        ];
        static long Time(int second) => (1_710_410_400 + second) * Clock.Second;
        TableWriter.Write(_folder[name], columns, table =>
        {
            for (int i = 0; i < 6; i++)
                table.Text($"p{i / 3}").Text(i % 2 == 0 ? "=1+1" : "a, \"b\"").Text("r").Time(Time(i)).Time(Time(i + 3)).Numbers([i / 3f, i == 0 ? float.NaN : 1e-9f, -i, 7]);
        });

        var read = Dataset.Open(_folder[name]).Table!;
        Assert.Equal(["acc_x", "acc_y", "acc_z", "rise_time"], read.Schema.Names);
        Assert.Equal(["=1+1", "a, \"b\""], read.Targets.Classes);
        Assert.Equal([0, float.NaN, 0, 7, 1 / 3f, 1e-9f, -1, 7], read.Values.SliceRows(0, 2).Span.ToArray());
        Assert.Equal(new Example(0, 1, 1, Time(4), Time(7)), read.Targets.Examples[4]);
        Assert.True(name != "f.csv" || File.ReadAllText(_folder[name]).Contains(",'=1+1,", StringComparison.Ordinal));
    }

    [Fact]
    public void A_feature_table_needs_labels_only_for_learning_and_numbers_in_its_cells()
    {
        string unlabelled = _folder.Write("u.csv", ",f1,f2\n0,1.5,NA\n1,2,3\n");
        Assert.Equal([1.5f, float.NaN, 2, 3], DatasetFiles.TryOpenFeatures(unlabelled)!.Values.Span.ToArray());
        Assert.Contains("no column 'label'", Assert.Throws<HarkenException>(() => Dataset.Open(unlabelled)).Message);
        Assert.Contains(
            "line 3: 'high' under 'f2'", Assert.Throws<HarkenException>(() => Dataset.Open(_folder.Write("t.csv", "label,f1,f2\na,1,2\nb,2,high\na,3,4\n"))).Message);
        Assert.Null(DatasetFiles.TryOpenFeatures(_folder.Write("r.csv", Clean())));
    }

    [Fact]
    public void A_feature_table_keeps_a_row_that_starts_with_an_error_and_skips_a_rule()
    {
        var table = DatasetFiles.TryOpenFeatures(_folder.Write("f.csv", "f1,f2,label\n-,-,\n1,2,slow\u00A0walk\n#DIV/0!,3,run\n# a remark\n4,5,run\n"))!;
        Assert.Equal([1, 2, float.NaN, 3, 4, 5], table.Values.Span.ToArray());
        Assert.Equal(["run", "slow walk"], table.Targets.Classes);
    }

    private static string Summary(Dataset data) =>
        string.Join(',', data.Recordings.Select(recording => $"{recording.Subject} {string.Join('+', recording.Annotations.Select(span => span.Label))}"));
}
