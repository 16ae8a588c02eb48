using System.Numerics;
using System.Runtime.CompilerServices;

namespace Harken.Numerics;

/// <summary>As many lanes as <see cref="Vector{T}"/> has on this processor.</summary>
internal readonly struct SimdPortable(Vector<float> value) : ISimd<SimdPortable>
{
    private readonly Vector<float> _v = value;

    public static int Lanes => Vector<float>.Count;

    [MethodImpl(Simd.Inline)]
    public static SimdPortable operator +(SimdPortable a, SimdPortable b) => new(a._v + b._v);

    [MethodImpl(Simd.Inline)]
    public static SimdPortable operator -(SimdPortable a, SimdPortable b) => new(a._v - b._v);

    [MethodImpl(Simd.Inline)]
    public static SimdPortable operator *(SimdPortable a, SimdPortable b) => new(a._v * b._v);

    [MethodImpl(Simd.Inline)]
    public static SimdPortable operator /(SimdPortable a, SimdPortable b) => new(a._v / b._v);

    [MethodImpl(Simd.Inline)]
    public static SimdPortable All(float value) => new(new Vector<float>(value));

    [MethodImpl(Simd.Inline)]
    public static SimdPortable MulAdd(SimdPortable a, SimdPortable b, SimdPortable c) => new(Vector.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Simd.Inline)]
    public static SimdPortable Min(SimdPortable a, SimdPortable b) => new(Vector.MinNative(a._v, b._v));

    [MethodImpl(Simd.Inline)]
    public static SimdPortable Max(SimdPortable a, SimdPortable b) => new(Vector.MaxNative(a._v, b._v));

    [MethodImpl(Simd.Inline)]
    public static SimdPortable Sqrt(SimdPortable a) => new(Vector.SquareRoot(a._v));

    [MethodImpl(Simd.Inline)]
    public static SimdPortable Log(SimdPortable a)
    {
        Vector<int> bits = Vector.AsVectorInt32(a._v), exponent = (bits - new Vector<int>(Simd.BitsOfRootHalf)) >> 23;
        return Simd.Log(new SimdPortable(Vector.AsVectorSingle(bits - (exponent << 23))), new SimdPortable(Vector.ConvertToSingle(exponent)));
    }

    [MethodImpl(Simd.Inline)]
    public static SimdPortable IfGreater(SimdPortable a, SimdPortable b, SimdPortable then, SimdPortable otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Simd.Inline)]
    public static int CountGreater(SimdPortable a, SimdPortable b) => Vector.CountWhereAllBitsSet(Vector.GreaterThan(a._v, b._v));
}
