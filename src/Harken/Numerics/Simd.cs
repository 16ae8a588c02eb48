using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Harken.Numerics;

/// <summary>
/// A vector of floats of any width. A kernel is written once over this interface and runs as <see cref="Simd512"/> where
/// the processor has it, else as <see cref="SimdPortable"/>; tests add a one-lane twin.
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

    /// <summary>The number of lanes in which a &gt; b.</summary>
    static abstract int CountGreater(T a, T b);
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

    /// <summary>Loads up to a vector's worth of values; missing lanes are 0.</summary>
    [MethodImpl(Inline)]
    public static T LoadPart<T>(ReadOnlySpan<float> source)
        where T : unmanaged, ISimd<T> => source.Length >= T.Lanes ? Load<T>(ref MemoryMarshal.GetReference(source)) : LoadFew<T>(source);

    /// <summary>Stores as many lanes as there is room for.</summary>
    [MethodImpl(Inline)]
    public static void StorePart<T>(T value, Span<float> destination)
        where T : unmanaged, ISimd<T>
    {
        if (destination.Length >= T.Lanes)
            Store(value, ref MemoryMarshal.GetReference(destination));
        else
            StoreFew(value, destination);
    }

    /// <summary>Borrows uninitialised vectors, aligned to cache lines.</summary>
    public static Scratch<float> Rent<T>(int count, out Span<T> vectors)
        where T : unmanaged, ISimd<T>
    {
        var scratch = new Scratch<float>(checked((count * T.Lanes) + 16));
        vectors = MemoryMarshal.Cast<float, T>(scratch.Array.AsSpan(Misalignment(scratch.Array), count * T.Lanes));
        return scratch;
    }

    /// <summary>Puts each row in a lane of its own; lanes without a row are 0.</summary>
    [MethodImpl(Hot)]
    public static void ToLanes<T>(Matrix rows, Span<T> vectors)
        where T : unmanaged, ISimd<T>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows.Rows, T.Lanes, nameof(rows));
        vectors = vectors[..rows.Columns];
        if (rows.Rows < T.Lanes)
            vectors.Clear();
        Transpose.Copy(rows.Span, rows.Stride, MemoryMarshal.Cast<T, float>(vectors), T.Lanes, rows.Rows, rows.Columns);
    }

    /// <summary>The reverse of <see cref="ToLanes"/>.</summary>
    [MethodImpl(Hot)]
    public static void FromLanes<T>(Span<T> vectors, Matrix rows)
        where T : unmanaged, ISimd<T> =>
        Transpose.Copy(MemoryMarshal.Cast<T, float>(vectors), T.Lanes, rows.Span, rows.Stride, rows.Columns, rows.Rows);

    /// <summary>How many floats to skip for a cache-line boundary. Only speed depends on it: the collector may move the array.</summary>
    public static unsafe int Misalignment(float[] values) =>
        (int)((0 - (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(values))) % 64 / sizeof(float));

    private static T LoadFew<T>(ReadOnlySpan<float> source)
        where T : unmanaged, ISimd<T>
    {
        T value = default;
        source.CopyTo(MemoryMarshal.Cast<T, float>(new Span<T>(ref value)));
        return value;
    }

    private static void StoreFew<T>(T value, Span<float> destination)
        where T : unmanaged, ISimd<T> => MemoryMarshal.Cast<T, float>(new Span<T>(ref value))[..destination.Length].CopyTo(destination);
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

    [MethodImpl(Simd.Inline)]
    public static int CountGreater(Simd512 a, Simd512 b) => BitOperations.PopCount(Vector512.GreaterThan(a._v, b._v).ExtractMostSignificantBits());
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

    [MethodImpl(Simd.Inline)]
    public static int CountGreater(SimdPortable a, SimdPortable b) => Vector.CountWhereAllBitsSet(Vector.GreaterThan(a._v, b._v));
}
