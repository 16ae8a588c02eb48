using Harken.Data;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Simulation;

/// <summary>
/// Makes labelled recordings of simulated people, who differ in size, pace, style and how their devices sit. Equal settings
/// give equal samples. It serves demonstrations and tests: a model trained on it says nothing about real people.
/// </summary>
/// <remarks>Every recording opens with three unlabelled seconds of standing still, arms down, from which joint angles are measured.</remarks>
public sealed record Simulator
{
    private const double PoseSeconds = 3, TransitionSeconds = 2, ActionBlendSeconds = 0.9;

    /// <summary>The everyday activities. The first six are used where none are named.</summary>
    public static IReadOnlyList<string> Activities { get; } = [.. Repertoire.Everyday.Select(movement => movement.Name)];

    /// <summary>Chooses the population and everything that happens to it.</summary>
    public int Seed { get; init; }

    /// <summary>Samples per second, from 5 to 500.</summary>
    public double RateHz { get; init; } = 50;

    /// <summary>
    /// Where devices are worn: <c>pocket</c>, <c>wrist</c>, <c>waist</c>, <c>chest</c>, <c>back</c>, or <c>left_</c> or <c>right_</c>
    /// before <c>upper_arm</c>, <c>forearm</c>, <c>wrist</c>, <c>thigh</c>, <c>shank</c> or <c>ankle</c>.
    /// </summary>
    public IReadOnlyList<string> Placements { get; init; } = ["pocket"];

    /// <summary>What each device gives. Orientations, and the angles of the joint above each device, are the true ones.</summary>
    public IReadOnlyList<SensorKind> Sensors { get; init; } = [SensorKind.Accelerometer, SensorKind.Gyroscope];

    /// <summary>When recordings begin; null counts seconds from zero.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>Scales the sensors' noise, bias and gain error.</summary>
    internal double Noise { get; init; } = 1;

    /// <summary>Scales the differences between people and between their mountings.</summary>
    internal double Variety { get; init; } = 1;

    /// <summary>One recording for each of the subjects <c>p1</c>, <c>p2</c> and so on, who do each activity for <paramref name="seconds"/>.</summary>
    public Dataset Dataset(int people = 6, IReadOnlyList<string>? activities = null, double seconds = 30) =>
        Gather(people, person => Perform(person, [.. OrUsual(activities).Select(activity => (activity, seconds))]));

    /// <summary>
    /// A stretch of someone's day: activities in random order and of random lengths, with unlabelled transitions. Samples are
    /// made as they are read, so any length takes the same memory. The default person is in no data set of under 100 people.
    /// </summary>
    public RecordingSource Day(int person = 100, double minutes = 10, IReadOnlyList<string>? activities = null)
    {
        if (!(minutes is >= 0.1 and <= 100_000))
            throw new ArgumentOutOfRangeException(nameof(minutes), minutes, "A simulated day lasts from 0.1 to 100,000 minutes.");
        string[] order = OrUsual(activities);
        var random = new Person(Seed, person, Variety).Habit("day");
        double left = (60 * minutes) - PoseSeconds, usual = Math.Clamp(left / (2 * order.Length), 10, 900);
        List<(string Activity, double Seconds)> plan = [];
        while (left > 0)
        {
            if (plan.Count % order.Length == 0)
                random.Shuffle(order.AsSpan());
            double seconds = Math.Round(usual * random.Uniform(0.5, 1.5));
            seconds = left - seconds < usual / 2 ? left : seconds;
            plan.Add((order[plan.Count % order.Length], seconds - TransitionSeconds));
            left -= seconds;
        }

        return Perform(person, plan) with { Name = $"simulated day of p{person}" };
    }

    /// <summary>One person doing each activity for its seconds, after an unlabelled transition of two seconds.</summary>
    public RecordingSource Perform(int person, IReadOnlyList<(string Activity, double Seconds)> plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        var script = new Script(Origin);
        foreach (var (activity, seconds) in plan)
        {
            if (!(seconds is > 0 and <= 1e7))
                throw new ArgumentOutOfRangeException(nameof(plan), seconds, "An activity lasts more than 0 and at most 10,000,000 seconds.");
            script.Add(activity, TransitionSeconds + seconds, TransitionSeconds, Annotation.DefaultLevel);
        }

        return Record(person, script, TransitionSeconds);
    }

