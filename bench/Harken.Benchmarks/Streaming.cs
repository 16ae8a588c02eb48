using BenchmarkDotNet.Attributes;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Benchmarks;

/// <summary>From the samples that complete one window of a six-channel stream at 50 Hz to its label.</summary>
[MemoryDiagnoser]
public class Streaming
{
    private const int Step = 75;

    private readonly long[] _times = new long[Step];
    private readonly float[] _values = Inputs.Normal(Step, 3).Span.ToArray();
    private Sensor[] _sensors = [];
    private RecognitionStream? _stream;
    private long _now;

    [Params("fast", "auto")]
    public string RecipeName { get; set; } = "fast";

    [GlobalSetup]
    public void Prepare()
    {
        var model = Recipe.Parse(RecipeName).Fit(new Simulator().Dataset());
        (_sensors, _stream) = ([.. model.Sensors], model.OpenStream());
    }

    /// <summary>Gives the number of labels, which is 1 once the stream has begun.</summary>
    [Benchmark]
    public int OneWindow()
    {
        for (int i = 0; i < Step; i++)
            _times[i] = _now += 20_000_000;
        int labels = 0;
        foreach (var sensor in _sensors)
            labels += _stream!.Push(new SampleBlock(sensor, _times, _values)).Length;
        return labels;
    }
}
