using System.Text.Json.Nodes;

namespace Harken.Cli.Inspection;

/// <summary>The JSON of <c>inspect</c>, whose keys are a contract.</summary>
internal static class InspectionJson
{
    public static JsonObject Of(Findings found)
    {
        var json = new JsonObject
        {
            ["format"] = found.Format,
            ["recordings"] = found.Recordings.Count,
            ["sensors"] = List(found.Sensors, sensor => new JsonObject
            {
                ["sensor"] = sensor.Sensor.KindName,
                ["placement"] = sensor.Sensor.Placement,
                ["axes"] = List(sensor.Sensor.Axes, axis => axis),
                ["unit"] = sensor.Sensor.Unit,
                ["samples"] = sensor.Samples,
                ["rateHz"] = sensor.RateHz,
                ["first"] = List(sensor.First, value => float.IsFinite(value) ? value : null),
                ["dropouts"] = sensor.Dropouts,
                ["gaps"] = sensor.Gaps,
            }),
            ["subjects"] = List(found.Subjects, subject => subject),
            ["labels"] = List(found.Labels, label => found.Table is null
                ? new JsonObject { ["label"] = label.Label, ["level"] = label.Level, ["spans"] = label.Spans, ["seconds"] = Math.Round(label.Seconds, 3) }
                : new JsonObject { ["label"] = label.Label, ["rows"] = label.Spans }),
        };
        if (found.Table is { } table)
            (json["rows"], json["features"], json["missingCells"]) = (table.Rows, table.Columns, found.MissingCells);
        else
            json["seconds"] = Math.Round(found.Seconds, 3);
        if (found.Recordings is [var only])
            (json["start"], json["end"]) = (only.Clock.Format(found.Shown.Min(survey => survey.Start)), only.Clock.Format(found.Shown.Max(survey => survey.End)));
        json["assumptions"] = List(found.Notes.Assumptions, text => text);
        json["warnings"] = List(found.Notes.Warnings, text => text);
        return json;
    }

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];
}
