using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>A data set made ready for a recipe: its signal stages applied and its windows cut, or its table's rows selected.</summary>
/// <param name="Material">The windows or rows.</param>
/// <param name="Layout">The recordings' layout before any signal stage; null for a table.</param>
/// <param name="Windowing">How the windows were cut; null for a table.</param>
internal sealed record PreparedData(Material Material, SignalLayout? Layout, Windowing? Windowing)
{
    public static PreparedData Of(Dataset data, Recipe recipe, Windowing? windowing)
    {
        var prepared = Of(data, recipe.SignalStages, windowing);
        var classes = prepared.Material.Targets.Classes;
        return classes.Count >= 2
            ? prepared
            : throw new HarkenException(
                $"{data.Name} has {(classes.Count == 1 ? $"only one activity, '{classes[0]}'" : "no labelled rows")}. Telling activities apart takes at least two.");
    }

    public static PreparedData Of(Dataset data, SignalStage[] signalStages, Windowing? windowing)
    {
        if (data.Table is { } table)
            return new PreparedData(new Material(WindowCutter.SelectRows(data, table)), null, null);

        windowing ??= WindowCutter.Choose(data);
        var processed = data with { Recordings = Workers.Map(data.Recordings.Count, i => SignalChain.Apply(signalStages, data.Recordings[i])) };
        return new PreparedData(new Material(WindowCutter.Cut(processed, windowing)), data.Layout, windowing);
    }
}
