using Harken.Numerics;

namespace Harken.Simulation;

/// <summary>What sets one simulated person apart. It follows from the seed and the person's number alone.</summary>
internal sealed class Person
{
    private readonly int _seed;

    public Person(int seed, int number, double variety)
    {
        var random = new Rng(seed, number);
        (_seed, Variety) = ((int)random.NextBits(), variety);
        Size = (float)Math.Exp(0.055 * variety * random.Normal());
        Cadence = Math.Exp(0.05 * variety * random.Normal()) / Math.Sqrt(Size);
        Vigour = Math.Exp(0.1 * variety * random.Normal());
    }

    /// <summary>How far people lie from the average; 1 is usual.</summary>
    public double Variety { get; }

    /// <summary>Limb lengths, relative to those of someone 1.72 m tall.</summary>
    public float Size { get; }

    /// <summary>Relative pace. Long limbs swing slowly, as pendulums do.</summary>
    public double Cadence { get; }

    /// <summary>Relative size of movements.</summary>
    public double Vigour { get; }

    /// <summary>Draws that are the same whenever this person does, or wears, the named thing.</summary>
    public Rng Habit(string name) => new(_seed, name.Aggregate(17, (hash, c) => unchecked((31 * hash) + c)));
}
