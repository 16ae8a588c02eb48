namespace Harken.Signals;

/// <summary>What a sensor measures, which fixes its unit.</summary>
public enum SensorKind
{
    /// <summary>Acceleration with gravity, in m/s². A phone lying face up reads z = +9.81.</summary>
    Accelerometer,

    /// <summary>Angular rate, in rad/s.</summary>
    Gyroscope,

    /// <summary>Magnetic field, in µT, or unitless where the device gives no unit.</summary>
    Magnetometer,

    /// <summary>Acceleration with gravity removed, in m/s².</summary>
    LinearAcceleration,

    /// <summary>A device's estimate of gravity, in m/s², signed like <see cref="Accelerometer"/>.</summary>
    Gravity,

    /// <summary>A unit quaternion w, x, y, z that turns the sensor's frame into east-north-up.</summary>
    Orientation,

    /// <summary>The angles of a joint, in degrees. The placement names the joint, and each axis a movement.</summary>
    JointAngle,

    /// <summary>Any other evenly sampled values, in their own units, each axis naming one.</summary>
    Other,
}

/// <summary>One sensor at one place on the body. Immutable; equal when kind, placement and axes are.</summary>
public sealed record Sensor
{
    /// <summary>Standard gravity in m/s².</summary>
    public const float StandardGravity = 9.80665f;

    private static readonly string[] KindNames = ["acc", "gyro", "mag", "linacc", "gravity", "quat", "angle", "other"];
    private static readonly string[] UnitNames = ["m/s^2", "rad/s", "uT", "m/s^2", "m/s^2", "", "deg", ""];
    private static readonly string[] VectorAxes = ["x", "y", "z"];
    private static readonly string[] QuaternionAxes = ["w", "x", "y", "z"];

    /// <summary>Describes a sensor.</summary>
    /// <param name="kind">What it measures.</param>
    /// <param name="placement">Where it is worn, such as <c>right_wrist</c>; empty if that is not known.</param>
    /// <param name="axes">The names of its values; by default x, y, z, led by w for an orientation.</param>
    public Sensor(SensorKind kind, string placement = "", IEnumerable<string>? axes = null)
    {
        ArgumentNullException.ThrowIfNull(placement);
        (Kind, Placement) = (kind, placement);
        Axes = axes?.ToArray() ?? (kind == SensorKind.Orientation ? QuaternionAxes : VectorAxes);
        ArgumentOutOfRangeException.ThrowIfZero(Axes.Count, nameof(axes));
    }

    /// <summary>What it measures.</summary>
    public SensorKind Kind { get; }

    /// <summary>Where it is worn; empty if that is not known.</summary>
    public string Placement { get; }

    /// <summary>The names of its values, in the order that samples hold them.</summary>
    public IReadOnlyList<string> Axes { get; }

    /// <summary>The name on the command line, such as <c>acc</c> or <c>torso_gyro</c>.</summary>
    public string Name => Placement.Length == 0 ? KindName : $"{Placement}_{KindName}";

    internal string KindName => KindNames[(int)Kind];

    internal string Unit => UnitNames[(int)Kind];

    /// <summary>Whether its values are the x, y and z of a vector.</summary>
    internal bool IsVector => Kind < SensorKind.Orientation && Axes.SequenceEqual(VectorAxes);

    /// <summary>Whether it is a vector of acceleration or rotation.</summary>
    internal bool IsMotion => IsVector && Kind is SensorKind.Accelerometer or SensorKind.LinearAcceleration or SensorKind.Gyroscope;

    /// <inheritdoc/>
    public bool Equals(Sensor? other) => ReferenceEquals(this, other)
        || (other is not null && Kind == other.Kind && Placement == other.Placement && Axes.SequenceEqual(other.Axes));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Placement);

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static SensorKind? ParseKind(string name) => Array.IndexOf(KindNames, name) is >= 0 and int i ? (SensorKind)i : null;

    /// <summary>The name of one axis: <c>torso_acc_x</c>, or <c>right_elbow.flexion</c> for a joint.</summary>
    internal string ChannelName(int axis) => Kind is not (SensorKind.JointAngle or SensorKind.Other) ? $"{Name}_{Axes[axis]}"
        : Placement.Length == 0 ? Axes[axis] : $"{Placement}.{Axes[axis]}";
}
