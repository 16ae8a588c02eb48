using System.Text.Json.Nodes;
using Harken.IO.Writers;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Cli.Output;

/// <summary>The layout of a timeline: <c>start,end,label,confidence</c>, then <c>level</c> and <c>recording</c> where they vary.</summary>
/// <param name="Clock">The clock of the one recording; null for several, whose times are then text, each on its own clock.</param>
/// <param name="HasLevels">Whether the model has two levels.</param>
internal sealed record TimelineTable(Clock? Clock, bool HasLevels)
{
    public TableColumn[] Columns =>
    [
        Time("start"), Time("end"), TableColumn.Text("label"), TableColumn.Double("confidence"),
        .. new[] { HasLevels ? "level" : null, Clock is null ? "recording" : null }.OfType<string>().Select(TableColumn.Text),
    ];

    public static double Rounded(float confidence) => Math.Round(confidence, 3);

    public static JsonObject AsJson(RecordingSource recording, RecognizedActivity activity)
    {
        JsonNode At(long time) => recording.Clock.HasDate ? recording.Clock.Format(time) : Math.Round(Clock.Seconds(time), 3);
        return new JsonObject
        {
            ["start"] = At(activity.Start),
            ["end"] = At(activity.End),
            ["label"] = activity.Label,
            ["confidence"] = Rounded(activity.Confidence),
            ["level"] = activity.Level,
            ["recording"] = recording.Name,
        };
    }

    public void Write(TableWriter rows, RecordingSource recording, RecognizedActivity activity)
    {
        if (Clock is null)
            rows.Text(recording.Clock.Format(activity.Start)).Text(recording.Clock.Format(activity.End));
        else
            rows.Time(activity.Start).Time(activity.End);
        rows.Text(activity.Label).Number(Rounded(activity.Confidence));
        if (HasLevels)
            rows.Text(activity.Level);
        if (Clock is null)
            rows.Text(recording.Name);
    }

    private TableColumn Time(string name) => Clock is null ? TableColumn.Text(name) : TableColumn.Time(name, Clock);
}
