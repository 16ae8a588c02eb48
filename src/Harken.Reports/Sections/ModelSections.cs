using Harken.Recognition;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Reports.Sections;

/// <summary>The parts of a report that describe a trained model.</summary>
internal static class ModelSections
{
    public static Facts Summary(Recognizer model, string? path = null)
    {
        List<(string, Cell)> facts = [];
        if (path is not null)
            facts.Add(("Model", $"{path} ({Cell.Bytes(new FileInfo(path).Length)})"));
        facts.Add(("Stages", model.Description));
        facts.Add(("Activities", Names.List(model.Labels, 30)));
        facts.Add(("Trained on", $"{Cell.Count(model.Parts.TrainingWindows, "window")} from {Cell.Count(model.Parts.TrainingSubjects, "person", "people")}"));
        facts.Add(("Needs", model.TableSchema is { } table
            ? $"a table of the same {Cell.Count(table.Count, "feature")}"
            : $"{Names.List(model.Sensors.Select(sensor => sensor.Name))}, at any rate; "
                + $"it labels {Cell.General(model.WindowSeconds)} s every {Cell.General(model.StepSeconds)} s"));
        if (model.UnusedChannels.Count > 0)
            facts.Add(("No longer needs", Names.List(model.UnusedChannels, 30)));
        return new Facts(facts);
    }

    /// <summary>Whether the features are taken from joint angles, so that a report should describe the movements.</summary>
    public static bool SeesJoints(SignalLayout layout, SignalStage[] stages) =>
        SignalChain.Output(stages, layout).Sensors.Any(sensor => sensor.Kind == SensorKind.JointAngle);
}
