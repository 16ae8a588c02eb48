namespace Harken.Simulation;

/// <summary>
/// The numbers that fix a pose: the trunk's, then three for each joint of the right side, in the order of
/// <see cref="Kinematics.Joint.All"/>. The left side's follow. Angles are in degrees.
/// </summary>
internal enum Freedom
{
    /// <summary>Of the pelvis, in centimetres.</summary>
    Rise,

    /// <summary>Forward shift of the pelvis, in centimetres.</summary>
    Surge,

    /// <summary>Degrees a second by which the heading changes.</summary>
    Turn,

    /// <summary>Forward is positive.</summary>
    Lean,
    Tilt,
    Twist,
    ShoulderFlexion,
    ShoulderAbduction,
    ShoulderRotation,
    ElbowFlexion,
    Pronation = ElbowFlexion + 2,
    HipFlexion,
    HipAbduction,
    HipRotation,
    KneeFlexion,
    KneeRotation = KneeFlexion + 2,
}

/// <summary>How the left side moves, given the right.</summary>
internal enum Sides
{
    /// <summary>Half a cycle later, as in walking.</summary>
    Alternate,
    Together,

    /// <summary>The left arm keeps near the right's mean posture, lower and almost still.</summary>
    RightHanded,
}

/// <summary>One freedom over a cycle: a mean, a slow wander around it, and two harmonics with their peaks as shares of their periods.</summary>
internal readonly record struct Curve(
    Freedom Freedom, float Mean, float First = 0, float FirstPeak = 0, float Second = 0, float SecondPeak = 0, float Wander = 0);

/// <summary>An activity as the average person does it.</summary>
/// <param name="Name">Its label.</param>
/// <param name="CyclesPerSecond">Strides, strokes or repetitions.</param>
/// <param name="Sides">How the left side follows the right.</param>
/// <param name="Curves">The freedoms that are not zero; of two for one freedom, the later holds.</param>
internal sealed record Movement(string Name, float CyclesPerSecond, Sides Sides, Curve[] Curves)
{
    public const int TrunkFreedoms = 6, SideFreedoms = 12, Freedoms = TrunkFreedoms + (2 * SideFreedoms);
}
