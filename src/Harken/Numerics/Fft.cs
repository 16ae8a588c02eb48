using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Harken.Numerics;

/// <summary>
/// The discrete Fourier transform of any length, with a different series in each vector lane, so that it needs no shuffles.
/// Stockham's self-sorting passes, one per prime factor; Bluestein's convolution where a factor is large. Immutable.
/// </summary>
internal sealed class Fft
{
    private const int LargestRadix = 127;
    private const int MostPlans = 512;

    private static readonly ConcurrentDictionary<int, Fft> Plans = new();

    private readonly int[] _radices;
    private readonly float[] _cos;
    private readonly float[] _sin;
    private readonly Chirp? _chirp;

    private Fft(int length)
    {
        Length = length;
        List<int> radices = [];
        for (int rest = length, p = 2; rest > 1; p = (long)p * p > rest ? rest : p + 1)
        {
            for (; rest % p == 0; rest /= p)
                radices.Add(p);
        }

        _radices = [.. radices];
        _cos = [.. Enumerable.Range(0, length).Select(i => (float)double.CosPi(2.0 * i / length))];
        _sin = [.. Enumerable.Range(0, length).Select(i => (float)-double.SinPi(2.0 * i / length))];
        _chirp = radices.Count > 0 && radices[^1] > LargestRadix ? new Chirp(length) : null;
    }

    public int Length { get; }

    /// <summary>The cosine of each bin's angle per sample, 2πk/n.</summary>
    public ReadOnlySpan<float> Cos => _cos;

    /// <summary>The sine of minus that angle.</summary>
    public ReadOnlySpan<float> Sin => _sin;

    public static Fft For(int length)
    {
        if (Plans.TryGetValue(length, out var plan))
            return plan;
        if (Plans.Count >= MostPlans)
            Plans.Clear();
        return Plans[length] = new Fft(length);
    }

    /// <summary>Replaces real and imaginary parts by their transform, unscaled, allocating nothing.</summary>
    public void Forward<T>(Span<T> re, Span<T> im)
        where T : unmanaged, ISimd<T>
    {
        if (re.Length != Length || im.Length != Length)
            throw new ArgumentException($"The transform takes {Length} values.", nameof(re));
        if (_chirp is not null)
        {
            _chirp.Forward(re, im);
            return;
        }

        using var scratch = Simd.Rent(2 * (Length + LargestRadix), out Span<T> work);
        Span<T> fromRe = re, fromIm = im, toRe = work[..Length], toIm = work.Slice(Length, Length);
        int stride = 1;
        foreach (int radix in _radices)
        {
            if (radix == 2)
                EvenPass(ref fromRe[0], ref fromIm[0], ref toRe[0], ref toIm[0], stride);
            else if (radix == 5)
                FivePass(ref fromRe[0], ref fromIm[0], ref toRe[0], ref toIm[0], stride);
            else
                OddPass(ref fromRe[0], ref fromIm[0], ref toRe[0], ref toIm[0], stride, radix, ref work[2 * Length]);
            stride *= radix;
            Swap(ref fromRe, ref toRe);
            Swap(ref fromIm, ref toIm);
        }

        if (_radices.Length % 2 == 1)
        {
            fromRe.CopyTo(re);
            fromIm.CopyTo(im);
        }
    }

    private static void Swap<T>(ref Span<T> a, ref Span<T> b)
    {
        var first = a;
        a = b;
        b = first;
    }

    [MethodImpl(Simd.Inline)]
    private static void Turn<T>(T re, T im, float cos, float sin, out T turnedRe, out T turnedIm)
        where T : unmanaged, ISimd<T>
    {
        T c = T.All(cos), s = T.All(sin);
        turnedRe = (re * c) - (im * s);
        turnedIm = T.MulAdd(re, s, im * c);
    }

    [MethodImpl(Simd.Hot)]
    private void EvenPass<T>(ref T re, ref T im, ref T toRe, ref T toIm, int stride)
        where T : unmanaged, ISimd<T>
    {
        int half = Length / 2;
        for (int p = 0; p < half; p += stride)
        {
            for (int from = p, to = 2 * p; from < p + stride; from++, to++)
            {
                T aRe = Unsafe.Add(ref re, from), aIm = Unsafe.Add(ref im, from), bRe = Unsafe.Add(ref re, from + half), bIm = Unsafe.Add(ref im, from + half);
                Unsafe.Add(ref toRe, to) = aRe + bRe;
                Unsafe.Add(ref toIm, to) = aIm + bIm;
                Turn(aRe - bRe, aIm - bIm, _cos[p], _sin[p], out Unsafe.Add(ref toRe, to + stride), out Unsafe.Add(ref toIm, to + stride));
            }
        }
    }

