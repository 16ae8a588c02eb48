using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>Computes <see cref="Arma"/>: the same columns for each channel, and then the correlations between the axes of each sensor.</summary>
internal sealed class ArmaExtractor : FeatureExtractor
{
    /// <summary>The lags in which a correlogram's cut-off is sought.</summary>
    public const int CutOffLags = 20;

    private readonly Arma _options;
    private readonly SignalLayout _layout;
    private readonly LikelihoodRatio _test;
    private readonly double _band;
    private readonly (string Name, Work Work)[] _columns;
    private readonly (int A, int B)[] _pairs;
    private readonly Work[] _work;
    private readonly bool[] _wantedPairs;

    public ArmaExtractor(Arma options, SignalLayout layout, bool[]? wanted = null)
    {
        (_options, _layout) = (options, layout);
        _test = new LikelihoodRatio(options.Significance, Math.Max(Math.Max(options.Ar, options.Ma), options.P + options.Q));
        _band = Correlogram.Band(options.Significance, CutOffLags);
        static IEnumerable<(string, Work)> Numbered(string name, int count, Work work) => FeatureSchema.Numbered(name, count).Names.Select(n => (n, work));
        bool hasModels = options.Ar + options.Ma + options.P + options.Q > 0;
        _columns =
        [
            ("mean", Work.Moments), ("rms", Work.Moments), ("variance", Work.Moments), ("std", Work.Moments),
            .. Numbered("ar", options.Ar, Work.Ar), .. Numbered("ma", options.Ma, Work.Ma),
            .. Numbered("arma_ar", options.P, Work.Mixed), .. Numbered("arma_ma", options.Q, Work.Mixed),
            .. Numbered("acf", options.Lags, Work.Correlogram), .. Numbered("pacf", options.Lags, Work.Correlogram),
            .. hasModels ? [("acf_cutoff", Work.Correlogram), ("pacf_cutoff", Work.Correlogram)] : Array.Empty<(string, Work)>(),
        ];
        _pairs =
        [
            .. from sensor in layout.Sensors
               let first = layout.FirstChannel(sensor)
               from b in Enumerable.Range(0, sensor.Axes.Count)
               from a in Enumerable.Range(0, b)
               select (first + a, first + b),
        ];
        var channels = layout.Channels;
        Schema = new FeatureSchema(
        [
            .. channels.SelectMany(channel => _columns.Select(column => $"{channel}_{column.Name}")),
            .. _pairs.Select(pair => $"{channels[pair.A]}_{channels[pair.B]}_correlation"),
        ]);

        _work = new Work[channels.Count];
        for (int column = 0; column < FirstPair; column++)
            _work[column / _columns.Length] |= wanted?[column] == false ? Work.None : _columns[column % _columns.Length].Work;
        _wantedPairs = [.. _pairs.Select((_, i) => wanted?[FirstPair + i] != false)];
        foreach (var (a, b) in _pairs.Where((_, i) => _wantedPairs[i]))
            (_work[a], _work[b]) = (_work[a] | Work.Moments, _work[b] | Work.Moments);
    }

    [Flags]
    private enum Work
    {
        None = 0,
        Moments = 1,
        Ar = 2,
        Ma = 4,
        Mixed = 8,
        Correlogram = 16,
    }

    public override FeatureSchema Schema { get; }

    private int FirstPair => _layout.Channels.Count * _columns.Length;

    public override FeatureExtractor Restrict(bool[] wanted) => new ArmaExtractor(_options, _layout, wanted);

    public override IEnumerable<int> ChannelsOf(int column) =>
        column < FirstPair ? [column / _columns.Length] : [_pairs[column - FirstPair].A, _pairs[column - FirstPair].B];

    public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
    {
        Span<double> values = stackalloc double[_columns.Length];
        for (int w = 0; w < windows.Length; w++)
        {
            int n = windows[w].Length;
            using var scratch = new Scratch<double>(_work.Length * n);
            var row = features[w];
            row.Clear();
            for (int channel = 0; channel < _work.Length; channel++)
            {
                if (_work[channel] == Work.None)
                    continue;
                var series = scratch.Span.Slice(channel * n, n);
                var (mean, variance) = Correlogram.Standardize(windows[w][channel], series);
                values.Clear();
                (values[0], values[1], values[2], values[3]) = (mean, Math.Sqrt(variance + (mean * mean)), Math.Min(variance, float.MaxValue), Math.Sqrt(variance));
                if (variance > 0 && _work[channel] != Work.Moments)
                    Model(series, _work[channel], values[4..]);
                TensorPrimitives.ConvertChecked<double, float>(values, row[(channel * values.Length)..]);
            }

            for (int i = 0; i < _pairs.Length; i++)
            {
                if (_wantedPairs[i])
                    row[FirstPair + i] = (float)(TensorPrimitives.Dot<double>(scratch.Span.Slice(_pairs[i].A * n, n), scratch.Span.Slice(_pairs[i].B * n, n)) / n);
            }
        }
    }

    private static Span<double> Take(scoped ref Span<double> rest, int count)
    {
        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    private void Model(ReadOnlySpan<double> series, Work work, Span<double> values)
    {
        var o = _options;
        Span<double> ar = Take(ref values, o.Ar), ma = Take(ref values, o.Ma), mixedAr = Take(ref values, o.P), mixedMa = Take(ref values, o.Q);
        int n = series.Length, mostQ = Math.Max(o.Ma, o.Q), longOrder = HannanRissanen.LongOrder(n, o.P, mostQ);
        bool needsCorrelogram = work >= Work.Ma || o.Estimator == ArEstimator.YuleWalker;
        int lags = needsCorrelogram ? Math.Max(Math.Max(CutOffLags, longOrder), Math.Max(o.Ar, o.Lags)) : 0;
        Span<double> acf = stackalloc double[lags], pacf = stackalloc double[lags];
        Correlogram.Acf(series, acf);
        Correlogram.Pacf(acf, pacf);

        if (work.HasFlag(Work.Ar))
        {
            Span<double> partial = stackalloc double[o.Ar];
            if (o.Estimator == ArEstimator.Burg)
                Correlogram.BurgPacf(series, partial);
            else
                pacf[..o.Ar].CopyTo(partial);
            Correlogram.Autoregression(o.Identify ? partial[.._test.Order(partial, n)] : partial, ar);
        }

        if ((work & (Work.Ma | Work.Mixed)) != 0)
        {
            using var regression = new HannanRissanen(series, pacf[..longOrder], o.P, mostQ);
            if (work.HasFlag(Work.Ma))
                Fit(regression, default, ma);
            if (work.HasFlag(Work.Mixed))
                Fit(regression, mixedAr, mixedMa);
        }

        if (work.HasFlag(Work.Correlogram))
        {
            acf[..o.Lags].CopyTo(Take(ref values, o.Lags));
            pacf[..o.Lags].CopyTo(Take(ref values, o.Lags));
            if (!values.IsEmpty)
                (values[0], values[1]) = (Correlogram.CutOff(acf[..CutOffLags], n, _band, partial: false), Correlogram.CutOff(pacf[..CutOffLags], n, _band, partial: true));
        }
    }

    private void Fit(in HannanRissanen regression, Span<double> ar, Span<double> ma)
    {
        var (p, q) = _options.Identify ? regression.Identify(ar.Length, ma.Length, _test) : (ar.Length, ma.Length);
        regression.Fit(ar[..p], ma[..q]);
    }
}
