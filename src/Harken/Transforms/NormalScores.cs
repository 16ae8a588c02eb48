using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;
using MathNet.Numerics.Distributions;

namespace Harken.Transforms;

/// <summary>
/// Maps each feature through its training quantiles to a standard normal. The map is linear between knots that are evenly spaced
/// in the normal, and flat beyond the outermost. Written as a sum of ramps, it needs no search and runs across columns in vectors.
/// </summary>
[Stage("normal-scores", "Maps each feature through its training quantiles to a normal distribution, which tames outliers and skew.")]
internal sealed record NormalScores : Transform
{
    private const int Ramps = 32;
    private const int MostRows = 4096;
    private const double Farthest = 3;

    public override FeatureMapping Fit(FeatureTable training, FitContext context)
    {
        int[] rows = context.Random().Sample(training.Rows, MostRows);
        double reach = Math.Clamp(-Normal.InvCDF(0, 1, 0.5 / rows.Length), 0.5, Farthest);
        double[] shares = [.. Enumerable.Range(0, Ramps + 1).Select(j => Normal.CDF(0, 1, reach * ((2.0 * j / Ramps) - 1)))];
        var knots = new Matrix(shares.Length, training.Columns);
        Workers.ForChunks(training.Columns, Simd.Lanes, (first, count) =>
        {
            if (Simd.IsWide)
                FindKnots<Simd512>(training.Values.SliceColumns(first, count), rows, shares, knots.SliceColumns(first, count));
            else
                FindKnots<SimdPortable>(training.Values.SliceColumns(first, count), rows, shares, knots.SliceColumns(first, count));
        });
        return new Mapping(training.Schema, knots, (float)reach);
    }

    public override FeatureMapping Load(StateReader state, FeatureSchema input) =>
        new Mapping(input, state.Matrix("knots", Ramps + 1, input.Count), (float)state.Double("reach", 0, 10));

    [MethodImpl(Simd.Hot)]
    private static void FindKnots<T>(Matrix columns, int[] rows, double[] shares, Matrix knots)
        where T : unmanaged, ISimd<T>
    {
        using var scratch = Simd.Rent(SortingNetwork.RoomFor(rows.Length), out Span<T> values);
        for (int r = 0; r < rows.Length; r++)
            values[r] = Simd.LoadPart<T>(columns[rows[r]]);
        values = SortingNetwork.Sort(values, rows.Length);
        for (int j = 0; j < shares.Length; j++)
            Simd.StorePart(SortingNetwork.Quantile<T>(values, shares[j]), knots[j]);
    }

    private sealed class Mapping : ColumnwiseMapping
    {
        private readonly Matrix _knots;
        private readonly float _reach;

        /// <summary>For each vector of columns, each ramp's middles and then its slopes.</summary>
        private readonly float[] _ramps;
        private readonly int _start;

        public Mapping(FeatureSchema schema, Matrix knots, float reach)
            : base(schema)
        {
            int lanes = Simd.Lanes;
            (_knots, _reach, _ramps) = (knots, reach, new float[((knots.Columns + lanes - 1) / lanes * lanes * 2 * Ramps) + 16]);
            _start = Simd.Misalignment(_ramps);
            for (int c = 0; c < knots.Columns; c++)
            {
                // Equal knots make a step, on which a tied value lands halfway. A constant column has no ramps.
                for (int j = 0, at = _start + (c / lanes * lanes * 2 * Ramps) + (c % lanes); j < Ramps && knots[Ramps, c] > knots[0, c]; j++, at += 2 * lanes)
                {
                    float width = knots[j + 1, c] - knots[j, c];
                    (_ramps[at], _ramps[at + lanes]) = (knots[j, c] + (width / 2), 1 / Math.Max(width, 1e-30f));
                }
            }
        }

        public override void Apply(Matrix input, Matrix output)
        {
            if (Simd.IsWide)
                Apply<Simd512>(input, output);
            else
                Apply<SimdPortable>(input, output);
        }

        public override void Save(StateWriter state)
        {
            state.Write("knots", _knots);
            state.Write("reach", _reach);
        }

        [MethodImpl(Simd.Hot)]
        private void Apply<T>(Matrix input, Matrix output)
            where T : unmanaged, ISimd<T>
        {
            // The ramps of a stretch of columns stay in the first-level cache while each row's stretch is read in one go.
            const int Stretch = 64;
            T low = T.All(-0.5f), high = T.All(0.5f), height = T.All(2 * _reach / Ramps);
            for (int first = 0; first < input.Columns; first += Stretch)
            {
                int count = Math.Min(Stretch, input.Columns - first);
                for (int r = 0; r < input.Rows; r++)
                {
                    Span<float> from = input[r].Slice(first, count), to = output[r].Slice(first, count);
                    ref T ramp = ref Unsafe.As<float, T>(ref _ramps[_start + (first * 2 * Ramps)]);
                    for (int c = 0; c < count; c += T.Lanes)
                    {
                        T x = Simd.LoadPart<T>(from[c..]), even = default, odd = default;
                        for (int j = 0; j < Ramps; j += 2, ramp = ref Unsafe.Add(ref ramp, 4))
                        {
                            even += T.Max(low, T.Min(high, (x - ramp) * Unsafe.Add(ref ramp, 1)));
                            odd += T.Max(low, T.Min(high, (x - Unsafe.Add(ref ramp, 2)) * Unsafe.Add(ref ramp, 3)));
                        }

                        Simd.StorePart((even + odd) * height, to[c..]);
                    }
                }
            }
        }
    }
}
