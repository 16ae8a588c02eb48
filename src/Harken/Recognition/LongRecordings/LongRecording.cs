using System.Numerics;
using System.Runtime.InteropServices;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Recognition;

/// <summary>A recording after a first pass over it: calibrated against gravity where that is possible, and with its non-wear known.</summary>
/// <param name="Source">The samples to label.</param>
/// <param name="Unworn">When an accelerometer that the model uses was not worn, in order of start.</param>
/// <param name="Seconds">The time that its samples cover; 0 if it was not surveyed.</param>
internal sealed record LongRecording(RecordingSource Source, IReadOnlyList<(long Start, long End)> Unworn, double Seconds)
{
    /// <summary>The label of time in which the device was not worn.</summary>
    public const string NonWear = "non-wear";

    /// <summary>A shorter recording is labelled exactly as a live stream of it would be.</summary>
    private const double ShortestSeconds = 3600;

    /// <summary>Reads the recording once, in memory that does not grow with its length.</summary>
    public static LongRecording Survey(RecordingSource source, Recognizer model, bool calibrate = true, bool findNonWear = true)
    {
        var surveys = SensorBinding.Bind(model.Sensors, [.. source.Tracks.Select(track => track.Sensor)], source.Name)
            .Where(sensor => (calibrate || findNonWear) && sensor is { Kind: SensorKind.Accelerometer, IsVector: true }).Distinct()
            .ToDictionary(sensor => sensor, _ => new RestSurvey());
        foreach (var block in surveys.Count == 0 ? [] : source.ReadBlocks())
        {
            Workers.ThrowIfCancelled();
            surveys.GetValueOrDefault(block.Sensor)?.Add(block);
        }

        (long Start, long End)[] unworn = [.. surveys.Values.SelectMany(survey => survey.Finish()).Order()];
        Dictionary<Sensor, GravityCalibration> calibrations = [];
        foreach (var (sensor, survey) in surveys.Where(pair => calibrate && pair.Value.Seconds >= ShortestSeconds))
        {
            if (GravityCalibration.Fit(survey.Postures) is not { } fit)
            {
                source.Notes.Assume($"{source.Name}: {sensor} is not calibrated against gravity; its rests are too few, too alike or too inconsistent for that.");
                continue;
            }

            calibrations[sensor] = fit;
            source.Notes.Assume(FormattableString.Invariant(
                $"{source.Name}: {sensor} is calibrated against gravity, taking its error at rest from {1000 * fit.ErrorBefore:0.0} to {1000 * fit.ErrorAfter:0.0} mg."));
        }

        return new LongRecording(
            calibrations.Count == 0 ? source : source with { ReadBlocks = () => Corrected(source, calibrations) },
            findNonWear ? unworn : [],
            surveys.Values.Select(survey => survey.Seconds).DefaultIfEmpty().Max());
    }

    /// <summary>Labels each window, or calls it <see cref="NonWear"/> if its middle lies in such a span.</summary>
    public IEnumerable<RecognizedActivity> Predict(Recognizer model, WindowObserver? observer = null)
    {
        // The two levels of a model each come in order of time, but not in step.
        Dictionary<string, int> passed = [];
        foreach (var window in model.Predict(Source, observer))
        {
            long middle = window.Start + ((window.End - window.Start) / 2);
            int span = passed.GetValueOrDefault(window.Level);
            while (span < Unworn.Count && Unworn[span].End <= middle)
                passed[window.Level] = ++span;
            yield return span < Unworn.Count && Unworn[span].Start <= middle ? window with { Label = NonWear, Confidence = 1 } : window;
        }
    }

    private static IEnumerable<SampleBlock> Corrected(RecordingSource source, Dictionary<Sensor, GravityCalibration> calibrations)
    {
        float[] values = [];
        foreach (var block in source.ReadBlocks())
        {
            if (!calibrations.TryGetValue(block.Sensor, out var calibration))
            {
                yield return block;
                continue;
            }

            if (values.Length < block.Values.Length)
                values = new float[2 * block.Values.Length];
            calibration.Apply(MemoryMarshal.Cast<float, Vector3>(block.Values.Span), MemoryMarshal.Cast<float, Vector3>(values.AsSpan()));
            yield return block with { Values = values.AsMemory(0, block.Values.Length) };
        }
    }
}