    /// <summary>A <see cref="Routine"/> for each of several people. They are told apart best at the wrist.</summary>
    public Dataset Composites(int people = 4, int rounds = 3) => Gather(people, person => Routine(person, rounds));

    /// <summary>
    /// One person doing four kitchen tasks (level <c>operation</c>) in each round. Each lasts about 20 seconds and is made of
    /// shorter ones (level <c>action</c>), which the tasks share and which are sometimes skipped or swapped.
    /// </summary>
    public RecordingSource Routine(int person = 100, int rounds = 3)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rounds);
        var random = new Person(Seed, person, Variety).Habit("routine");
        var script = new Script(Origin);
        var operations = Repertoire.Operations.ToArray();
        for (int round = 0; round < rounds; round++)
        {
            random.Shuffle(operations.AsSpan());
            foreach (var (name, usual) in operations)
            {
                string[] actions = [.. usual.Where((_, i) => i % 2 == 0 || random.NextDouble() > 0.2)];
                random.Shuffle(actions.AsSpan(random.Next(actions.Length - 1), 2));
                long start = script.Now;
                foreach (string action in actions)
                    script.Add(action, Math.Round(random.Uniform(2.5, 5), 1), 0, "action");
                script.Annotations.Add(new Annotation(start, script.Now, name, "operation"));
            }
        }

        return Record(person, script, ActionBlendSeconds);
    }

    private long Origin => Start is { } start ? Clock.Nanoseconds(start) : 0;

    private static string[] OrUsual(IReadOnlyList<string>? activities) => [.. activities is { Count: > 0 } ? activities : Activities.Take(6)];

    private static Dataset Gather(int people, Func<int, RecordingSource> record)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(people);
        var recordings = Workers.Map(people, i => Recording.Read(record(i + 1)));
        return Data.Dataset.FromRecordings("simulated people", recordings, [.. recordings[0].Layout.Sensors.Select(sensor => sensor.Name)]) with { Format = "simulated" };
    }

    private RecordingSource Record(int number, Script script, double blendSeconds)
    {
        if (!(RateHz is >= 5 and <= 500))
            throw new UsageException(FormattableString.Invariant($"The simulator runs at 5 to 500 Hz, not {RateHz}."));
        if (Sensors.Contains(SensorKind.Other))
            throw new UsageException("The simulator has no sensor of kind Other.");
        foreach (string placement in Placements)
            WornDevice.SegmentAt(placement);

        var person = new Person(Seed, number, Variety);
        int occasion = (int)person.Habit(string.Join(' ', script.Steps.Select(step => step.Movement.Name))).NextBits();
        var performance = new Performance(this, person, script.Steps, blendSeconds, occasion);
        if (performance.Outputs.Length == 0)
            throw new UsageException("The simulator needs a placement and a sensor to record with.");
        return new RecordingSource($"simulated p{number}", [.. performance.Outputs.Select(o => new SensorTrack(o.Sensor, RateHz))], () => performance.Blocks(Origin))
        {
            Format = "simulated",
            Subject = $"p{number}",
            Clock = Start is { } start ? Clock.In(start.Offset) : Clock.Elapsed,
            Annotations = script.Annotations,
        };
    }

    private sealed class Script(long origin)
    {
        private double _seconds = PoseSeconds;

        public List<(Movement Movement, double Seconds)> Steps { get; } = [(Repertoire.Neutral, PoseSeconds)];

        public List<Annotation> Annotations { get; } = [];

        public long Now => origin + Clock.Nanoseconds(_seconds);

        public void Add(string name, double seconds, double unlabelledSeconds, string level)
        {
            long start = Now + Clock.Nanoseconds(unlabelledSeconds);
            Steps.Add((Repertoire.Find(name), seconds));
            _seconds += seconds;
            Annotations.Add(new Annotation(start, Now, name, level));
        }
    }
}
