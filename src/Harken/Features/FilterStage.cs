using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>Causal Butterworth filters over the channels, so that a live stream gets what training got. Orientations pass unchanged.</summary>
[Stage("butterworth", "Low-pass, high-pass or band-pass filtering of the signals.")]
internal sealed record FilterStage : SignalStage
{
    [Option("Keeps what is slower than this, in Hz; 0 for no limit.")]
    public double Below { get; init; } = 10;

    [Option("Keeps what is faster than this, in Hz; 0 for no limit. 0.3 takes out gravity.")]
    public double Above { get; init; }

    [Option("The order of each filter.", Min = 1, Max = 12)]
    public int Order { get; init; } = 3;

    public override void Validate()
    {
        if (Below > 0 && Above >= Below)
            throw new UsageException("butterworth: 'above' must be less than 'below', or nothing is kept. Set below=0 for a high-pass.");
    }

    public override SignalLayout Output(SignalLayout input) => input;

    public override FrameProcessor Open(SignalLayout input)
    {
        List<Butterworth> filters = [];

        // The signal holds nothing above half its rate, so a cut-off there has nothing to remove.
        if (Below > 0 && Below < input.RateHz / 2)
            filters.Add(Butterworth.LowPass(Order, Below, input.RateHz));
        if (Above > 0)
            filters.Add(Butterworth.HighPass(Order, Above, input.RateHz));
        return new Processor([.. filters], [.. input.Sensors.SelectMany(sensor => sensor.Axes.Select(_ => sensor.Kind != SensorKind.Orientation))]);
    }

    private sealed class Processor(Butterworth[] filters, bool[] filtered) : FrameProcessor
    {
        private readonly double[] _state = new double[filtered.Length * filters.Sum(filter => filter.StateLength)];
        private bool _starting;

        public override void BeginRun() => _starting = true;

        public override void Process(ReadOnlySpan<float> input, Span<float> output)
        {
            var state = _state.AsSpan();
            for (int c = 0; c < input.Length; c++)
            {
                double value = input[c];
                foreach (var filter in filters)
                {
                    if (_starting)
                        filter.Settle(state, value);
                    value = filter.Step(state, value);
                    state = state[filter.StateLength..];
                }

                output[c] = filtered[c] ? (float)value : input[c];
            }

            _starting = false;
        }
    }
}
