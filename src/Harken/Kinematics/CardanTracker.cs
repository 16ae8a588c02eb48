using System.Numerics;

namespace Harken.Kinematics;

/// <summary>Follows a rotation as angles about x, the new y and the new z that do not jump.</summary>
/// <remarks>
/// Every rotation has two such sets of angles, and each repeats every 360°. The one nearest the last is taken, so abduction
/// can pass 90° and a twist 180°. Near 90° about y (gimbal lock), x and z turn about the same line and noise would fling both
/// around; there x is let change ever more slowly, and y and z take up the rest.
/// </remarks>
internal sealed class CardanTracker(double rateHz)
{
    /// <summary>The sine of the distance from gimbal lock, 20°, inside which x is slowed.</summary>
    private const float LockZone = 0.34f;

    private const float SlowedPerSecond = 8;

    private Vector3? _last;

    public void Restart() => _last = null;

    /// <summary>The angles in degrees.</summary>
    public Vector3 Follow(Quaternion rotation)
    {
        var axis = Vector3.Transform(Vector3.UnitZ, rotation);
        float x = float.RadiansToDegrees(MathF.Atan2(-axis.Y, axis.Z)), clearance = MathF.Sqrt((axis.Y * axis.Y) + (axis.Z * axis.Z)) / LockZone;
        Vector3 first = Complete(rotation, x), second = Nearest(new Vector3(x + 180, 180 - first.Y, first.Z + 180), default);
        var smallest = Size(first) <= Size(second) ? first : second;
        if (_last is not { } last)
            return (_last = smallest).Value;

        float power = clearance * clearance * clearance * clearance;
        float gain = clearance >= 1 ? 1 : 1 - MathF.Exp(-SlowedPerSecond * power / ((1 - power) * (float)rateHz));
        var angles = Nearest(Complete(rotation, last.X + (gain * MathF.IEEERemainder(x - last.X, 180))), last);

        // A path round the lock can end a whole turn out, or on the other set. No joint goes that far, so it is undone.
        return (_last = clearance >= 1 && Size(angles) > Size(smallest) + 180 ? smallest : angles).Value;
    }

    /// <summary>The y and z that come closest to the rotation, given x.</summary>
    private static Vector3 Complete(Quaternion rotation, float x)
    {
        var rest = Joint.Cardan(new Vector3(-x, 0, 0)) * rotation;
        var axis = Vector3.Transform(Vector3.UnitZ, rest);
        float y = float.RadiansToDegrees(MathF.Atan2(axis.X, axis.Z));
        var twist = Joint.Cardan(new Vector3(0, -y, 0)) * rest;
        return new Vector3(x, y, MathF.IEEERemainder(float.RadiansToDegrees(2 * MathF.Atan2(twist.Z, twist.W)), 360));
    }

    private static Vector3 Nearest(Vector3 angles, Vector3 to) => angles - (360 * Vector3.Round((angles - to) / 360));

    private static float Size(Vector3 angles) => Vector3.Sum(Vector3.Abs(angles));
}
