using System.Numerics;
using Harken.Data;
using Harken.Evaluation;
using Harken.Kinematics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Tests.Simulation;

public class SimulatorTests
{
    private static float[] Samples(RecordingSource source) => [.. source.ReadBlocks().SelectMany(block => block.Values.ToArray())];

    [Fact]
    public void A_data_set_has_each_person_doing_each_activity_for_the_time_asked()
    {
        var data = new Simulator { Placements = ["pocket", "wrist"] }.Dataset(people: 3, ["walking", "lying"], seconds: 10);

        var windows = WindowCutter.Cut(data, Windowing.Sliding(2, overlap: 0));

        Assert.Equal(["pocket_acc", "pocket_gyro", "wrist_acc", "wrist_gyro"], data.Layout.Sensors.Select(s => s.Name));
        Assert.Equal(["p1", "p2", "p3"], windows.Targets.SubjectNames);
        Assert.Equal([15, 15], windows.Targets.ClassCounts);
    }

    [Fact]
    public void The_seed_and_the_person_fix_the_samples()
    {
        var day = new Simulator().Day(minutes: 0.5);

        Assert.Equal(30 * 50 * 6, Samples(day).Length);
        Assert.Equal(Samples(day), Samples(new Simulator().Day(minutes: 0.5)));
        Assert.NotEqual(Samples(day), Samples(new Simulator { Seed = 1 }.Day(minutes: 0.5)));
        Assert.NotEqual(Samples(day), Samples(new Simulator().Day(person: 2, minutes: 0.5)));
    }

    [Fact]
    public void The_sensors_agree_with_the_true_orientation()
    {
        var simulator = new Simulator { Noise = 0, Sensors = [SensorKind.Accelerometer, SensorKind.Gyroscope, SensorKind.Orientation] };
        var frames = Recording.Read(simulator.Perform(1, [("running", 10), ("neutral", 1)])).Runs.Single().Samples.Transposed();
        Quaternion Truth(int i) => new(new Vector3(frames[i][7..]), frames[i, 6]);

        var (integrated, velocity) = (Truth(0), Vector3.Zero);
        for (int i = 1; i < frames.Rows; i++)
        {
            integrated *= Rotations.FromVector(new Vector3(frames[i][3..]) / 50);
            velocity += (Vector3.Transform(new Vector3(frames[i]), Truth(i)) - (Sensor.StandardGravity * Vector3.UnitZ)) / 50;
            Assert.InRange(Rotations.ToVector(Quaternion.Conjugate(integrated) * Truth(i)).Length(), 0, 1e-3);
        }

        Assert.InRange(velocity.Length(), 0, 0.01);
    }

    [Fact]
    public void Actions_fill_their_operations()
    {
        var spans = new Simulator().Routine(rounds: 2).Annotations.ToLookup(span => span.Level);

        Assert.Equal(8, spans["operation"].Count());
        Assert.All(spans["operation"], operation => Assert.Equal(
            operation.End - operation.Start,
            spans["action"].Where(action => action.Start >= operation.Start && action.End <= operation.End).Sum(action => action.End - action.Start)));
    }

    [Fact]
    public void Unknown_names_are_answered_with_the_known_ones()
    {
        Assert.Contains("walking", Assert.Throws<UsageException>(() => new Simulator().Dataset(1, ["flying"])).Message);
        Assert.Contains("pocket", Assert.Throws<UsageException>(() => new Simulator { Placements = ["hat"] }.Day()).Message);
    }

    [Fact]
    public void Simulated_people_differ_enough_to_make_new_ones_harder()
    {
        var data = new Simulator().Dataset();
        double Accuracy(string split) => Evaluator.Run(data, [Recipe.Parse("rich/normal-scores/ridge")], Split.Parse(split)).Results[0].Metrics.Accuracy;

        Assert.InRange(Accuracy("loso"), 0.85, Accuracy("kfold:5") - 0.01);
    }
}
