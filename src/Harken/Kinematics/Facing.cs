using System.Numerics;

namespace Harken.Kinematics;

/// <summary>Evidence of which way a person faced in the calibration pose: horizontal directions, as x + iy, summed by weight.</summary>
/// <param name="Line">The sum with angles doubled, so that forward and backward support the same line.</param>
/// <param name="Side">The plain sum, which tells the line's two ends apart.</param>
internal readonly record struct Facing(Complex Line, Complex Side)
{
    /// <summary>In radians anticlockwise from east.</summary>
    public double Angle
    {
        get
        {
            double angle = Line.Phase / 2;
            return (Side * Complex.FromPolarCoordinates(1, -angle)).Real < 0 ? angle + Math.PI : angle;
        }
    }

    /// <summary>The direction, shortened while there is next to no evidence.</summary>
    public Complex Direction => Complex.FromPolarCoordinates(Line.Magnitude / (Line.Magnitude + 1e-4), Angle);

    public static Facing operator +(Facing a, Facing b) => new(a.Line + b.Line, a.Side + b.Side);

    /// <summary>Long vectors count for more, because their direction is better known.</summary>
    public static Facing Towards(Complex direction, double weight) => new(weight * direction * direction, weight * direction.Magnitude * direction);

    public Facing Turned(double angle)
    {
        var turn = Complex.FromPolarCoordinates(1, angle);
        return new Facing(Line * turn * turn, Side * turn);
    }

    /// <summary>The same directions, with no more than this weight.</summary>
    public Facing AtMost(double weight) => Line.Magnitude is var held && held > weight ? new Facing(Line * (weight / held), Side * (weight / held)) : this;
}
