using Harken.Data;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Stages;

/// <summary>Lets a <see cref="CustomFeatureSet"/> stand in a recipe, and holds it to the contract of a feature set.</summary>
internal sealed record FeatureSetAdapter(CustomFeatureSet Set) : StatelessFeatureSet
{
    public override CustomStage Custom => Set;

    public override FeatureExtractor Create(SignalLayout layout)
    {
        string[] names = [.. Set.FeatureNames(layout)];
        return names.Length > 0 && !names.Any(string.IsNullOrEmpty) && names.Distinct().Count() == names.Length
            ? new Extractor(Set, layout, new FeatureSchema(names))
            : throw new HarkenException($"'{Set.Name}' must name at least one feature of {Names.List(layout.Sensors.Select(s => s.Name))}, and each differently.");
    }

    public override FeatureExtractor Load(StateReader state, SignalLayout layout)
    {
        var extractor = Create(layout);
        return extractor.Schema.Names.SequenceEqual(state.Strings("names"))
            ? extractor
            : throw new HarkenException($"'{Set.Name}' no longer gives the features that it was trained with. Supply the earlier version, or train it again.");
    }

    private sealed class Extractor(CustomFeatureSet set, SignalLayout layout, FeatureSchema schema) : FeatureExtractor
    {
        public override FeatureSchema Schema => schema;

        public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
        {
            for (int w = 0; w < windows.Length; w++)
            {
                var row = features[w];
                row.Clear();
                set.Extract(new WindowSamples(windows[w], layout), row);
                for (int f = 0; f < row.Length; f++)
                {
                    if (!float.IsFinite(row[f]))
                        throw new HarkenException(
                            $"'{set.Name}' gave a value of '{schema.Names[f]}' that is not finite. Give 0 where a feature is undefined, as for a constant window.");
                }
            }
        }

        public override void Save(StateWriter state) => state.Write("names", schema.Names);
    }
}
