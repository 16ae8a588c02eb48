using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Recognition;

/// <summary>Is shown a window's label before any smoothing, and its samples in the model's layout, valid during the call.</summary>
internal delegate void WindowObserver(RecognizedActivity activity, Window samples);

/// <summary>
/// Labels samples as they arrive. The windows and their labels are the same however the samples are chunked, and memory does
/// not grow with time. Not thread-safe.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "A stream of samples is what the field calls it.")]
public sealed class RecognitionStream
{
    private const int LiveBatch = 4;
    private const int FileBatch = 16 * Batch.UsualSize;

    private readonly Recognizer _model;
    private readonly Resampler _resampler;
    private readonly WindowBuffer _windows;
    private readonly Viterbi? _smoother;
    private readonly RecognitionStream? _lower;
    private readonly List<RecognizedActivity> _ready = [];
    private readonly bool _live;
    private readonly long[] _time = new long[1];
    private float[] _values = [];

    /// <param name="model">The model.</param>
    /// <param name="offered">The sensors whose blocks will be pushed.</param>
    /// <param name="name">Names the source in errors.</param>
    /// <param name="live">Whether each window is labelled at once, on the caller's thread, rather than in large parallel batches.</param>
    internal RecognitionStream(Recognizer model, IReadOnlyList<Sensor> offered, string name, bool live)
    {
        var signal = model.Signal;
        (_model, _live) = (model, live);
        _windows = new WindowBuffer(signal, live ? LiveBatch : FileBatch, Label);
        _resampler = new Resampler(signal.Layout, model.Bind(offered, name), _windows);
        _smoother = model.Parts.Smoothing?.Open(model, live, (start, end, decision) => _ready.Add(_model.Describe(start, end, decision)));
        _lower = model.Lower is { } lower && signal.Stages.Length == 0 ? new RecognitionStream(lower, offered, name, live) : null;
    }

    internal WindowObserver? Observer { get; set; }

    /// <summary>Set where no sensors were named, since one that differs from the model's only in placement would be passed over for ever.</summary>
    internal bool TakesOnlyModelSensors { get; init; }

    /// <summary>Takes samples of one sensor, and gives the windows that they complete, of both levels if the model has two.</summary>
    /// <param name="samples">They are copied. Samples no later than earlier ones, and sensors that the model does not use, are passed over.</param>
    /// <exception cref="ArgumentException">The stream was opened for the model's own sensors, and this is another.</exception>
    /// <returns>A view that is valid until the next call.</returns>
    public ReadOnlySpan<RecognizedActivity> Push(SampleBlock samples)
    {
        ArgumentNullException.ThrowIfNull(samples.Sensor, nameof(samples));
        if (TakesOnlyModelSensors && !_model.Layout.Sensors.Contains(samples.Sensor))
            throw new ArgumentException($"The model reads {Names.List(_model.Sensors.Select(s => s.Name))}, not {samples.Sensor}. Give OpenStream the sensors that will be pushed.", nameof(samples));
        _ready.Clear();
        _resampler.Push(samples);
        if (_live)
            _windows.Release();
        if (_lower is not null)
            _ready.AddRange(_lower.Push(samples));
        return CollectionsMarshal.AsSpan(_ready);
    }

    /// <summary>Takes one sample, as a device's callback gives it, and gives the windows that it completes.</summary>
    /// <param name="sensor">One of the sensors that the stream was opened with.</param>
    /// <param name="time">In nanoseconds, on one clock for all sensors.</param>
    /// <param name="values">One for each of the sensor's axes, in the unit of its <see cref="SensorKind"/>.</param>
    /// <returns>A view that is valid until the next call.</returns>
    public ReadOnlySpan<RecognizedActivity> Push(Sensor sensor, long time, params ReadOnlySpan<float> values)
    {
        ArgumentNullException.ThrowIfNull(sensor);
        if (_values.Length < values.Length)
            _values = new float[values.Length];
        _time[0] = time;
        values.CopyTo(_values);
        return Push(new SampleBlock(sensor, _time, _values.AsMemory(0, values.Length)));
    }

    /// <summary>Gives the windows still held back, at the end of a recording. Samples pushed afterwards follow a gap.</summary>
    /// <returns>A view that is valid until the next call.</returns>
    public ReadOnlySpan<RecognizedActivity> Flush()
    {
        _ready.Clear();
        _resampler.Flush();
        _windows.EndRun();
        _smoother?.Flush();
        if (_lower is not null)
            _ready.AddRange(_lower.Flush());
        return CollectionsMarshal.AsSpan(_ready);
    }

    internal IEnumerable<RecognizedActivity> Read(RecordingSource recording)
    {
        foreach (var block in recording.ReadBlocks())
        {
            Push(block);
            foreach (var activity in _ready)
                yield return activity;
        }

        Flush();
        _resampler.WarnOfDisorder(recording);
        foreach (var activity in _ready)
            yield return activity;
    }

    private void Label(ReadOnlyMemory<Window> raw, ReadOnlyMemory<Window> windows)
    {
        using var scratch = Matrix.Rent(windows.Length, _model.Labels.Count, out var probabilities);
        using var novelty = new Scratch<float>(windows.Length);
        if (windows.Length <= Batch.UsualSize)
            _model.Classify(new Batch(windows.Span), probabilities, novelty.Span);
        else
            ClassifyInParallel(windows, probabilities, novelty.Array);

        for (int i = 0; i < windows.Length; i++)
        {
            var window = raw.Span[i];
            var activity = _model.Describe(window.Start, window.Start + _model.Layout.Elapsed(window.Length), _model.Decide(probabilities[i], novelty.Array[i]));
            Observer?.Invoke(activity, window);
            if (_smoother is null)
                _ready.Add(activity);
            else
                _smoother.Push(activity.Start, activity.End, probabilities[i], novelty.Array[i]);
        }
    }

    private void ClassifyInParallel(ReadOnlyMemory<Window> windows, Matrix probabilities, float[] novelty) =>
        Workers.ForChunks(windows.Length, Batch.UsualSize, (first, count) =>
            _model.Classify(new Batch(windows.Span.Slice(first, count)), probabilities.SliceRows(first, count), novelty.AsSpan(first, count)));
}
