using System.Globalization;
using Harken.IO;
using Harken.IO.Folders;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Cli.Tests.Commands;

public sealed class CohortTests : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>Three people who walk for a minute across midnight.</summary>
    public CohortTests()
    {
        var start = new DateTimeOffset(2025, 3, 1, 23, 59, 35, TimeSpan.FromHours(1));
        var simulator = new Simulator { RateHz = 25, Sensors = [SensorKind.Accelerometer], Start = start };
        foreach (var (person, name) in new[] { (1, "p1.csv"), (2, "p10.csv"), (3, "site/p1.csv") })
            Study.Write(_folder[$"cohort/{name}"], simulator.Perform(person, [("walking", 60)]), skipSeconds: 5);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Days_are_split_at_local_midnight_or_at_that_of_the_zone_given()
    {
        CommandLine.Succeeds("predict", _folder["cohort/p1.csv"], "--days", _folder["local.csv"]);
        CommandLine.Succeeds("predict", _folder["cohort/p1.csv"], "--days", _folder["utc.csv"], "--timezone", "UTC");

        Assert.Equal(["2025-03-01", "2025-03-02"], Column("local.csv", "day"));
        Assert.Equal([1 / 3.0, 2 / 3.0], Column("local.csv", "wear_min").Select(text => double.Parse(text, CultureInfo.InvariantCulture)), (a, b) =>
            Math.Abs(a - b) < 0.05);
        Assert.Equal(["2025-03-01"], Column("utc.csv", "day"));
    }

    [Fact]
    public void A_recording_over_several_days_is_reported_day_by_day()
    {
        string[] lines = File.ReadAllLines(_folder["cohort/p1.csv"]);
        File.WriteAllLines(_folder["long.csv"], [.. lines, .. lines.Skip(1).Select(line => line.Replace("2025-03-", "2025-04-", StringComparison.Ordinal))]);

        var printed = CommandLine.Succeeds("predict", _folder["long.csv"], "-o", _folder["timeline.csv"], "--report", _folder["long.html"]);

        Assert.Contains("Minutes per day", printed.Out);
        Assert.Equal(4, File.ReadAllText(_folder["long.html"]).Split("class=\"lane\"").Length - 1);
    }

    [Fact]
    public void A_bad_file_is_listed_and_the_others_are_labelled_as_they_are_alone()
    {
        _folder.Write("cohort/p2.cwa", "not a recording");
        _folder.Write("cohort/README.txt", "Notes on the study");

        var outcome = CommandLine.Run([.. Arguments("out"), "--json"]);

        Assert.Equal(1, outcome.Status);
        Assert.Equal("p2.cwa", Assert.Single(outcome.Json.GetProperty("failed").EnumerateArray()).GetProperty("recording").GetString());
        Assert.Equal(["done", "failed", "done", "done"], Column("out/status.csv", "status"));
        Assert.Equal(["p1.csv", "p1.csv", "p10.csv", "p10.csv", "site/p1.csv", "site/p1.csv"], Column("out/summary.csv", "recording"));
        Assert.Equal(CommandLine.Succeeds("predict", _folder["cohort/site/p1.csv"]).Out, File.ReadAllText(_folder["out/timelines/site/p1.csv.csv"]));
    }

    [Fact]
    public void A_second_run_does_only_what_was_cut_off_or_has_changed()
    {
        CommandLine.Succeeds(Arguments("cohort/out"));
        string summary = File.ReadAllText(_folder["cohort/out/summary.csv"]);
        string finished = _folder.Write("cohort/out/timelines/p1.csv.csv", "untouched"), changed = _folder.Write("cohort/out/timelines/site/p1.csv.csv", "outdated");
        string halfWritten = _folder.Write($"cohort/out/timelines/p10.csv.csv.{Guid.NewGuid():N}.tmp", "start,e");
        File.Delete(_folder["cohort/out/.results/p10.csv.json"]);
        File.AppendAllText(_folder["cohort/site/p1.csv"], "\n");

        Assert.Contains("1 recording was already done", CommandLine.Succeeds(Arguments("cohort/out")).Error);

        Assert.Equal(summary, File.ReadAllText(_folder["cohort/out/summary.csv"]));
        Assert.Equal("untouched", File.ReadAllText(finished));
        Assert.StartsWith("start,end", File.ReadAllText(changed));
        Assert.False(File.Exists(halfWritten));
        CommandLine.Succeeds([.. Arguments("cohort/out"), "--windows"]);
        Assert.StartsWith("start,end", File.ReadAllText(finished));
    }

    [Theory]
    [InlineData("0/2", "1/2")]
    [InlineData("2/2", "1/2")]
    public void Shards_counted_from_zero_or_one_join_into_the_whole_runs_summary(string first, string second)
    {
        CommandLine.Succeeds(Arguments("whole"));

        CommandLine.Succeeds([.. Arguments("parts"), "--shard", first]);
        Assert.Equal(["done", "waiting", "done"], Column("parts/status.csv", "status"));
        CommandLine.Succeeds([.. Arguments("parts"), "--shard", second]);

        Assert.Equal(File.ReadAllText(_folder["whole/summary.csv"]), File.ReadAllText(_folder["parts/summary.csv"]));
    }

    [Fact]
    public void A_folder_with_a_file_for_each_sensor_is_one_member()
    {
        const string Files = "ann/Accelerometer.csv ann/Gyroscope.csv ann/meta/time.csv flat/acc_1.csv flat/acc_2.csv "
            + "named/bo_acc.csv named/cy_acc.csv x.cwa x_labels.csv y.zip notes.pdf";
        foreach (string name in Files.Split(' '))
            _folder.Write($"mixed/{name}", "");

        Assert.Equal("ann flat/acc_1.csv flat/acc_2.csv named/bo_acc.csv named/cy_acc.csv x.cwa y.zip",
            string.Join(' ', CohortMember.Find([_folder["mixed"]]).Select(member => member.Name)));
    }

    [Fact]
    public void Files_that_differ_only_in_their_sensor_are_one_member()
    {
        foreach (string person in new[] { "ann", "bo" })
        {
            _folder.Write($"flat/{person}_acc.csv", "time (s),acc_x (g),acc_y (g),acc_z (g)\n0,0,0,1\n0.02,0,0,1\n0.04,0,0,1\n");
            _folder.Write($"flat/{person}_gyro.csv", "time (s),gyro_x (rad/s),gyro_y (rad/s),gyro_z (rad/s)\n0,0,0,1\n0.02,0,0,1\n0.04,0,0,1\n");
        }

        var members = CohortMember.Find([_folder["flat"]]);

        Assert.Equal(["ann", "bo"], members.Select(member => member.Name));
        Assert.Equal(["acc", "gyro"], members[1].Open(new ReadOptions()).Tracks.Select(track => track.Sensor.Name));
    }

    [Fact]
    public void Mistakes_name_the_option_that_mends_them()
    {
        Assert.Contains("--out-dir", CommandLine.Fails(2, "predict", _folder["cohort"]));
        Assert.Contains("--out-dir", CommandLine.Fails(2, "predict", _folder["cohort"], "--shard", "0/2"));
        Assert.Contains("I/N", CommandLine.Fails(2, [.. Arguments("out"), "--shard", "3/2"]));
        Assert.Contains("results alone", CommandLine.Fails(2, Arguments("cohort")));
    }

    [Fact]
    public void What_cannot_be_labelled_prints_no_header_and_says_why()
    {
        File.WriteAllLines(_folder["short.csv"], File.ReadLines(_folder["cohort/p1.csv"]).Take(30));
        string table = _folder.Write("table.arff", "@attribute mean numeric\n@attribute class {a}\n@data\n1,a\n");

        var outcome = CommandLine.Run("predict", _folder["short.csv"]);

        Assert.Equal((1, ""), (outcome.Status, outcome.Out));
        Assert.Contains("is a table of features", CommandLine.Fails(1, "predict", table));
    }

    private string[] Arguments(string output) => ["predict", _folder["cohort"], "--out-dir", _folder[output]];

    private IEnumerable<string> Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(_folder[file]).Select(line => line.Split(','))];
        return rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)]);
    }
}
