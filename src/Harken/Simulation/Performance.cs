using Harken.Kinematics;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Simulation;

/// <summary>Plays movements one after another, blending each into the next, and reads the devices block by block.</summary>
/// <param name="simulator">The devices and their rate.</param>
/// <param name="person">Who moves.</param>
/// <param name="steps">The movements, each with the seconds it lasts, its lead-in included.</param>
/// <param name="blendSeconds">How long the lead-in from the movement before takes.</param>
/// <param name="seed">Fixes what differs from one occasion to the next.</param>
internal sealed class Performance(Simulator simulator, Person person, IReadOnlyList<(Movement Movement, double Seconds)> steps, double blendSeconds, int seed)
{
    private const int BlockLength = 512;

    /// <summary>Each kind at each placement, then the true angles of each joint that moves a segment with a device on it.</summary>
    public (Sensor Sensor, int Index)[] Outputs { get; } =
    [
        .. simulator.Placements.SelectMany((placement, device) =>
            simulator.Sensors.Where(kind => kind != SensorKind.JointAngle).Select(kind => (new Sensor(kind, placement), device))),
        .. Joint.All.Select((joint, index) => (joint.Sensor, index)).Where(output => simulator.Sensors.Contains(SensorKind.JointAngle)
            && simulator.Placements.Any(placement => WornDevice.SegmentAt(placement) == Joint.All[output.index].Child)),
    ];

    public IEnumerable<SampleBlock> Blocks(long start)
    {
        double rateHz = simulator.RateHz;
        WornDevice[] devices = [.. simulator.Placements.Select((placement, i) => new WornDevice(placement, person, new Rng(seed, ~i), simulator.Noise, rateHz))];
        using var bodies = Bodies().GetEnumerator();
        void Advance()
        {
            bodies.MoveNext();
            foreach (var device in devices)
                device.Follow(bodies.Current);
        }

        Advance();
        Advance();
        long total = (long)Math.Round(steps.Sum(step => step.Seconds) * rateHz);
        for (long first = 0; first < total; first += BlockLength)
        {
            long[] times = new long[Math.Min(BlockLength, total - first)];
            float[][] values = [.. Outputs.Select(output => new float[times.Length * output.Sensor.Axes.Count])];
            for (int i = 0; i < times.Length; i++)
            {
                times[i] = start + Clock.Nanoseconds((first + i) / rateHz);
                int inertial = Outputs.Length;
                while (inertial > 0 && Outputs[inertial - 1] is ({ Kind: SensorKind.JointAngle } sensor, int joint))
                    Joint.All[joint].Write(bodies.Current.Angles(joint), values[--inertial].AsSpan(i * sensor.Axes.Count));
                Advance();
                for (int o = 0; o < inertial; o++)
                    devices[Outputs[o].Index].Read(Outputs[o].Sensor.Kind, values[o].AsSpan(i * Outputs[o].Sensor.Axes.Count));
            }

            for (int o = 0; o < Outputs.Length; o++)
                yield return new SampleBlock(Outputs[o].Sensor, times, values[o]);
        }
    }

    /// <summary>The body at each sample, from the one before the first, without end.</summary>
    private IEnumerable<Body> Bodies()
    {
        var occasion = new Rng(seed);
        var body = new Body(person.Size, occasion.Uniform(-180, 180));
        float[] pose = new float[Movement.Freedoms];
        Bout current = new(steps[0].Movement, person, occasion), former = current;
        (int step, double began, double formerBegan) = (0, 0, 0);
        for (long sample = -1; ; sample++)
        {
            double time = sample / simulator.RateHz;
            while (step + 1 < steps.Count && time >= began + steps[step].Seconds)
            {
                (former, formerBegan, began) = (current, began, began + steps[step].Seconds);
                current = new Bout(steps[++step].Movement, person, occasion);
            }

            // A quintic step keeps acceleration continuous.
            float x = step == 0 ? 1 : (float)Math.Min(1, (time - began) / blendSeconds), share = x * x * x * (10 + (x * ((6 * x) - 15)));
            Array.Clear(pose);
            current.AddPose(time - began, share, pose);
            if (x < 1)
                former.AddPose(time - formerBegan, 1 - share, pose);
            body.Move(pose, 1 / simulator.RateHz);
            yield return body;
        }
    }
}
