using Harken.Data;
using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>
/// OpenPack: packing work, labelled as operations and as the actions within them, with four inertial units on the arms. The units'
/// own quaternions are left out: their frame is undocumented, and is not that of the other columns.
/// </summary>
internal sealed class OpenPack : KnownDataset
{
    private const string Pattern = "u#/atr/atr#/s#.csv";

    private static readonly string[] Placements = ["right_wrist", "left_wrist", "right_upper_arm", "left_upper_arm"];
    private static readonly string[] Levels = ["operation", "action"];
    private static readonly string[] Columns = ["acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z"];

    public override DatasetInfo Info { get; } =
        new("openpack", "packing work: 10 operations and their actions, 4 units on the arms, 33 Hz", "Yoshimura et al. 2024", "CC BY-NC-SA 4.0");

    public override bool IsIn(FileTree tree) => Holds(tree, Pattern);

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        var sessions = Sessions(tree);
        return Dataset.FromSources(tree.Name, Workers.Map(sessions.Length, i => ReadSession(tree, sessions[i])), channels);
    }

    /// <summary>One unit's file stands for its session, with the other units and the labels.</summary>
    public override RecordingSource? TryOpenRecording(StoredFile file)
    {
        if (PathPattern.Match(file, Pattern) is null)
            return null;
        var tree = FolderAbove(file, 3).Where(other => other.Name == file.Name);
        return ReadSession(tree, Sessions(tree)[0]) with { Name = file.FullName };
    }

    /// <summary>The one session in a folder; null if the folder is not of this set.</summary>
    public RecordingSource? TryOpenSession(FileTree tree) => Sessions(tree) switch
    {
        [] => null,
        [var only] => ReadSession(tree, only) with { Name = tree.Name, Format = Info.Name },
        var several => throw new HarkenException($"{tree.Name} holds {several.Length} sessions of OpenPack. Give one by a file of it, such as {several[0][0].File}."),
    };

    private static (StoredFile File, int[] Numbers)[][] Sessions(FileTree tree) =>
        [.. Matching(tree, Pattern).Where(unit => unit.Numbers[1] is >= 1 and <= 4).GroupBy(unit => (unit.Numbers[0], unit.Numbers[2]))
            .Select(units => units.ToArray())];

    private static RecordingSource ReadSession(FileTree tree, (StoredFile File, int[] Numbers)[] units)
    {
        var (first, numbers) = units[0];
        var blocks = Workers.Map(units.Length, i => ReadUnit(units[i].File, Placements[units[i].Numbers[1] - 1]));
        return RecordingSource.FromBlocks(first.FullName, [.. blocks.SelectMany(unit => unit)]) with
        {
            Subject = FormattableString.Invariant($"U{numbers[0]:D4}"),
            Clock = Clock.In(TimeSpan.FromHours(9)),
            Annotations = [.. Levels.SelectMany(level => Matching(tree, $"u#/annotation/openpack-{level}s/s#.csv")
                .Where(table => table.Numbers[0] == numbers[0] && table.Numbers[1] == numbers[2]).SelectMany(table => ReadSpans(table.File, level)))],
        };
    }

    private static SampleBlock[] ReadUnit(StoredFile file, string placement)
    {
        const double LatestMillisecond = 4e12;
        using var fields = RowReader.Open(file, ',');
        fields.Next();
        int timeColumn = fields.Column("unixtime");
        int[] columns = Array.ConvertAll(Columns, fields.Column);
        List<long> times = [];
        List<float> acceleration = [], rotation = [];
        while (fields.Next())
        {
            times.Add(fields.Number(timeColumn) is >= 0 and < LatestMillisecond and var time
                ? (long)time * 1_000_000
                : throw fields.Fault("the time is not in Unix milliseconds."));
            for (int axis = 0; axis < 3; axis++)
            {
                acceleration.Add((float)(fields.Number(columns[axis]) * Sensor.StandardGravity));
                rotation.Add((float)double.DegreesToRadians(fields.Number(columns[3 + axis])));
            }
        }

        long[] shared = times.Count > 1 ? [.. times] : throw new HarkenException($"{file} holds no samples. Copy or download it again, or remove it.");
        return [new(new Sensor(SensorKind.Accelerometer, placement), shared, acceleration.ToArray()),
            new(new Sensor(SensorKind.Gyroscope, placement), shared, rotation.ToArray())];
    }

    /// <summary>The operation <c>Null</c>, and the actions within it, mark time that has no label.</summary>
    private static List<Annotation> ReadSpans(StoredFile file, string level)
    {
        using var fields = RowReader.Open(file, ',');
        fields.Next();
        int start = fields.Column("start"), end = fields.Column("end"), label = fields.Column(level), operation = fields.Column(Levels[0]);
        List<Annotation> spans = [];
        while (fields.Next())
        {
            if (fields.Text(operation) != "Null" && fields.Text(label) is { Length: > 0 } name)
                spans.Add(new Annotation(Time(fields.Text(start)), Time(fields.Text(end)), name, level));
        }

        return spans;

        long Time(string text) => DateText.Parse(text) is { Base: not TimeBase.Elapsed } moment
            ? moment.Time
            : throw fields.Fault("a start or end is not a date and time. Copy or download the file again.");
    }
}
