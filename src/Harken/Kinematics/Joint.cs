using System.Numerics;
using Harken.Signals;

namespace Harken.Kinematics;

/// <summary>
/// A rigid part of the body. In the neutral pose (standing, arms down, palms to the thighs) every segment has the same
/// frame: x to the person's right, y forward, z up.
/// </summary>
internal enum Segment
{
    Back,
    RightUpperArm,
    RightForearm,
    RightThigh,
    RightShank,
    LeftUpperArm,
    LeftForearm,
    LeftThigh,
    LeftShank,
}

/// <summary>
/// A joint and its sign conventions. The child turns from the parent about x (flexion), then its new y (abduction), then
/// its own long axis z (internal rotation or pronation). The left side mirrors the right, so that names mean the same on both.
/// </summary>
internal sealed class Joint
{
    private Joint(string name, Segment parent, Segment child, params string[] movements)
    {
        (Parent, Child) = (parent, child);
        Side = child < Segment.LeftUpperArm ? 1 : -1;
        Forward = name == "knee" ? -1 : 1;
        Sensor = new Sensor(SensorKind.JointAngle, $"{(Side > 0 ? "right" : "left")}_{name}", movements);
    }

    /// <summary>Shoulder, elbow, hip and knee, right then left. A parent's joint comes before its child's.</summary>
    public static IReadOnlyList<Joint> All { get; } = [.. OneSide(Segment.RightUpperArm), .. OneSide(Segment.LeftUpperArm)];

    public Segment Parent { get; }

    public Segment Child { get; }

    /// <summary>1 on the right, -1 on the left.</summary>
    public int Side { get; }

    /// <summary>1 if flexion carries the child forward, -1 if backward.</summary>
    public int Forward { get; }

    /// <summary>The joint's name, and the movements in which its angles rise.</summary>
    public Sensor Sensor { get; }

    /// <summary>Elbows and knees do not abduct.</summary>
    public bool IsHinge => Sensor.Axes.Count == 2;

    /// <summary>The child's rotation in the parent's frame, from flexion, abduction and rotation in degrees.</summary>
    public Quaternion Compose(Vector3 degrees) => Cardan(degrees * Signs);

    /// <summary>Turns anatomical angles into angles about x, y and z, and back.</summary>
    public Vector3 Signs => new(Forward, -Side, Side);

    /// <summary>Turns by degrees about x, then the new y, then the new z.</summary>
    public static Quaternion Cardan(Vector3 degrees)
    {
        var (sin, cos) = Vector3.SinCos(degrees * (MathF.PI / 360));
        return new Quaternion(sin.X, 0, 0, cos.X) * new Quaternion(0, sin.Y, 0, cos.Y) * new Quaternion(0, 0, sin.Z, cos.Z);
    }

    /// <summary>Writes the angles that this joint has, in the order of its sensor's axes.</summary>
    public void Write(Vector3 degrees, Span<float> axes)
    {
        (axes[0], axes[1]) = (degrees.X, degrees.Y);
        axes[Sensor.Axes.Count - 1] = degrees.Z;
    }

    private static Joint[] OneSide(Segment upperArm) =>
    [
        new("shoulder", Segment.Back, upperArm, "flexion", "abduction", "internal_rotation"),
        new("elbow", upperArm, upperArm + 1, "flexion", "pronation"),
        new("hip", Segment.Back, upperArm + 2, "flexion", "abduction", "internal_rotation"),
        new("knee", upperArm + 2, upperArm + 3, "flexion", "internal_rotation"),
    ];
}
