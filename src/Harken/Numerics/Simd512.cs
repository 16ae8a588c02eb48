using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Harken.Numerics;

/// <summary>Sixteen lanes, for processors with AVX-512.</summary>
internal readonly struct Simd512(Vector512<float> value) : ISimd<Simd512>
{
    private readonly Vector512<float> _v = value;

    public static int Lanes => 16;

    [MethodImpl(Simd.Inline)]
    public static Simd512 operator +(Simd512 a, Simd512 b) => new(a._v + b._v);

    [MethodImpl(Simd.Inline)]
    public static Simd512 operator -(Simd512 a, Simd512 b) => new(a._v - b._v);

    [MethodImpl(Simd.Inline)]
    public static Simd512 operator *(Simd512 a, Simd512 b) => new(a._v * b._v);

    [MethodImpl(Simd.Inline)]
    public static Simd512 operator /(Simd512 a, Simd512 b) => new(a._v / b._v);

    [MethodImpl(Simd.Inline)]
    public static Simd512 All(float value) => new(Vector512.Create(value));

    [MethodImpl(Simd.Inline)]
    public static Simd512 MulAdd(Simd512 a, Simd512 b, Simd512 c) => new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Simd.Inline)]
    public static Simd512 Min(Simd512 a, Simd512 b) => new(Vector512.MinNative(a._v, b._v));

    [MethodImpl(Simd.Inline)]
    public static Simd512 Max(Simd512 a, Simd512 b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(Simd.Inline)]
    public static Simd512 Sqrt(Simd512 a) => new(Vector512.Sqrt(a._v));

    [MethodImpl(Simd.Inline)]
    public static Simd512 Log(Simd512 a)
    {
        var exponent = (a._v.AsInt32() - Vector512.Create(Simd.BitsOfRootHalf)) >> 23;
        return Simd.Log(new Simd512((a._v.AsInt32() - (exponent << 23)).AsSingle()), new Simd512(Vector512.ConvertToSingle(exponent)));
    }

    [MethodImpl(Simd.Inline)]
    public static Simd512 IfGreater(Simd512 a, Simd512 b, Simd512 then, Simd512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Simd.Inline)]
    public static int CountGreater(Simd512 a, Simd512 b) => BitOperations.PopCount(Vector512.GreaterThan(a._v, b._v).ExtractMostSignificantBits());
}
