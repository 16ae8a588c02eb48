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

    /// <summary>The natural logarithm of normal, positive values.</summary>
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

    /// <summary>√½ as a float: taking it off another's bits leaves the exponent for a mantissa between √½ and √2.</summary>
    public const int BitsOfRootHalf = 0x3F3504F3;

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

    /// <summary>The logarithm of mantissa × 2^exponent, by the series for atanh. The runtime's is slower, for checking special values.</summary>
    [MethodImpl(Inline)]
    public static T Log<T>(T mantissa, T exponent)
        where T : unmanaged, ISimd<T>
    {
        T one = T.All(1), s = (mantissa - one) / (mantissa + one), square = s * s;
        T series = T.MulAdd(T.MulAdd(T.MulAdd(square, T.All(2f / 7), T.All(2f / 5)), square, T.All(2f / 3)), square, T.All(2));
        return T.MulAdd(exponent, T.All(0.69314718f), s * series);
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
