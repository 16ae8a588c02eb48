using Harken.Cli.Output;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Sections;
using Harken.Signals;

namespace Harken.Cli.Prediction;

/// <summary>Labels one recording from start to end, as <c>predict</c>'s options ask, in memory that does not grow with its length.</summary>
/// <param name="Model">The model.</param>
/// <param name="PerWindow">Whether rows are windows and not bouts.</param>
/// <param name="Calibrate">Whether long recordings are calibrated against gravity.</param>
/// <param name="FindNonWear">Whether time off the body is labelled as such.</param>
internal sealed record Labeller(Recognizer Model, bool PerWindow, bool Calibrate, bool FindNonWear)
{
    /// <summary>A longer recording is shown day by day, and not bout by bout.</summary>
    private const long LongestTimeline = 24 * 3600 * Clock.Second;

    /// <summary>Takes the stretches that were unknown, if given.</summary>
    public UnknownFolder? Unknown { get; init; }

    /// <summary>Takes a summary of each recording, if given.</summary>
    public Document? Document { get; init; }

    /// <summary>Whether the summary draws the signal.</summary>
    public bool DrawsSignal { get; init; }

    /// <summary>Hands each row to <paramref name="write"/>, and gives the totals of each day.</summary>
    public IReadOnlyList<DayTotals> Run(RecordingSource recording, Action<RecognizedActivity> write)
    {
        var surveyed = LongRecording.Survey(recording, Model, Calibrate, FindNonWear);
        List<RecognizedActivity>? bouts = Document is null || surveyed.Seconds > Clock.Seconds(LongestTimeline) ? null : [];
        var outline = DrawsSignal && bouts is not null ? new SignalOutline(Model) : null;
        var windows = surveyed.Predict(Model, outline is null ? null : (_, samples) => outline.Add(samples)).Select(window =>
        {
            if (window.Level == Model.Level)
                Unknown?.Notice(window);
            if (PerWindow)
                write(window);
            return window;
        });

        var diary = new Diary(recording.Clock, Model.Labels);
        bool any = false;
        foreach (var bout in Bouts.Merge(windows))
        {
            any = true;
            if (!PerWindow)
                write(bout);
            if (bout.Level == Model.Level)
                diary.Add(bout);
            bouts?.Add(bout);
            if (bouts is not null && diary.HasDays && bout.End - bouts[0].Start > LongestTimeline)
                bouts = null;
        }

        if (!any)
        {
            throw new HarkenException($"{recording.Name} has no stretch as long as the model's window of {Cell.General(Model.WindowSeconds)} s. "
                + "Record for longer, or check the time column with 'harken inspect'.");
        }

        Unknown?.Save(surveyed.Source);
        Document?.Add(bouts is null ? DiarySections.All(diary) : new TimelineSections(recording, Model, bouts).All(outline));
        return diary.Days;
    }
}
