using System.Numerics;
using Harken.Kinematics;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Tests.Kinematics;

public class JointAngleTests
{
    private static readonly SensorKind[] SixAxes = [SensorKind.Accelerometer, SensorKind.Gyroscope], NineAxes = [.. SixAxes, SensorKind.Magnetometer];

    /// <summary>The paper's five devices.</summary>
    private static readonly Simulator Worn = new() { Placements = ["back", "right_upper_arm", "right_forearm", "left_thigh", "left_shank"], Sensors = NineAxes };

    private static Recording Angles(RecordingSource source, JointAngles? stage = null) => SignalChain.Apply([stage ?? new JointAngles()], Recording.Read(source));

    /// <summary>Each angle's root-mean-square error over several people, from the first sample on.</summary>
    private static Dictionary<string, double> Errors(Simulator simulator, int people, IEnumerable<string> activities)
    {
        Dictionary<string, double> squares = [];
        var plan = activities.Select(activity => (activity, 15.0)).ToArray();
        for (int person = 1; person <= people; person++)
        {
            var found = Angles(simulator.Perform(person, plan));
            var truth = Recording.Read((simulator with { Sensors = [SensorKind.JointAngle] }).Perform(person, plan), found.Layout);
            foreach (var (c, name) in found.Layout.Channels.Index())
            {
                double square = found.Runs[0].Samples[c].ToArray().Zip(truth.Runs[0].Samples[c].ToArray(), (a, b) => Math.Pow(a - b, 2)).Average();
                squares[name] = squares.GetValueOrDefault(name) + (square / people);
            }
        }

        var errors = squares.ToDictionary(pair => pair.Key, pair => Math.Sqrt(pair.Value));
        TestContext.Current.TestOutputHelper!.WriteLine(
            string.Join('\n', errors.Select(pair => $"{pair.Key} {pair.Value:0.0}")) + $"\nall {Math.Sqrt(squares.Values.Average()):0.0}");
        return errors;
    }

    [Fact]
    public void With_magnetometers_all_ten_angles_are_within_three_degrees()
    {
        var errors = Errors(Worn with { Seed = 1 }, 10, Simulator.Activities);

        Assert.Equal(10, errors.Count);
        Assert.All(errors.Values, error => Assert.InRange(error, 0, 3));
    }

    [Fact]
    public void Without_magnetometers_movement_matches_the_headings()
    {
        var errors = Errors(Worn with { Seed = 1, Sensors = SixAxes }, 10, Simulator.Activities);

        Assert.All(errors, error => Assert.InRange(error.Value, 0, error.Key.EndsWith("flexion", StringComparison.Ordinal) ? 3 : 6));
    }

    [Theory]
    [InlineData("left_upper_arm left_wrist", "left_elbow", 3)]
    [InlineData("right_thigh right_ankle", "right_knee", 3)]
    [InlineData("chest left_upper_arm", "left_shoulder", 6)]
    [InlineData("waist right_thigh right_shank", "right_hip right_knee", 3)]
    public void Any_neighbours_give_their_joint(string placements, string joints, double degrees)
    {
        var errors = Errors(Worn with { Placements = placements.Split(' ') }, 2, ["walking", "squats"]);

        Assert.Equal(joints.Split(' '), errors.Keys.Select(name => name.Split('.')[0]).Distinct());
        Assert.All(errors.Values, error => Assert.InRange(error, 0, degrees));
    }

    [Fact]
    public void A_devices_own_quaternions_are_used() =>
        Assert.All(Errors(Worn with { Sensors = [.. SixAxes, SensorKind.Orientation], Noise = 3 }, 1, ["walking"]).Values, error => Assert.InRange(error, 0, 0.3));

    [Theory]
    [InlineData("right_shoulder", 90, 0, 0, 1, 0)]
    [InlineData("left_hip", 90, 0, 0, 1, 0)]
    [InlineData("right_knee", 90, 0, 0, -1, 0)]
    [InlineData("right_shoulder", 0, 90, 1, 0, 0)]
    [InlineData("left_shoulder", 0, 90, -1, 0, 0)]
    public void Flexion_is_forward_but_for_the_knee_and_abduction_is_outward(string joint, float flexion, float abduction, float right, float forward, float up)
    {
        var limb = Vector3.Transform(-Vector3.UnitZ, Joint.All.Single(j => j.Sensor.Placement == joint).Compose(new Vector3(flexion, abduction, 0)));

        Assert.InRange(Vector3.Distance(new Vector3(right, forward, up), limb), 0, 1e-6);
    }

    [Fact]
    public void Internal_rotation_turns_the_front_of_a_limb_towards_the_midline() => Assert.All(Joint.All, joint =>
        Assert.Equal(joint.Sensor.Placement.StartsWith("right", StringComparison.Ordinal) ? -1 : 1,
            Vector3.Transform(Vector3.UnitY, joint.Compose(new Vector3(0, 0, 90))).X, 1e-6f));

