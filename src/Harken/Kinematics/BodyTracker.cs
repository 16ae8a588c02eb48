using System.Numerics;
using Harken.Signals;

namespace Harken.Kinematics;

/// <summary>Follows every device of a layout, and every joint that has a device on both sides. It looks only backwards.</summary>
/// <remarks>
/// A still pose shows which way is up each segment, but not which way is forward. Movement shows that: elbows bend only
/// forward and knees only backward. Until one has, a device on the trunk is taken to lie flat, its z axis out of the skin.
/// </remarks>
internal sealed class BodyTracker
{
    // Weights of evidence for the facing, in seconds of a hinge bent at a right angle.
    private const double GuessWeight = 0.02, BallJointWeight = 0.01;

    private readonly SegmentMotion?[] _motions;
    private readonly Facing[] _leans, _faced;
    private readonly int _back, _backFaces;
    private readonly double _rateHz;

    public BodyTracker(SignalLayout layout, JointAngles options)
    {
        Devices = Device.In(layout);
        (_motions, _leans, _faced, _rateHz) = (new SegmentMotion?[Devices.Length], new Facing[Devices.Length], new Facing[Devices.Length], layout.RateHz);
        Pose = new CalibrationPose(Devices, layout.RateHz, options.Pose);
        var places = Devices.Select(device => Anatomy.Locate(device.Placement)).ToArray();
        int On(Segment segment) => Enumerable.Range(0, Devices.Length).Where(d => places[d]?.Segment == segment)
            .OrderBy(d => (places[d]!.Value.SideAssumed, places[d]!.Value.Rank)).FirstOrDefault(-1);
        SegmentMotion Motion(int device) => _motions[device] ??= new SegmentMotion(Devices[device], layout.RateHz);

        List<JointTracker> joints = [];
        foreach (var joint in Joint.All)
        {
            var (parent, child) = (On(joint.Parent), On(joint.Child));
            if (parent < 0 || child < 0 || layout.Find(SensorKind.JointAngle, joint.Sensor.Placement) is not null)
                continue;
            bool matched = Devices[parent].HasAcceleration && Devices[child].HasAcceleration
                && !(options.Compass && Devices[parent].HasMagnetometer && Devices[child].HasMagnetometer);
            joints.Add(new JointTracker(joint, Devices, parent, child, matched ? new(Motion(parent), Motion(child), layout.RateHz) : null, layout.RateHz));
        }

        (Joints, _back) = ([.. joints], On(Segment.Back));
        _backFaces = _back >= 0 && Names.Fold(Devices[_back].Placement) is "chest" or "sternum" or "thorax" or "torso" ? 1 : -1;
    }

    public Device[] Devices { get; }

    public JointTracker[] Joints { get; }

    public CalibrationPose Pose { get; }

    /// <summary>Call before the first frame and after each gap. The calibration is kept.</summary>
    public void BeginRun()
    {
        Pose.Restart();
        for (int d = 0; d < Devices.Length; d++)
        {
            Devices[d].Restart();
            _motions[d]?.Restart();
        }

        foreach (var joint in Joints)
            joint.Restart();
    }

    /// <summary>Takes a frame, and writes the angles of <see cref="Joints"/> in degrees.</summary>
    /// <returns>How many were written.</returns>
    public int Update(ReadOnlySpan<float> frame, Span<float> angles)
    {
        for (int d = 0; d < Devices.Length; d++)
        {
            Devices[d].Update(frame);
            _motions[d]?.Update();
        }

        Pose.Update();
        var guess = GuessFromTrunk();
        var shared = guess;
        GuessEachFacing(guess);
        for (int j = 0; j < Joints.Length; j++)
        {
            var joint = Joints[j];
            joint.Update(Pose, joint.Joint.IsHinge ? _leans : _faced);

            // A hip or shoulder may well be swinging sideways, so it only refines the guess, by swings within 30° of its line.
            if (Pose.IsFinal && (joint.Joint.IsHinge || guess == default || Math.Abs((joint.Swing * joint.Swing / guess.Line).Phase) < Math.PI / 3))
                joint.Learn(joint.Joint.IsHinge ? 1 : BallJointWeight);
            if ((joint.Joint.IsHinge ? Neighbour(j) : joint) is { MatchesHeadings: false })
                shared += joint.Evidence;
        }

        int written = 0;
        for (int j = 0; j < Joints.Length; j++)
        {
            // A hinge goes by its own axis, since an arm seldom hangs with its elbow pointing straight back.
            // A limb whose heading had to be matched keeps its evidence to itself, so that a poor match spoils no other.
            var (joint, other) = (Joints[j], Neighbour(j));
            var facing = joint.Joint.IsHinge ? joint.Evidence + (other is null ? default : shared.Turned(-other.HeadingAtPose).AtMost(GuessWeight))
                : joint.MatchesHeadings ? shared + joint.Evidence + (other?.Evidence.Turned(joint.HeadingAtPose) ?? default)
                : shared;
            joint.Write(facing, angles[written..]);
            written += joint.Joint.Sensor.Axes.Count;
        }

        return written;
    }

    /// <summary>How far a device leans from how it was in the pose, in degrees.</summary>
    public float Tilt(int device)
    {
        var up = Vector3.Transform(Vector3.UnitZ, Devices[device].Orientation * Quaternion.Conjugate(Pose[device]));
        return (float)double.RadiansToDegrees(Math.Atan2(Rotations.Horizontal(up).Magnitude, up.Z));
    }

    /// <summary>
    /// Guesses which way each device faced at the pose, for joints whose movement has not yet matched their headings: a limb
    /// mostly swings forward from the vertical, a shank backward, and the trunk leans forward.
    /// </summary>
    private void GuessEachFacing(Facing trunk)
    {
        foreach (var joint in Joints)
        {
            Lean(joint.Child, joint.Joint.Forward);
            _faced[joint.Child] = _leans[joint.Child];
        }

        foreach (var joint in Joints)
        {
            Lean(joint.Parent, joint.Parent == _back ? -1 : 1);
            _faced[joint.Parent] = _leans[joint.Parent] + (joint.Parent == _back ? trunk : joint.Evidence);
        }

        void Lean(int device, int forward)
        {
            var up = Rotations.Horizontal(Vector3.Transform(Vector3.UnitZ, Pose[device] * Quaternion.Conjugate(Devices[device].Orientation)));
            if (Pose.IsFinal)
                _leans[device] = (_leans[device] + Facing.Towards(forward * up, BallJointWeight / _rateHz)).AtMost(GuessWeight / 2);
        }
    }

    private Facing GuessFromTrunk()
    {
        var normal = _back < 0 ? 0 : Rotations.Horizontal(Vector3.Transform(Vector3.UnitZ, Pose[_back]));
        return normal.Magnitude > 0.7 ? Facing.Towards(_backFaces * normal, GuessWeight) : default;
    }

    /// <summary>The other joint of the same limb, if it is followed.</summary>
    private JointTracker? Neighbour(int j) => Joints[j].Joint.IsHinge
        ? j > 0 && Joints[j - 1].Child == Joints[j].Parent ? Joints[j - 1] : null
        : j + 1 < Joints.Length && Joints[j + 1].Parent == Joints[j].Child ? Joints[j + 1] : null;
}
