using static Harken.Simulation.Freedom;

namespace Harken.Simulation;

/// <summary>What the simulated body can do. The curves are drawn to look plausible; they are not fitted to recorded people.</summary>
internal static class Repertoire
{
    private static readonly Curve[] Upright =
    [
        new(Lean, 1, Wander: 1.5f), new(Tilt, 0, Wander: 1.5f), new(Turn, 0, Wander: 3), new(ShoulderFlexion, 2, Wander: 4),
        new(ShoulderAbduction, 6, Wander: 2), new(ElbowFlexion, 14, Wander: 7), new(Pronation, 10, Wander: 8),
        new(HipFlexion, 2, Wander: 2), new(KneeFlexion, 5, Wander: 2),
    ];

    private static readonly Curve[] Seated =
    [
        new(Rise, -42), new(Surge, -35), new(Lean, -4, Wander: 4), new(ShoulderFlexion, 14, Wander: 5), new(ShoulderAbduction, 12),
        new(ShoulderRotation, 22), new(ElbowFlexion, 62, Wander: 9), new(Pronation, 50, Wander: 12), new(HipFlexion, 78, Wander: 2),
        new(HipAbduction, 9, Wander: 3), new(KneeFlexion, 82, Wander: 6),
    ];

    private static readonly Curve[] Gait =
    [
        new(Rise, -2, 0, 0, 2, 0.55f), new(Surge, 0, 0, 0, 1, 0.2f), new(Turn, 0, Wander: 14), new(Lean, 4, 0, 0, 1, 0.2f), new(Tilt, 0, 2.5f, 0.15f),
        new(Twist, 0, 5, 0), new(ShoulderFlexion, -2, 16, 0.5f), new(ShoulderAbduction, 9, 2, 0), new(ShoulderRotation, 8, 5, 0.5f),
        new(ElbowFlexion, 28, 11, 0.55f), new(Pronation, 14, 6, 0.5f), new(HipFlexion, 13, 21, 0.97f, 4, 0.55f), new(HipAbduction, 0, 4, 0.68f),
        new(HipRotation, 0, 4, 0.4f), new(KneeFlexion, 26, 20, 0.72f, 15, 0.42f), new(KneeRotation, 0, 5, 0.55f),
    ];

    /// <summary>Standing still in the pose at which every angle is zero.</summary>
    public static Movement Neutral { get; } = new("neutral", 0.25f, Sides.Together, []);

    public static Movement[] Everyday { get; } =
    [
        new("walking", 0.92f, Sides.Alternate, Gait),
        new("running", 1.38f, Sides.Alternate,
        [
            .. Gait, new(Rise, -4, 0, 0, 3.2f, 0.8f), new(Lean, 9, 0, 0, 2, 0.3f), new(Twist, 0, 9, 0), new(ShoulderFlexion, -12, 24, 0.45f),
            new(ElbowFlexion, 88, 14, 0.5f), new(HipFlexion, 22, 27, 0.9f, 5, 0.5f), new(KneeFlexion, 48, 30, 0.68f, 18, 0.35f),
        ]),
        new("sitting", 0.25f, Sides.Together, Seated),
        new("standing", 0.25f, Sides.Together, Upright),
        new("upstairs", 0.84f, Sides.Alternate,
        [
            .. Gait, new(Rise, -4, 0, 0, 2.4f, 0.65f), new(Lean, 9, 0, 0, 1.5f, 0.2f), new(ShoulderFlexion, 2, 13, 0.5f), new(ElbowFlexion, 36, 10, 0.55f),
            new(HipFlexion, 33, 23, 0.95f, 5, 0.7f), new(KneeFlexion, 46, 30, 0.88f, 11, 0.62f),
        ]),
        new("downstairs", 0.98f, Sides.Alternate,
        [
            .. Gait, new(Rise, -4, 0, 0, 2.6f, 0.7f), new(Lean, 3, 0, 0, 1, 0.2f), new(ShoulderFlexion, 0, 11, 0.5f), new(ElbowFlexion, 33, 9, 0.55f),
            new(HipFlexion, 21, 14, 0.86f, 5, 0.5f), new(KneeFlexion, 44, 30, 0.62f, 10, 0.3f),
        ]),
        new("cycling", 1.15f, Sides.Alternate,
        [
            new(Rise, 0, 0, 0, 0.3f, 0), new(Turn, 0, Wander: 8), new(Lean, 28, Wander: 2), new(Tilt, 0, 2, 0.2f, Wander: 2), new(ShoulderFlexion, 68, 1.5f, 0),
            new(ShoulderAbduction, 14), new(ElbowFlexion, 28, 2, 0.1f), new(Pronation, 70), new(HipFlexion, 76, 21, 0, 2, 0.2f), new(KneeFlexion, 72, 36, 0.92f),
        ]),
        new("lying", 0.22f, Sides.Together,
        [
            new(Rise, -45), new(Lean, -84, 0.3f), new(Twist, 0, Wander: 3), new(ShoulderAbduction, 18), new(ShoulderRotation, 30), new(ElbowFlexion, 42, Wander: 3),
            new(Pronation, 35), new(HipFlexion, 14), new(HipRotation, -14), new(KneeFlexion, 16),
        ]),
        new("squats", 0.4f, Sides.Together,
        [
            new(Rise, -19, 19, 0.5f), new(Surge, -8, 8, 0.5f), new(Lean, 18, 16), new(ShoulderFlexion, 46, 36), new(ElbowFlexion, 18, 5), new(Pronation, 55),
            new(HipFlexion, 50, 45), new(HipAbduction, 10, 6), new(KneeFlexion, 54, 46),
        ]),
        new("jumping-jacks", 0.95f, Sides.Together,
        [
            new(Rise, 2, 0, 0, 5, 0.5f), new(ShoulderFlexion, 12), new(ShoulderAbduction, 72, 60), new(ShoulderRotation, -20, 20, 0.5f), new(ElbowFlexion, 22, 8),
            new(HipFlexion, 12, 0, 0, 8), new(HipAbduction, 11, 10), new(KneeFlexion, 24, 0, 0, 16),
        ]),
        new("eating", 0.22f, Sides.RightHanded,
        [
            .. Seated, new(Lean, 10, 4), new(ShoulderFlexion, 30, 12, 0, 3), new(ShoulderAbduction, 22, 6), new(ElbowFlexion, 98, 28, 0, 8),
            new(Pronation, 10, 35, 0.5f),
        ]),
        new("brushing-teeth", 3.8f, Sides.RightHanded,
        [
            .. Upright, new(Lean, 9, Wander: 3), new(ShoulderFlexion, 42, 1.5f, Wander: 7), new(ShoulderAbduction, 30, Wander: 9),
            new(ShoulderRotation, 32, 3, 0.1f), new(ElbowFlexion, 122, 2.5f, 0.4f), new(Pronation, 20, 4, Wander: 25),
        ]),
    ];