    /// <summary><see cref="OddPass"/> unrolled for the factor that windows of whole seconds at 25, 50 and 100 Hz are mostly made of.</summary>
    [MethodImpl(Simd.Hot)]
    private void FivePass<T>(ref T re, ref T im, ref T toRe, ref T toIm, nint stride)
        where T : unmanaged, ISimd<T>
    {
        nint part = Length / 5;
        ref float cos = ref _cos[0], sin = ref _sin[0];
        T c1 = T.All(_cos[part]), s1 = T.All(_sin[part]), c2 = T.All(_cos[2 * part]), s2 = T.All(_sin[2 * part]);
        for (nint p = 0; p < part; p += stride)
        {
            for (nint from = p, to = 5 * p; from < p + stride; from++, to++)
            {
                Five(ref Unsafe.Add(ref re, from), part, c1, s1, c2, s2, out Unsafe.Add(ref toRe, to), out T even1Re, out T odd1Re, out T even2Re, out T odd2Re);
                Five(ref Unsafe.Add(ref im, from), part, c1, s1, c2, s2, out Unsafe.Add(ref toIm, to), out T even1Im, out T odd1Im, out T even2Im, out T odd2Im);
                Put(even1Re - odd1Im, even1Im + odd1Re, ref cos, ref sin, p, ref toRe, ref toIm, to + stride);
                Put(even1Re + odd1Im, even1Im - odd1Re, ref cos, ref sin, 4 * p, ref toRe, ref toIm, to + (4 * stride));
                Put(even2Re - odd2Im, even2Im + odd2Re, ref cos, ref sin, 2 * p, ref toRe, ref toIm, to + (2 * stride));
                Put(even2Re + odd2Im, even2Im - odd2Re, ref cos, ref sin, 3 * p, ref toRe, ref toIm, to + (3 * stride));
            }
        }

        [MethodImpl(Simd.Inline)]
        static void Five(ref T x, nint part, T c1, T s1, T c2, T s2, out T sum, out T even1, out T odd1, out T even2, out T odd2)
        {
            T x0 = x, x1 = Unsafe.Add(ref x, part), x2 = Unsafe.Add(ref x, 2 * part), x3 = Unsafe.Add(ref x, 3 * part), x4 = Unsafe.Add(ref x, 4 * part);
            T outer = x1 + x4, inner = x2 + x3, outerGap = x1 - x4, innerGap = x2 - x3;
            sum = x0 + outer + inner;
            even1 = T.MulAdd(inner, c2, T.MulAdd(outer, c1, x0));
            even2 = T.MulAdd(inner, c1, T.MulAdd(outer, c2, x0));
            odd1 = T.MulAdd(innerGap, s2, outerGap * s1);
            odd2 = (outerGap * s2) - (innerGap * s1);
        }

        [MethodImpl(Simd.Inline)]
        static void Put(T x, T y, ref float cos, ref float sin, nint root, ref T toRe, ref T toIm, nint at) =>
            Turn(x, y, Unsafe.Add(ref cos, root), Unsafe.Add(ref sin, root), out Unsafe.Add(ref toRe, at), out Unsafe.Add(ref toIm, at));
    }

