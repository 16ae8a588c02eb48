using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>
/// Statistics of single series cannot see the phase between them, and that is much of what tells going up stairs from going down.
/// For each placement, this correlates the <see cref="VectorSeries"/> of acceleration and rotation with each other, and with
/// themselves, a moment later. Data with neither get the same of neighbouring channels.
/// </summary>
[Stage("coupling", "Correlations at short lags between the vertical and horizontal parts of movement: which leads which.")]
internal sealed record Coupling : StatelessFeatureSet
{
    [Option("The shortest lag in seconds; each further one is twice the last.", Min = 0.001, Max = 60)]
    public double Lag { get; init; } = 0.04;

    [Option("The number of lags.", Min = 1, Max = 12)]
    public int Lags { get; init; } = 4;

    public override FeatureExtractor Create(SignalLayout layout)
    {
        const int MostChannels = 4;
        Series[][] units = [.. VectorSeries.ByPlacement(layout.Sensors.Where(sensor => sensor.IsMotion), layout)];
        if (units.Length == 0)
            units = [.. Series.OfChannels(layout).Chunk(MostChannels)];

        int[] lags = [0, .. Enumerable.Range(0, Lags).Select(i => Math.Max(1, layout.Samples(Lag)) << i)];
        Series[] series = [.. units.SelectMany(unit => unit)];
        var pairs =
            from unit in units
            let members = Enumerable.Range(Array.IndexOf(series, unit[0]), unit.Length)
            from lag in lags
            from a in members
            from b in members
            where lag > 0 || a < b
            select (a, b, lag);
        return new Extractor(layout.RateHz, series, [.. pairs]);
    }

    private sealed class Extractor(double rateHz, Series[] series, (int A, int B, int Lag)[] pairs) : FeatureExtractor
    {
        public override FeatureSchema Schema { get; } = new([.. pairs.Select(pair =>
            FormattableString.Invariant($"{series[pair.A].Name}.leads_{series[pair.B].Name}_by_{1000 * pair.Lag / rateHz:0.#}ms"))]);

        public override IEnumerable<int> ChannelsOf(int column) => series[pairs[column].A].Channels.Concat(series[pairs[column].B].Channels);

        [MethodImpl(Simd.Hot)]
        public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
        {
            for (int w = 0; w < windows.Length; w++)
            {
                int n = windows[w].Length;
                using var scratch = Matrix.Rent(series.Length, n, out var unit);
                for (int c = 0; c < series.Length; c++)
                {
                    // Measuring from the first sample makes a constant channel exactly zero.
                    series[c].Write(windows[w], unit[c]);
                    TensorPrimitives.Subtract(unit[c], unit[c, 0], unit[c]);
                    TensorPrimitives.Subtract(unit[c], TensorPrimitives.Sum(unit[c]) / n, unit[c]);
                    TensorPrimitives.Multiply(unit[c], TensorPrimitives.Norm(unit[c]) is > 1e-15f and float norm ? 1 / norm : 0, unit[c]);
                }

                for (int p = 0; p < pairs.Length; p++)
                {
                    var (a, b, lag) = pairs[p];
                    features[w, p] = lag >= n ? 0 : TensorPrimitives.Dot(unit[a][..^lag], unit[b][lag..]);
                }
            }
        }
    }
}
