using Harken.Data;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Recognition;

public sealed partial class Recognizer
{
    /// <summary>Adapting without labels gains nothing from more windows than this.</summary>
    private const int MostUnlabelled = 8000;

    /// <summary>
    /// Makes a model for one person from their recordings, in seconds and without the training data. With labels, about 30 seconds
    /// of each activity are enough, and an activity that the model lacks is added to it. If the recordings have no labels, the
    /// model learns from its own answers.
    /// </summary>
    /// <param name="data">The person's recordings, at any rate, with the model's sensors. Its windowing is not used.</param>
    /// <returns>A new model; this one is unchanged.</returns>
    public Recognizer Adapt(Dataset data)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (data.Table is not null)
        {
            var table = WindowCutter.SelectRows(data, data.Table);
            var rows = new Material(table with { Values = InTrainedOrder(table.Values, table.Schema), Schema = TableSchema! });
            return Adapter.WithLabels(this, rows, table.Targets.RowsWhere(_ => true));
        }

        bool labelled = data.Recordings.Any(recording => recording.Annotations.Count > 0);
        var recordings = Workers.Map(data.Recordings.Count, i => SignalChain.Apply(Signal.Stages, Read(data.Recordings[i])));
        var ready = labelled
            ? data with { Recordings = recordings, Level = data.Level ?? (recordings.Any(r => r.Annotations.Any(span => span.Level == Level)) ? Level : null) }
            : data with { Recordings = [.. recordings.Select(r => r with { Annotations = [Annotation.Whole("any")] })], Level = null, Labels = null };
        var windowing = labelled && Signal.OfSegments ? Windowing.Segments : Windowing.Sliding(WindowSeconds, 1 - (StepSeconds / WindowSeconds));
        if (!recordings.Any(r => r.Runs.Any(run => run.Length >= (windowing.Seconds is null ? 2 : Signal.Length))))
            throw new HarkenException(FormattableString.Invariant($"{data.Name} is shorter than the model's window of {WindowSeconds:0.##} s. Record for longer."));
        var windows = new Material(WindowCutter.Cut(ready, windowing));
        return labelled
            ? Adapter.WithLabels(this, windows, windows.Targets.RowsWhere(_ => true))
            : Adapter.WithoutLabels(this, windows, new Rng(0).Sample(windows.Count, MostUnlabelled));
    }

    /// <summary>For each sensor of the model's layout, the offered one that feeds it; null for one that the model does not use.</summary>
    internal Sensor?[] Bind(IReadOnlyList<Sensor> offered, string name)
    {
        var bound = Sensors.Zip(SensorBinding.Bind(Sensors, offered, name)).ToDictionary();
        return [.. Layout.Sensors.Select(bound.GetValueOrDefault)];
    }

    private Recording Read(Recording recording) =>
        recording.Layout.Matches(Layout) ? recording : Recording.Read(recording.AsSource(), Layout, Bind(recording.Layout.Sensors, recording.Name));
}
