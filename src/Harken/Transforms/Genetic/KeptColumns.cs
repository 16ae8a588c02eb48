using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>A fitted selection. It says which inputs it reads, so that a model need not compute the others.</summary>
internal sealed class KeptColumns(FeatureSchema source, int[] columns) : FeatureMapping
{
    public override FeatureSchema Output { get; } = new([.. columns.Select(column => source.Names[column])]);

    public FeatureSchema Source => source;

    /// <summary>The columns that remained after each stage of the selection, for a report. They are not saved.</summary>
    public IReadOnlyList<int[]> Survivors { get; init; } = [columns];

    public static KeptColumns Load(StateReader state, FeatureSchema source)
    {
        int[] columns = state.Ints("columns", StateReader.Any, 0, source.Count - 1);
        StateReader.Require(columns.Length > 0 && columns.Length <= source.Count, "the selection has the wrong size");
        return new KeptColumns(source, columns);
    }

    public static void Pick(ReadOnlySpan<float> row, int[] columns, Span<float> picked)
    {
        for (int i = 0; i < columns.Length; i++)
            picked[i] = row[columns[i]];
    }

    public override void Apply(Matrix input, Matrix output)
    {
        for (int r = 0; r < input.Rows; r++)
            Pick(input[r], columns, output[r]);
    }

    public override bool[] InputsFor(bool[] wantedOutputs)
    {
        bool[] wanted = new bool[source.Count];
        for (int i = 0; i < columns.Length; i++)
            wanted[columns[i]] |= wantedOutputs[i];
        return wanted;
    }

    public override void Save(StateWriter state) => state.Write("columns", columns);
}
