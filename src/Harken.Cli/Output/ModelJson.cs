using System.Text.Json.Nodes;
using Harken.Recognition;
using Harken.Reports;

namespace Harken.Cli.Output;

/// <summary>What <c>--json</c> says of a model file.</summary>
internal static class ModelJson
{
    public static JsonObject Of(Recognizer model, string path) => new()
    {
        ["model"] = path,
        ["recipe"] = model.Recipe,
        ["stages"] = model.Description,
        ["labels"] = Json.Array(model.Labels),
        ["sensors"] = Json.Array(model.Sensors, sensor => sensor.Name),
        ["unusedChannels"] = Json.Array(model.UnusedChannels),
        ["score"] = model.Score is { } score
            ? new JsonObject { ["split"] = score.Protocol, ["accuracy"] = Json.Number(score.Accuracy), ["macroF1"] = Json.Number(score.MacroF1) }
            : null,
    };
}