    /// <summary>The short actions from which <see cref="Operations"/> are made.</summary>
    public static Movement[] Actions { get; } =
    [
        Handwork("reach", 0.45f, new(Lean, 8, 6), new(ShoulderFlexion, 58, 34), new(ElbowFlexion, 52, 30, 0.5f), new(Pronation, 40, 15)),
        Handwork("stir", 1.5f, new(ShoulderFlexion, 28, 8), new(ShoulderRotation, 28, 11, 0.25f), new(ElbowFlexion, 78, 10, 0.5f), new(Pronation, 45)),
        Handwork("chop", 2.3f, new(Lean, 12), new(ShoulderFlexion, 18, 3), new(ElbowFlexion, 80, 9, 0.05f, 2, 0.3f), new(Pronation, 8)),
        Handwork("wipe", 1.1f, new(Lean, 20), new(ShoulderFlexion, 48, 7, 0.25f), new(ShoulderAbduction, 20, 15), new(ElbowFlexion, 42, 9), new(Pronation, 72)),
        Handwork("pour", 0.4f, new(ShoulderFlexion, 38, 5), new(ShoulderAbduction, 26, 12), new(ElbowFlexion, 72), new(Pronation, 38, 38)),
        Handwork("drink", 0.35f, new(Lean, -2, 3, 0.5f), new(ShoulderFlexion, 42, 18), new(ElbowFlexion, 112, 20), new(Pronation, 14, 14)),
        new("carry", 0.85f, Sides.Alternate, [.. Gait, new(ShoulderFlexion, 14, 2, 0.5f), new(ElbowFlexion, 82, 2, 0.5f), new(Pronation, -10)]),
    ];

    /// <summary>Composite activities. They share their actions, so that no single window tells them apart.</summary>
    public static (string Name, string[] Actions)[] Operations { get; } =
    [
        ("cooking", ["reach", "chop", "chop", "pour", "stir", "wipe", "stir"]),
        ("making-tea", ["carry", "reach", "pour", "stir", "drink", "drink"]),
        ("cleaning", ["reach", "pour", "wipe", "wipe", "carry", "wipe"]),
        ("setting-table", ["wipe", "reach", "carry", "reach", "carry", "pour"]),
    ];

    public static Movement Find(string name)
    {
        Movement[] all = [.. Everyday, .. Actions, Neutral];
        return Array.Find(all, movement => movement.Name == name)
            ?? throw new UsageException($"The simulator has no activity '{name}'. It has {Names.List(all.Select(m => m.Name), 30)}.");
    }

    private static Movement Handwork(string name, float cyclesPerSecond, params Curve[] curves) => new(name, cyclesPerSecond, Sides.RightHanded, [.. Upright, .. curves]);
}