    /// <summary>Inputs j and radix - j meet conjugate roots, so their sums and differences give two outputs for the work of half of one.</summary>
    [MethodImpl(Simd.Hot)]
    private void OddPass<T>(ref T re, ref T im, ref T toRe, ref T toIm, int stride, int radix, ref T pairs)
        where T : unmanaged, ISimd<T>
    {
        int part = Length / radix, half = radix / 2;
        float[] cos = _cos, sin = _sin;
        for (int p = 0; p < part; p += stride)
        {
            for (int from = p, to = radix * p; from < p + stride; from++, to++)
            {
                T firstRe = Unsafe.Add(ref re, from), firstIm = Unsafe.Add(ref im, from), sumRe = firstRe, sumIm = firstIm;
                ref T pair = ref pairs;
                for (int a = from + part, b = from + Length - part; a < b; a += part, b -= part, pair = ref Unsafe.Add(ref pair, 4))
                {
                    T aRe = Unsafe.Add(ref re, a), aIm = Unsafe.Add(ref im, a), bRe = Unsafe.Add(ref re, b), bIm = Unsafe.Add(ref im, b);
                    sumRe += pair = aRe + bRe;
                    sumIm += Unsafe.Add(ref pair, 1) = aIm + bIm;
                    Unsafe.Add(ref pair, 2) = aRe - bRe;
                    Unsafe.Add(ref pair, 3) = aIm - bIm;
                }

                Unsafe.Add(ref toRe, to) = sumRe;
                Unsafe.Add(ref toIm, to) = sumIm;
                for (int k = 1; k <= half; k++)
                {
                    T evenRe = firstRe, evenIm = firstIm, oddRe = default, oddIm = default;
                    pair = ref pairs;
                    for (int j = 0, root = 0; j < half; j++, pair = ref Unsafe.Add(ref pair, 4))
                    {
                        root += k * part;
                        root -= root >= Length ? Length : 0;
                        T c = T.All(cos[root]), s = T.All(sin[root]);
                        evenRe = T.MulAdd(pair, c, evenRe);
                        evenIm = T.MulAdd(Unsafe.Add(ref pair, 1), c, evenIm);
                        oddRe = T.MulAdd(Unsafe.Add(ref pair, 2), s, oddRe);
                        oddIm = T.MulAdd(Unsafe.Add(ref pair, 3), s, oddIm);
                    }

                    int low = to + (k * stride), high = to + ((radix - k) * stride), back = (radix - k) * p;
                    Turn(evenRe - oddIm, evenIm + oddRe, cos[k * p], sin[k * p], out Unsafe.Add(ref toRe, low), out Unsafe.Add(ref toIm, low));
                    Turn(evenRe + oddIm, evenIm - oddRe, cos[back], sin[back], out Unsafe.Add(ref toRe, high), out Unsafe.Add(ref toIm, high));
                }
            }
        }
    }

    /// <summary>Bluestein (1970): jk = (j² + k² - (k - j)²) / 2 makes the transform a convolution, done at a power of two.</summary>
    private sealed class Chirp
    {
        private readonly Fft _padded;
        private readonly (float Cos, float Sin)[] _turns;
        private readonly (float Re, float Im)[] _response;

        public Chirp(int length)
        {
            _padded = new Fft((int)BitOperations.RoundUpToPowerOf2((uint)((2 * length) - 1)));
            _turns = [.. Enumerable.Range(0, length).Select(i => (double)((long)i * i % (2 * length)) / length)
                .Select(a => ((float)double.CosPi(a), (float)-double.SinPi(a)))];
            SimdPortable[] re = new SimdPortable[_padded.Length], im = new SimdPortable[_padded.Length];
            for (int i = 0; i < length; i++)
            {
                re[i] = re[(re.Length - i) % re.Length] = SimdPortable.All(_turns[i].Cos / re.Length);
                im[i] = im[(re.Length - i) % re.Length] = SimdPortable.All(-_turns[i].Sin / re.Length);
            }

            _padded.Forward<SimdPortable>(re, im);
            static float First(SimdPortable[] values, int i) => MemoryMarshal.Cast<SimdPortable, float>(values.AsSpan(i))[0];
            _response = [.. re.Select((_, i) => (First(re, i), First(im, i)))];
        }

        [MethodImpl(Simd.Hot)]
        public void Forward<T>(Span<T> re, Span<T> im)
            where T : unmanaged, ISimd<T>
        {
            using var scratch = Simd.Rent(2 * _padded.Length, out Span<T> work);
            work.Clear();
            Span<T> a = work[.._padded.Length], b = work[_padded.Length..];
            for (int i = 0; i < re.Length; i++)
                Turn(re[i], im[i], _turns[i].Cos, _turns[i].Sin, out a[i], out b[i]);
            _padded.Forward(a, b);
            for (int i = 0; i < a.Length; i++)
                Turn(a[i], b[i], _response[i].Re, _response[i].Im, out a[i], out b[i]);

            // With the parts swapped, the forward transform is the inverse.
            _padded.Forward(b, a);
            for (int i = 0; i < re.Length; i++)
                Turn(a[i], b[i], _turns[i].Cos, _turns[i].Sin, out re[i], out im[i]);
        }
    }
}
