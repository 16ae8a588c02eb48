using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Maps a window of samples to a window with a channel per atomic activity and a sample per step.</summary>
internal sealed class AtomicScores : WindowMapping, ILowerLevel
{
    private readonly SignalLayout _input;
    private readonly StepGrid _grid;

    /// <param name="lower">The atomic recogniser. Its sensors must be among the input's; its rate may differ.</param>
    /// <param name="input">The layout of the windows to map.</param>
    /// <param name="stride">Input samples from one step to the next.</param>
    public AtomicScores(Recognizer lower, SignalLayout input, int stride)
    {
        if (lower.Signal.Stages.Length > 0)
            throw new HarkenException($"The atomic model ({lower.Recipe}) begins with signal stages, which need a whole recording. Train it without them.");
        if (!input.Matches(lower.Layout))
            SensorBinding.Bind(lower.Layout.Sensors, input.Sensors, "The data for the atomic model");

        (Lower, _input) = (lower, input);
        _grid = new StepGrid(lower.Layout, lower.Signal.Length, Math.Max(1, lower.Layout.Samples(stride / input.RateHz)));
        Output = new SignalLayout([new Sensor(SensorKind.Other, "", lower.Labels)], lower.Layout.RateHz / _grid.Stride);
    }

    public Recognizer Lower { get; }

    public override SignalLayout Output { get; }

    public override Window Map(Window window)
    {
        window = _input.Matches(Lower.Layout) ? window : Resample(window);
        var scores = Matrix.Uninitialized(Lower.Labels.Count, _grid.Count(window));
        using var stretches = new Scratch<Window>(Batch.UsualSize);
        using var scratch = Matrix.Rent(Batch.UsualSize, scores.Rows, out var probabilities);
        for (int first = 0; first < scores.Columns; first += Batch.UsualSize)
        {
            int count = Math.Min(Batch.UsualSize, scores.Columns - first);
            for (int i = 0; i < count; i++)
                stretches.Array[i] = _grid.At(window, first + i);
            Lower.Probabilities(stretches.Span[..count], probabilities.SliceRows(0, count));
            probabilities.SliceRows(0, count).TransposeTo(scores.SliceColumns(first, count));
        }

        // The pool must not keep the samples alive.
        stretches.Span.Clear();
        return new Window(scores, window.Start);
    }

    public override void Save(StateWriter state) => Lower.Parts.Save(state.Child("model"));

    private Window Resample(Window window)
    {
        var source = new Recording("A window", _input, [new Run(window.Start, window.Samples)]).AsSource();
        return Recording.Read(source, Lower.Layout).Runs is [var run, ..]
            ? new Window(run.Samples, run.Start)
            : throw new HarkenException("A window is too short to be brought to the atomic model's rate. Give a longer --window.");
    }
}
