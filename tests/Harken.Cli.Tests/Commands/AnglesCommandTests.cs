using System.Globalization;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Papers;
using Harken.Reports.Sections;
using Harken.Signals;
using Harken.Simulation;
using Harken.Stages;

namespace Harken.Cli.Tests.Commands;

public sealed class AnglesCommandTests : IDisposable
{
    private static readonly Simulator Leg = new()
    {
        Placements = ["back", "left_thigh", "left_shank"],
        Sensors = [SensorKind.Accelerometer, SensorKind.Gyroscope, SensorKind.Magnetometer],
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private static float[] Column(string[] lines, string name) =>
        [.. lines.Skip(1).Select(line => float.Parse(line.Split(',')[Array.IndexOf(lines[0].Split(','), name)], CultureInfo.InvariantCulture))];

    private static string[] Descriptions(IEnumerable<Block> blocks, string title) =>
        [.. blocks.OfType<Table>().Single(table => table.Title == title).Rows.Select(row => row[^1].Text)];

    private string Save(Simulator simulator, Func<string, string>? rename = null, int firstRow = 0)
    {
        var recording = Recording.Read(simulator.Perform(1, [("squats", 10)]));
        var frames = recording.Runs[0].Samples.Transposed();
        var rows = Enumerable.Range(firstRow, frames.Rows - firstRow)
            .Select(i => string.Join(',', frames[i].ToArray().Select(v => (double)v).Prepend(i / simulator.RateHz)
                .Select(v => v.ToString("0.######", CultureInfo.InvariantCulture))));
        string path = _folder["squats.csv"];
        File.WriteAllLines(path, rows.Prepend(string.Join(',', recording.Layout.Channels.Select(rename ?? (name => name)).Prepend("time"))));
        return path;
    }

    [Fact]
    public void It_writes_orientations_then_angles_and_plots_them()
    {
        var outcome = CommandLine.Succeeds("angles", Save(Leg), "-o", _folder["angles.csv"], "--report", _folder["angles.html"]);

        string[] lines = File.ReadAllLines(_folder["angles.csv"]);
        var truth = Recording.Read((Leg with { Sensors = [SensorKind.JointAngle] }).Perform(1, [("squats", 10)])).Runs[0].Samples;
        Assert.StartsWith("time,back_quat_w,back_quat_x,back_quat_y,back_quat_z,left_thigh_quat_w", lines[0]);
        Assert.EndsWith("left_hip.internal_rotation,left_knee.flexion,left_knee.internal_rotation", lines[0]);
        Assert.Equal(truth[3].ToArray(), Column(lines, "left_knee.flexion"), (a, b) => Math.Abs(a - b) < 3);
        Assert.Contains("left_knee.flexion", outcome.Out);
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.Contains("<title>internal rotation</title>", File.ReadAllText(_folder["angles.html"]));
    }

    [Fact]
    public void Its_own_table_is_read_back_as_ready_angles()
    {
        CommandLine.Succeeds("angles", Save(Leg), "-o", _folder["angles.csv"]);

        string[] again = CommandLine.Succeeds("angles", _folder["angles.csv"]).Lines;

        Assert.Equal(Column(File.ReadAllLines(_folder["angles.csv"]), "left_knee.flexion"), Column(again, "left_knee.flexion"));
    }

    [Fact]
    public void A_single_unplaced_sensor_gets_a_row_for_each_sample()
    {
        string[] lines = CommandLine.Succeeds("angles", Save(new Simulator { RateHz = 200 }, name => name["pocket_".Length..])).Lines;

        Assert.Equal(("time,quat_w,quat_x,quat_y,quat_z", 1 + (15 * 200)), (lines[0], lines.Length));
    }

    [Fact]
    public void A_missing_pose_and_a_missing_north_are_warned_of()
    {
        string error = CommandLine.Succeeds("angles", Save(Leg, firstRow: 250), "--no-compass").Error;

        Assert.Contains("No still second", error);
        Assert.Contains("matched by movement", error);
    }

    [Fact]
    public void An_accelerometer_alone_is_refused_and_leaves_no_file()
    {
        Assert.Contains("gyroscope", CommandLine.Fails(1, "angles", Save(Leg with { Sensors = [SensorKind.Accelerometer] }), "-o", _folder["angles.csv"]));
        Assert.False(File.Exists(_folder["angles.csv"]));
    }

    [Fact]
    public void Activities_are_described_by_what_moves_and_what_is_held()
    {
        string[] words = Descriptions(MovementSections.Of(Leg.Dataset(2, ["sitting", "squats", "standing"], 10)), "Movement by activity");

        Assert.Contains("knee flexion held near", words[0]);
        Assert.Matches(@"knee (flexion and extension|extension and flexion), -?\d+° to \d+°", words[1]);
        Assert.Equal("Still, near the neutral pose.", words[2]);
        Assert.Empty(MovementSections.Of(new Simulator().Dataset(1, ["sitting"], 3)));
    }

    [Fact]
    public void The_timeline_report_describes_the_bouts_that_were_recognised()
    {
        Recipe.Parse("lopez-nava-2018").Fit(Leg.Dataset(3, ["walking", "squats"], 10)).Save(_folder["legs.harken"]);

        CommandLine.Succeeds("predict", Save(Leg), "--model", _folder["legs.harken"], "--report", _folder["day.html"]);

        Assert.Matches("(?s)Movement by segment.*squats.*knee", File.ReadAllText(_folder["day.html"]));
    }

    [Fact]
    public void A_short_bout_is_told_stroke_by_stroke()
    {
        var layout = new SignalLayout([new Sensor(SensorKind.JointAngle, "right_elbow", ["flexion"])], 50);
        float[] curl = [.. Enumerable.Range(0, 150).Select(i => Math.Min(Math.Min(2f * i, 98), 2f * (149 - i)))];
        var recording = Recording.FromSamples("curl", layout, new Matrix(curl, 1, curl.Length)).AsSource();

        Assert.Equal(
            ["Right elbow flexion 98° in 1.0 s, then right elbow extension 98° in 1.0 s."],
            Descriptions(MovementSections.Of(recording, [new RecognizedActivity(0, 3 * Clock.Second, "curl", 1)]), "Movement by segment"));
    }

    [Fact]
    public void A_long_trace_keeps_its_peaks_and_gaps_in_few_points()
    {
        var trace = new Trace("knee");
        for (int i = 0; i < 100_000; i++)
        {
            if (i == 70_000)
                trace.Break();
            trace.Add(i, i == 12_345 ? 9 : 0);
        }

        var points = trace.ToSeries().Points;
        Assert.InRange(points.Count, 2, 10_000);
        Assert.Contains((12_345, 9), points);
        Assert.Single(points, point => double.IsNaN(point.Y));
    }

    [Fact]
    public void The_papers_tables_come_from_raw_sensors()
    {
        var document = new Document("");
        var data = Leg.Dataset(5, ["walking", "squats", "sitting"], 5) with { Windowing = Windowing.Segments };

        new LopezNava2018().Reproduce(new PaperRun(data, new FitContext()) { Quick = true }, document);

        Assert.Equal(
            Enumerable.Range(2, 7).Select(number => $"Table {number}"),
            document.Blocks.Select(block => (block as Table)?.Title ?? (block as Chart)?.Title ?? "")
                .Where(title => title.StartsWith("Table", StringComparison.Ordinal)).Select(title => title[..7]));
        Assert.InRange(document.Blocks.OfType<Table>().ElementAt(2).Rows.Last()[6].Value!.Value, 0.9, 1);
    }

    [Fact]
    public void Weighted_deviations_are_those_of_the_papers_own_confusion_matrix()
    {
        int[] sizes = [7, 11, 10, 8, 8, 3, 4, 7, 9, 23], right = [6, 10, 10, 5, 6, 1, 3, 5, 8, 20];
        var windows = sizes.SelectMany((size, c) => Enumerable.Range(0, size).Select(i => (c, i < right[c] ? c : (c + 1) % 10)));

        var (mean, deviation) = LopezNava2018.Weighted(new Evaluation.Metrics([.. sizes.Select((_, c) => $"{c}")], windows), scores => scores.Recall);

        Assert.Equal((0.822, 0.136), (Math.Round(mean, 3), Math.Round(deviation, 3)));
    }
}