    [Fact]
    public void Cardan_angles_match_SciPy()
    {
        var reference = Repository.Reference("movement");
        var (angles, quaternions) = (reference.Matrix("cardan"), reference.Matrix("quaternions"));

        for (int i = 0; i < angles.Rows; i++)
            Assert.InRange(Vector3.Distance(new Vector3(angles[i]), new CardanTracker(50).Follow(new Vector4(quaternions[i]).AsQuaternion())), 0, 0.01);
    }

    [Theory]
    [InlineData(0, 175, 0)]
    [InlineData(200, 0, 0)]
    [InlineData(0, 0, 250)]
    public void Angles_run_on_through_gimbal_lock_and_past_half_a_turn(float x, float y, float z)
    {
        var (tracker, noise) = (new CardanTracker(50), Toy.Normal(400, 3));
        for (int i = 0; i < noise.Rows; i++)
        {
            var truth = new Vector3(x, y, z) * float.SinPi(i / 400f);
            var found = tracker.Follow(Joint.Cardan(truth) * Joint.Cardan(0.5f * new Vector3(noise[i])));
            Assert.InRange(Vector3.Distance(truth, found), 0, 8);
        }
    }

    [Theory]
    [InlineData("LeftUpperArm", "LeftUpperArm")]
    [InlineData("shank_r", "RightShank")]
    [InlineData("l_lower_leg", "LeftShank")]
    [InlineData("lower_leg_l", "LeftShank")]
    [InlineData("lower_arm", "RightForearm")]
    [InlineData("femur_l", "LeftThigh")]
    [InlineData("Lumbar", "Back")]
    [InlineData("left_leg", null)]
    [InlineData("pocket", null)]
    public void Placements_are_read_as_people_write_them(string placement, string? segment) => Assert.Equal(segment, Anatomy.Locate(placement)?.Segment.ToString());

    [Fact]
    public void A_later_pose_can_be_named()
    {
        var whole = Recording.Read(Worn.Perform(1, [("lying", 5), ("neutral", 4), ("walking", 5), ("neutral", 2)]));
        var fromLying = whole with { Runs = [new Run(0, whole.Runs[0].Samples.SliceColumns(300, whole.Runs[0].Length - 300))] };
        float Elbow(JointAngles stage) => Angles(fromLying.AsSource(), stage).Runs[0].Samples[3][^1];

        Assert.InRange(Elbow(new JointAngles { Pose = 7 }), -2, 2);
        Assert.InRange(Math.Abs(Elbow(new JointAngles())), 15, 90);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_calibration_outlasts_a_gap(bool compass)
    {
        var whole = Recording.Read(Worn.Perform(1, [("walking", 75)]));
        var samples = whole.Runs[0].Samples;
        var broken = whole with { Runs = [new Run(0, samples.SliceColumns(0, 1000)), new Run(50 * Clock.Second, samples.SliceColumns(2500, 1500))] };
        var stage = new JointAngles { Compass = compass };

        Matrix expected = Angles(whole.AsSource(), stage).Runs[0].Samples, found = Angles(broken.AsSource(), stage).Runs[1].Samples;

        for (int c = 0; c < expected.Rows; c++)
            Assert.Equal(expected[c][^250..].ToArray(), found[c][^250..].ToArray(), (a, b) => Math.Abs(a - b) < 5);
    }

    [Fact]
    public void Ready_angles_pass_through_and_a_lone_device_gives_its_tilt()
    {
        var ready = (Worn with { Sensors = [SensorKind.JointAngle] }).Day(minutes: 0.2);
        var lone = Angles(new Simulator().Perform(1, [("sitting", 3)]));

        Toy.AssertClose(Recording.Read(ready).Runs[0].Samples, Angles(ready).Runs[0].Samples, 0);
        Assert.Equal(["pocket.tilt"], lone.Layout.Channels);
        Assert.InRange(lone.Runs[0].Samples[0][^1], 60, 105);
        Assert.Contains("gyroscope", Assert.Throws<HarkenException>(() => Angles(new Simulator { Sensors = [SensorKind.Accelerometer] }.Day(minutes: 0.1))).Message);
    }

    [Fact]
    public void A_saved_recipe_goes_from_raw_sensors_to_labels_in_a_live_stream()
    {
        string[] activities = ["walking", "running", "squats", "standing"];
        using var file = new MemoryStream();
        Recipe.Parse("lopez-nava-2018").Fit(Worn.Dataset(4, activities, 15)).Save(file);
        var model = Recognizer.Load(new MemoryStream(file.ToArray()));
        var day = Worn.Day(minutes: 1.5, activities: activities);

        var stream = model.OpenStream();
        List<RecognizedActivity> live = [];
        foreach (var block in day.ReadBlocks())
        {
            for (int first = 0; first < block.Count; first += 7)
                live.AddRange(stream.Push(block.Slice(first, Math.Min(7, block.Count - first))));
        }

        live.AddRange(stream.Flush());
        var judged = live.SelectMany(window =>
            day.Annotations.Where(span => span.Start <= window.Start && window.End <= span.End).Select(span => span.Label == window.Label));
        Assert.Equal(model.Predict(day), live);
        Assert.InRange(judged.Average(right => right ? 1.0 : 0), 0.9, 1);
    }
}
