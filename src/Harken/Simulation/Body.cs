using System.Numerics;
using Harken.Kinematics;

namespace Harken.Simulation;

/// <summary>Forward kinematics: where each segment is, and how it is turned, in a pose. The world is east-north-up.</summary>
/// <remarks>The pelvis sways but does not travel, because steady travel is invisible to inertial sensors.</remarks>
internal sealed class Body(float size, double headingDegrees)
{
    private readonly Quaternion[] _orientations = new Quaternion[Joint.All.Count + 1];
    private readonly Vector3[] _origins = new Vector3[Joint.All.Count + 1];
    private readonly Vector3[] _angles = new Vector3[Joint.All.Count];
    private double _heading = headingDegrees;

    /// <summary>Takes the pose, <paramref name="seconds"/> after the one before.</summary>
    public void Move(ReadOnlySpan<float> pose, double seconds)
    {
        _heading = Math.IEEERemainder(_heading + (pose[(int)Freedom.Turn] * seconds), 720);
        var facing = Joint.Cardan(new Vector3(0, 0, (float)_heading));
        _orientations[0] = facing * Joint.Cardan(new Vector3(-pose[(int)Freedom.Lean], pose[(int)Freedom.Tilt], pose[(int)Freedom.Twist]));
        _origins[0] = Vector3.Transform(0.01f * size * new Vector3(0, pose[(int)Freedom.Surge], pose[(int)Freedom.Rise]), facing);
        for (int j = 0; j < _angles.Length; j++)
        {
            var joint = Joint.All[j];
            _angles[j] = new Vector3(pose[(Movement.TrunkFreedoms + (3 * j))..]);
            _orientations[(int)joint.Child] = _orientations[(int)joint.Parent] * joint.Compose(_angles[j]);
            _origins[(int)joint.Child] = Position(joint.Parent, Centre(joint));
        }
    }

    public Quaternion Orientation(Segment segment) => _orientations[(int)segment];

    /// <summary>A point given in metres from a segment's upper joint (the pelvis, for the back) on a body of average size.</summary>
    public Vector3 Position(Segment segment, Vector3 offset) => _origins[(int)segment] + Vector3.Transform(size * offset, Orientation(segment));

    /// <summary>Flexion, abduction and rotation of one of <see cref="Joint.All"/>, in degrees.</summary>
    public Vector3 Angles(int joint) => _angles[joint];

    private static Vector3 Centre(Joint joint) => joint.Child switch
    {
        Segment.RightUpperArm or Segment.LeftUpperArm => new(0.19f * joint.Side, 0, 0.49f),
        Segment.RightForearm or Segment.LeftForearm => new(0, 0, -0.31f),
        Segment.RightThigh or Segment.LeftThigh => new(0.09f * joint.Side, 0, 0),
        _ => new(0, 0, -0.42f),
    };
}
