using Harken.Numerics;

namespace Harken.Simulation;

/// <summary>One person doing one movement once: the average curves, changed by the person's habits and by the occasion.</summary>
internal sealed class Bout
{
    private readonly Track[] _tracks = new Track[Movement.Freedoms];
    private readonly double _cyclesPerSecond, _phase;
    private readonly Drift _pace, _effort;

    /// <param name="movement">What is done.</param>
    /// <param name="person">Who does it.</param>
    /// <param name="occasion">The draws that differ each time.</param>
    public Bout(Movement movement, Person person, Rng occasion)
    {
        var habit = person.Habit(movement.Name);
        double Differ(double betweenPeople) => betweenPeople * person.Variety * (habit.Normal() + (0.35 * occasion.Normal()));

        _cyclesPerSecond = movement.CyclesPerSecond * person.Cadence * Math.Exp(Differ(0.05));
        (_phase, _pace, _effort) = (occasion.NextDouble(), new Drift(occasion), new Drift(occasion));
        double vigour = person.Vigour * Math.Exp(Differ(0.08));
        foreach (var curve in movement.Curves.Reverse().DistinctBy(c => c.Freedom))
        {
            int index = (int)curve.Freedom;
            double posture = curve.Freedom < Freedom.Lean ? 0 : Differ(2.5 + (0.05 * Math.Abs(curve.Mean)));
            var track = new Track(
                (float)(curve.Mean + posture), (float)(curve.First * vigour * Math.Exp(Differ(0.1))), (float)(curve.FirstPeak + Differ(0.015)),
                (float)(curve.Second * vigour * Math.Exp(Differ(0.16))), (float)(curve.SecondPeak + Differ(0.04)),
                curve.Wander + (0.08f * curve.First), new Drift(occasion));
            _tracks[index] = track;
            if (index >= Movement.TrunkFreedoms)
                _tracks[index + Movement.SideFreedoms] = LeftOf(track, movement.Sides, curve.Freedom) with { Drift = new Drift(occasion) };
        }
    }

    /// <summary>Adds a share of the pose at a time since the bout began.</summary>
    public void AddPose(double seconds, float share, Span<float> pose)
    {
        float cycle = (float)((_phase + (_cyclesPerSecond * (seconds + (0.06 * _pace.At(seconds))))) % 1), effort = 1 + (0.08f * _effort.At(seconds));
        for (int i = 0; i < _tracks.Length; i++)
        {
            ref readonly var track = ref _tracks[i];
            float swing = (track.First == 0 ? 0 : track.First * MathF.Cos(MathF.Tau * (cycle - track.FirstPeak)))
                + (track.Second == 0 ? 0 : track.Second * MathF.Cos(MathF.Tau * ((2 * cycle) - track.SecondPeak)));
            pose[i] += share * (track.Mean + (effort * swing) + (track.Wander == 0 ? 0 : track.Wander * track.Drift.At(seconds)));
        }
    }

    private static Track LeftOf(Track right, Sides sides, Freedom freedom) => sides switch
    {
        Sides.Alternate => right with { FirstPeak = right.FirstPeak + 0.5f },
        Sides.RightHanded when freedom < Freedom.HipFlexion => right with { Mean = 0.6f * right.Mean, First = 0.1f * right.First, Second = 0 },
        _ => right,
    };

    private readonly record struct Track(float Mean, float First, float FirstPeak, float Second, float SecondPeak, float Wander, Drift Drift);

    /// <summary>A slow, smooth change between -1 and 1 that does not repeat.</summary>
    private readonly struct Drift(Rng random)
    {
        private readonly double _slowHz = random.Uniform(0.02, 0.08), _fastHz = random.Uniform(0.12, 0.3), _start = random.Uniform(0, 1000);

        public float At(double seconds) => (0.7f * Sine(_slowHz * (seconds + _start))) + (0.3f * Sine(_fastHz * (seconds + _start)));

        private static float Sine(double cycles) => MathF.Sin(MathF.Tau * (float)(cycles - Math.Floor(cycles)));
    }
}
