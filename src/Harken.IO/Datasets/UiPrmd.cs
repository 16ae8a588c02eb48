using Harken.Data;
using Harken.IO.Files;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>
/// UI-PRMD: joint angles of rehabilitation movements, a file for each repetition. The files do not name their columns, so each
/// triplet is a joint with a number.
/// </summary>
internal sealed class UiPrmd : KnownDataset
{
    private const string Pattern = "m#_s#_e#_angles.txt";
    private const int OpticalJoints = 39, KinectJoints = 22;

    private static readonly string[] Movements =
    [
        "deep_squat", "hurdle_step", "inline_lunge", "side_lunge", "sit_to_stand",
        "straight_leg_raise", "shoulder_abduction", "shoulder_extension", "shoulder_rotation", "shoulder_scaption",
    ];

    public override DatasetInfo Info { get; } =
        new("ui-prmd", "10 people, 10 rehabilitation movements, 117 optical joint angles, 100 Hz", "Vakanski et al. 2018", "PDDL");

    public override bool IsIn(FileTree tree) => Holds(tree, Pattern);

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        // The Kinect's files have the same names as the optical ones, and are read only where they are alone.
        var optical = tree.Where(file => !file.Path.Contains("Kinect/", StringComparison.OrdinalIgnoreCase));
        var files = Matching(IsIn(optical) ? optical : tree, Pattern);
        int joints = Joints(files[0].File);
        var notes = new ReadingNotes();
        var map = Map(joints, notes).Select(tree.Name, channels, notes);
        var recordings = Workers.Map(files.Length, i =>
        {
            var (file, numbers) = files[i];
            using var grid = NumberGrid.Read(file, 3 * joints);
            return map.ToRecording(file.FullName, grid.Values) with
            {
                Subject = Text(numbers[1]),
                Annotations = [Annotation.Whole(Label(Movements, numbers[0], file))],
            };
        });
        return Dataset.FromRecordings(tree.Name, recordings, channels) with { Notes = notes, Windowing = Windowing.Segments };
    }

    public override RecordingSource? TryOpenRecording(StoredFile file)
    {
        if (PathPattern.Match(file.FullName, Pattern) is not [int movement, int person, _] || !FirstLine.IsNumbers(file))
            return null;
        int joints = Joints(file);
        var notes = new ReadingNotes();
        using var grid = NumberGrid.Read(file, 3 * joints);
        return Map(joints, notes).ToSource(file.FullName, grid.Values) with
        {
            Subject = Text(person),
            Annotations = [Annotation.Whole(Label(Movements, movement, file))],
            Notes = notes,
        };
    }

    private static int Joints(StoredFile file) =>
        FirstLine.Of(file).Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Length == 3 * KinectJoints ? KinectJoints : OpticalJoints;

    private static ColumnMap Map(int joints, ReadingNotes notes)
    {
        int rateHz = joints == KinectJoints ? 30 : 100;
        notes.Assume($"The files have no times or column names: the rate is taken as {rateHz} Hz, and each three columns as a joint, joint1 to joint{joints}.");
        return new ColumnMap([.. Enumerable.Range(0, joints).Select(j => new SensorColumns(new Sensor(SensorKind.JointAngle, $"joint{j + 1}"), 3 * j))], rateHz);
    }
}
