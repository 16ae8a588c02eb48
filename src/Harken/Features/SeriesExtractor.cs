using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>Fills <paramref name="series"/> with one value for each sample of the window.</summary>
internal delegate void SeriesWriter(Window window, Span<float> series);

/// <summary>A channel, or something derived from channels sample by sample, such as a magnitude.</summary>
internal sealed record Series(string Name, int[] Channels, SeriesWriter Write)
{
    public static IEnumerable<Series> OfChannels(SignalLayout layout) =>
        layout.Channels.Select((name, c) => new Series(name, [c], (window, series) => window[c].CopyTo(series)));

    /// <summary>The channels, and then the <see cref="VectorSeries"/> of every placement.</summary>
    public static Series[] OfChannelsAndVectors(SignalLayout layout) =>
        [.. OfChannels(layout), .. VectorSeries.ByPlacement(layout.Sensors, layout).SelectMany(unit => unit)];
}

/// <summary>Takes <see cref="SeriesStatistics"/> of each of some series, and then the correlations of some pairs of them.</summary>
internal sealed class SeriesExtractor : FeatureExtractor
{
    /// <summary>Windows are gathered until they hold this many series, so that few vector lanes stay empty.</summary>
    private const int SeriesAtOnce = 96;

    private readonly double _rateHz;
    private readonly Series[] _series;
    private readonly IReadOnlyList<string> _statistics;
    private readonly (int A, int B)[] _pairs;
    private readonly int[] _active;

    public SeriesExtractor(double rateHz, Series[] series, IReadOnlyList<string> statistics, (int A, int B)[] pairs)
    {
        (_rateHz, _series, _statistics, _pairs, _active) = (rateHz, series, statistics, pairs, [.. Enumerable.Range(0, series.Length)]);
        Schema = new FeatureSchema(
        [
            .. series.SelectMany(s => statistics.Select(statistic => $"{s.Name}.{statistic}")),
            .. pairs.Select(pair => $"{series[pair.A].Name}.correlation_{series[pair.B].Name}"),
        ]);
    }

    private SeriesExtractor(SeriesExtractor whole, int[] active) =>
        (_rateHz, _series, _statistics, _pairs, Schema, _active) = (whole._rateHz, whole._series, whole._statistics, whole._pairs, whole.Schema, active);

    public override FeatureSchema Schema { get; }

    public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
    {
        if (_active.Length < _series.Length)
            features.Clear();
        for (int first = 0, count; first < windows.Length; first += count)
        {
            count = 1;
            while (first + count < windows.Length && count * _active.Length < SeriesAtOnce && windows[first + count].Length == windows[first].Length)
                count++;
            ExtractAlike(windows.Slice(first, count), features.SliceRows(first, count));
        }
    }

    public override FeatureExtractor Restrict(bool[] wanted) =>
        new SeriesExtractor(this, [.. Enumerable.Range(0, wanted.Length).Where(c => wanted[c]).SelectMany(SeriesOf).Distinct().Order()]);

    public override IEnumerable<int> ChannelsOf(int column) => SeriesOf(column).SelectMany(s => _series[s].Channels);

    private int[] SeriesOf(int column) =>
        column - (_series.Length * _statistics.Count) is >= 0 and int pair ? [_pairs[pair].A, _pairs[pair].B] : [column / _statistics.Count];

    [MethodImpl(Simd.Hot)]
    private void ExtractAlike(ReadOnlySpan<Window> windows, Matrix features)
    {
        int each = _active.Length, width = _statistics.Count;
        using var seriesScratch = Matrix.Rent(windows.Length * each, windows[0].Length, out var series);
        using var resultScratch = Matrix.Rent(series.Rows, width, out var results);
        for (int i = 0; i < series.Rows; i++)
            _series[_active[i % each]].Write(windows[i / each], series[i]);
        SeriesStatistics.Compute(series, _rateHz, results);
        for (int i = 0; i < series.Rows; i++)
            results[i].CopyTo(features[i / each][(_active[i % each] * width)..]);
        for (int w = 0; _pairs.Length > 0 && w < windows.Length; w++)
            Correlate(series.SliceRows(w * each, each), results.SliceRows(w * each, each), features[w][(_series.Length * width)..]);
    }

    [MethodImpl(Simd.Hot)]
    private void Correlate(Matrix series, Matrix statistics, Span<float> correlations)
    {
        const int Mean = 0, Deviation = 1;
        for (int i = 0; i < series.Rows; i++)
            TensorPrimitives.Subtract(series[i], statistics[i, Mean], series[i]);
        for (int p = 0; p < _pairs.Length; p++)
        {
            int a = _active.AsSpan().IndexOf(_pairs[p].A), b = _active.AsSpan().IndexOf(_pairs[p].B);
            float spread = a < 0 || b < 0 ? 0 : statistics[a, Deviation] * statistics[b, Deviation] * series.Columns;
            correlations[p] = spread > 1e-30f ? TensorPrimitives.Dot(series[a], series[b]) / spread : 0;
        }
    }
}
