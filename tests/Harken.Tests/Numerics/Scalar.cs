using Harken.Numerics;

namespace Harken.Tests.Numerics;

/// <summary>The one-lane twin of the vector types: the same kernel, in plain arithmetic.</summary>
internal readonly record struct Scalar(float Value) : ISimd<Scalar>
{
    public static int Lanes => 1;

    public static Scalar operator +(Scalar a, Scalar b) => new(a.Value + b.Value);

    public static Scalar operator -(Scalar a, Scalar b) => new(a.Value - b.Value);

    public static Scalar operator *(Scalar a, Scalar b) => new(a.Value * b.Value);

    public static Scalar operator /(Scalar a, Scalar b) => new(a.Value / b.Value);

    public static Scalar All(float value) => new(value);

    public static Scalar MulAdd(Scalar a, Scalar b, Scalar c) => (a * b) + c;

    public static Scalar Min(Scalar a, Scalar b) => a.Value < b.Value ? a : b;

    public static Scalar Max(Scalar a, Scalar b) => a.Value > b.Value ? a : b;

    public static Scalar Sqrt(Scalar a) => new(MathF.Sqrt(a.Value));

    public static Scalar Log(Scalar a) => new(MathF.Log(a.Value));

    public static Scalar IfGreater(Scalar a, Scalar b, Scalar then, Scalar otherwise) => a.Value > b.Value ? then : otherwise;

    public static int CountGreater(Scalar a, Scalar b) => a.Value > b.Value ? 1 : 0;
}
