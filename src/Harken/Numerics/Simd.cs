using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Harken.Numerics;

/// <summary>
/// A vector of floats of any width. A kernel is written once over this interface and runs as <see cref="Simd512"/> where
/// the processor has it, else as <see cref="SimdPortable"/>; tests add a one-lane twin. Comparisons give masks.
/// </summary>
internal interface ISimd<T>
    where T : unmanaged, ISimd<T>
{
    static abstract int Lanes { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T All(float value);

    /// <summary>a × b + c, fused where the processor can.</summary>
    static abstract T MulAdd(T a, T b, T c);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T Sqrt(T a);

    static abstract T Log(T a);

    /// <summary>In each lane, <paramref name="then"/> where a &gt; b, else <paramref name="otherwise"/>.</summary>
    static abstract T IfGreater(T a, T b, T then, T otherwise);
}

/// <summary>Unaligned loads and stores of any <see cref="ISimd{T}"/>. The caller answers for the bounds.</summary>
internal static class Simd
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Compiles a kernel fully at its first call, rather than after it has run slowly for a while.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static bool IsWide => Vector512.IsHardwareAccelerated;

    public static int Lanes => IsWide ? Simd512.Lanes : SimdPortable.Lanes;

    [MethodImpl(Inline)]
    public static T Load<T>(ref float source, nint offset = 0)
        where T : unmanaged, ISimd<T> => Unsafe.ReadUnaligned<T>(ref Unsafe.As<float, byte>(ref Unsafe.Add(ref source, offset)));

    [MethodImpl(Inline)]
    public static void Store<T>(T value, ref float destination, nint offset = 0)
        where T : unmanaged, ISimd<T> => Unsafe.WriteUnaligned(ref Unsafe.As<float, byte>(ref Unsafe.Add(ref destination, offset)), value);

    /// <summary>How many floats to skip for a cache-line boundary. Only speed depends on it: the collector may move the array.</summary>
    public static unsafe int Misalignment(float[] values) =>
        (int)((0 - (nuint)Unsafe.AsPointer(ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(values))) % 64 / sizeof(float));
}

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

    [MethodImpl(Simd.Hot)]
    public static Simd512 Log(Simd512 a) => new(Vector512.Log(a._v));

    [MethodImpl(Simd.Inline)]
    public static Simd512 IfGreater(Simd512 a, Simd512 b, Simd512 then, Simd512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(a._v, b._v), then._v, otherwise._v));
}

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

    [MethodImpl(Simd.Hot)]
    public static SimdPortable Log(SimdPortable a) => new(Vector.Log(a._v));

    [MethodImpl(Simd.Inline)]
    public static SimdPortable IfGreater(SimdPortable a, SimdPortable b, SimdPortable then, SimdPortable otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(a._v, b._v), then._v, otherwise._v));
}
