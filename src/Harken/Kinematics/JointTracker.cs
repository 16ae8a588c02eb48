using System.Numerics;

namespace Harken.Kinematics;

/// <summary>The angles of one joint, from the devices on the segments either side of it.</summary>
/// <remarks>
/// Each device's turn since the calibration pose is its segment's, however it is mounted. The child's turn relative to the
/// parent's is then known in the earth frame of the pose, and only needs the way the person faced to become anatomical.
/// </remarks>
internal sealed class JointTracker(Joint joint, Device[] devices, int parent, int child, RelativeHeading? heading, double rateHz)
{
    /// <summary>Devices that give their own orientations are taken to share north unless movement shows them this far apart, in radians.</summary>
    private const double SharedNorth = 0.3;

    private readonly CardanTracker _cardan = new(rateHz);
    private readonly bool _claimsNorth = devices[parent].HasOwnOrientation && devices[child].HasOwnOrientation;
    private bool _northRefuted;
    private Quaternion _relative;

    public Joint Joint => joint;

    /// <summary>An index into the devices.</summary>
    public int Parent => parent;

    public int Child => child;

    /// <summary>Whether the two devices' headings are being matched by their movement.</summary>
    public bool MatchesHeadings => heading is not null && (!_claimsNorth || _northRefuted);

    /// <summary>The turn from the child's earth frame to the parent's, at the pose.</summary>
    public double HeadingAtPose => MatchesHeadings ? heading!.AngleAtPose : 0;

    /// <summary>What the child's swings have shown, in the parent's earth frame at the pose.</summary>
    public Facing Evidence { get; private set; }

    /// <summary>Where the child now leans from the parent's long axis, reversed for a knee so that flexion points forward.</summary>
    public Complex Swing { get; private set; }

    public void Restart()
    {
        _cardan.Restart();
        heading?.Restart();
    }

    /// <summary>Takes the devices' current state, and the way each is thought to have faced at the pose in its own earth frame.</summary>
    public void Update(CalibrationPose pose, ReadOnlySpan<Facing> faced)
    {
        if (heading is not null)
        {
            // A strap sits about 0.2 m below the joint above it and 0.15 m above the one below; a shoulder is above the back's.
            Vector3 Up(int device) => Vector3.Transform(Vector3.UnitZ, Quaternion.Conjugate(pose[device]));
            float above = joint.Child is Segment.RightUpperArm or Segment.LeftUpperArm ? 0.25f : -0.15f;
            var expected = _claimsNorth && !_northRefuted ? 0 : faced[parent].Direction * Complex.Conjugate(faced[child].Direction);
            heading.Update(above * Up(parent), 0.2f * Up(child), expected);
            _northRefuted |= heading.Confidence >= 1 && Math.Abs(heading.Angle) > SharedNorth;
        }

        var between = Quaternion.Conjugate(devices[parent].Orientation) * Rotations.AboutUp(MatchesHeadings ? heading!.Angle : 0) * devices[child].Orientation;
        _relative = pose[parent] * between * Quaternion.Conjugate(pose[child]) * Rotations.AboutUp(-HeadingAtPose);
        Swing = joint.Forward * Rotations.Horizontal(Vector3.Transform(-Vector3.UnitZ, _relative));
    }

    /// <summary>Counts the current swing as pointing forward. Evidence fades as more comes, so that early errors do not last.</summary>
    public void Learn(double weight)
    {
        const double LeastSwing = 0.15, Memory = 20;
        if (Swing.Magnitude > LeastSwing)
            Evidence = (Evidence + Facing.Towards(Swing, weight * (heading?.Confidence is { } sure && MatchesHeadings ? sure : 1) / rateHz)).AtMost(weight * Memory);
    }

    /// <summary>Writes the angles in degrees, given the way the person faced in the parent's earth frame at the pose.</summary>
    public void Write(Facing facing, Span<float> angles)
    {
        var body = Rotations.AboutUp(facing.Angle - (Math.PI / 2));
        joint.Write(_cardan.Follow(Quaternion.Conjugate(body) * _relative * body) * joint.Signs, angles);
    }
}
