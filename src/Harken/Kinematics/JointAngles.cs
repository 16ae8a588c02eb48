using Harken.Signals;
using Harken.Stages;

namespace Harken.Kinematics;

/// <summary>
/// Replaces inertial sensors by the angles of the joints between them. A device that is next to no other gives its tilt from
/// the calibration pose. Angles that the recording already holds, and channels of other kinds, pass through.
/// </summary>
[Stage("angles", "Joint angles from inertial sensors on neighbouring body segments, measured from a standing pose at the start (López-Nava 2018).")]
internal sealed record JointAngles : SignalStage
{
    [Option("Whether magnetometers give the devices a common north. If false, or if there are none, their movement does.")]
    public bool Compass { get; init; } = true;

    [Option("Seconds into each recording at which the person stands still, arms down.", Max = 86_400)]
    public double Pose { get; init; }

    public static HarkenException Unsuited(string what, IEnumerable<Sensor> sensors) => new(
        $"Angles need an accelerometer and a gyroscope at one placement, quaternions, or ready angles. {what} has {Names.List(sensors.Select(s => s.Name))}.");

    public override SignalLayout Output(SignalLayout input) => new Processor(input, this).Output;

    public override FrameProcessor Open(SignalLayout input) => new Processor(input, this);

    private sealed class Processor : FrameProcessor
    {
        private readonly BodyTracker _body;
        private readonly int[] _lone, _passed;

        public Processor(SignalLayout input, JointAngles options)
        {
            _body = new BodyTracker(input, options);
            Sensor[] passed = [.. input.Sensors.Where(sensor => sensor.Kind is SensorKind.JointAngle or SensorKind.Other)];
            _passed = [.. passed.SelectMany(sensor => Enumerable.Range(input.FirstChannel(sensor), sensor.Axes.Count))];
            var jointed = _body.Joints.SelectMany(joint => new[] { joint.Parent, joint.Child }).ToHashSet();
            bool holdsAngles = passed.Any(sensor => sensor.Kind == SensorKind.JointAngle);
            _lone = [.. Enumerable.Range(0, _body.Devices.Length).Where(d => !holdsAngles && !jointed.Contains(d))];
            if (_body.Devices.Length == 0 && passed.Length == 0)
                throw Unsuited("The data set", input.Sensors);

            var tilts = _lone.Select(d => new Sensor(SensorKind.JointAngle, _body.Devices[d].Placement, ["tilt"]));
            Output = new SignalLayout([.. _body.Joints.Select(joint => joint.Joint.Sensor), .. tilts, .. passed], input.RateHz);
        }

        public SignalLayout Output { get; }

        public override void BeginRun() => _body.BeginRun();

        public override void Process(ReadOnlySpan<float> input, Span<float> output)
        {
            int written = _body.Update(input, output);
            foreach (int device in _lone)
                output[written++] = _body.Tilt(device);
            foreach (int channel in _passed)
                output[written++] = input[channel];
        }
    }
}
