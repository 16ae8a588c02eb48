using System.Numerics;

namespace Harken.Kinematics;

/// <summary>What <see cref="Quaternion"/> lacks. Angles are in radians, and z is up.</summary>
internal static class Rotations
{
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
}
