using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

internal enum ArEstimator
{
    Burg,
    YuleWalker,
}

/// <summary>
/// The features of Saputri et al. (2014): simple statistics of each axis, and the coefficients of three models of it as a
/// time series. The defaults give the paper's count, 66 for one three-axis sensor.
/// </summary>
[Stage("arma", "Simple statistics and AR, MA and ARMA model coefficients of each channel.")]
internal sealed record Arma : StatelessFeatureSet
{
    [Option("The largest order of the autoregressive model.", Max = 64)]
    public int Ar { get; init; } = 8;

    [Option("The largest order of the moving-average model.", Max = 12)]
    public int Ma { get; init; } = 3;

    [Option("The most autoregressive terms of the mixed model.", Max = 8)]
    public int P { get; init; } = 2;

    [Option("The most moving-average terms of the mixed model.", Max = 8)]
    public int Q { get; init; } = 2;

    [Option("How the autoregressive model is estimated.")]
    public ArEstimator Estimator { get; init; }

    [Option("Whether a likelihood-ratio test chooses each model's order in each window; the terms beyond it are 0.")]
    public bool Identify { get; init; } = true;

    [Option("The level of that test, and of the bands around the ACF and PACF.", Min = 1e-6, Max = 0.5)]
    public double Significance { get; init; } = 0.05;

    [Option("Also give the ACF and PACF up to this lag.", Max = 256)]
    public int Lags { get; init; }

    public override FeatureExtractor Create(SignalLayout layout) => new ArmaExtractor(this, layout);
}
