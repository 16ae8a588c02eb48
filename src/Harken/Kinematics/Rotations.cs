using System.Numerics;

namespace Harken.Kinematics;

/// <summary>What <see cref="Quaternion"/> lacks. Angles are in radians, and z is up.</summary>
internal static class Rotations
{
    /// <summary>The unit vector of x, y or z. <c>WithElement</c> would be shorter, but optimised arm64 code gave one axis for every index in a loop.</summary>
    public static Vector3 Axis(int index) => index == 0 ? Vector3.UnitX : index == 1 ? Vector3.UnitY : Vector3.UnitZ;

    /// <summary>The rotation about a vector by its length.</summary>
    public static Quaternion FromVector(Vector3 rotation)
    {
        float angle = rotation.Length();
        var (sin, cos) = MathF.SinCos(angle / 2);
        return angle > 0 ? new Quaternion(rotation * (sin / angle), cos) : Quaternion.Identity;
    }

    /// <summary>The axis of a rotation times its angle, the short way round.</summary>
    public static Vector3 ToVector(Quaternion q)
    {
        var axis = new Vector3(q.X, q.Y, q.Z) * (q.W < 0 ? -1 : 1);
        float sin = axis.Length();
        return sin > 0 ? axis * (2 * MathF.Atan2(sin, Math.Abs(q.W)) / sin) : Vector3.Zero;
    }

    /// <summary>Anticlockwise, seen from above.</summary>
    public static Quaternion AboutUp(double angle)
    {
        var (sin, cos) = Math.SinCos(angle / 2);
        return new Quaternion(0, 0, (float)sin, (float)cos);
    }

    /// <summary>The smallest rotation that makes a unit vector point up.</summary>
    public static Quaternion Levelling(Vector3 unit) =>
        unit.Z > -0.999999f ? Quaternion.Normalize(new Quaternion(unit.Y, -unit.X, 0, 1 + unit.Z)) : new Quaternion(1, 0, 0, 0);

    /// <summary>A vector's part in the horizontal plane, as x + iy.</summary>
    public static Complex Horizontal(Vector3 vector) => new(vector.X, vector.Y);

    /// <summary>Reads w, x, y, z.</summary>
    public static Quaternion Read(ReadOnlySpan<float> values) => new(values[1], values[2], values[3], values[0]);

    /// <summary>Writes w, x, y, z.</summary>
    public static void Write(Quaternion q, Span<float> values) => (values[0], values[1], values[2], values[3]) = (q.W, q.X, q.Y, q.Z);
}
