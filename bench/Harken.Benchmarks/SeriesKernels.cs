using BenchmarkDotNet.Attributes;
using Harken.Features;
using Harken.Numerics;

namespace Harken.Benchmarks;

/// <summary>The kernels under the feature sets, each on one vector's worth of series.</summary>
[MemoryDiagnoser]
public class SeriesKernels
{
    private Matrix _series;
    private Matrix _statistics;
    private readonly SimdPortable[] _room = new SimdPortable[512];
    private SimdPortable[] _real = [];
    private SimdPortable[] _imaginary = [];

    /// <summary>Five seconds at 25 Hz, a power of two, three seconds at 50 Hz, and a prime.</summary>
    [Params(125, 128, 150, 257)]
    public int Length { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (_series, _statistics) = (Inputs.Normal(SimdPortable.Lanes, Length), new Matrix(SimdPortable.Lanes, SeriesStatistics.Extended.Count));
        (_real, _imaginary) = (new SimdPortable[Length], new SimdPortable[Length]);
    }

    [Benchmark]
    public void Transpose() => Simd.ToLanes<SimdPortable>(_series, _real);

    [Benchmark]
    public void Sort() => SortingNetwork.Sort<SimdPortable>(_room, Length);

    [Benchmark]
    public void Fourier() => Fft.For(Length).Forward<SimdPortable>(_real, _imaginary);

    [Benchmark]
    public void Stats18() => SeriesStatistics.Compute(_series, 50, _statistics.SliceColumns(0, SeriesStatistics.Basic.Count));

    [Benchmark]
    public void Rich() => SeriesStatistics.Compute(_series, 50, _statistics);
}
