using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>Every recipe begins with this when it is given a table of features.</summary>
[Stage("impute", "Fills missing cells with the training median of their column; added by itself for feature tables.")]
internal sealed record Impute : Transform
{
    public override FeatureMapping Fit(FeatureTable training, FitContext context) => new Mapping(training.Schema, Workers.Map(training.Columns, c =>
    {
        float[] present = [.. Enumerable.Range(0, training.Rows).Select(r => training.Values[r, c]).Where(float.IsFinite)];
        Array.Sort(present);
        return present.Length == 0 ? 0 : Statistics.Quantile(present, 0.5);
    }));

    public override FeatureMapping Load(StateReader state, FeatureSchema input) => new Mapping(input, state.Floats("medians", input.Count));

    private sealed class Mapping(FeatureSchema schema, float[] medians) : ColumnwiseMapping(schema)
    {
        public override void Apply(Matrix input, Matrix output)
        {
            for (int r = 0; r < input.Rows; r++)
            {
                Span<float> from = input[r], to = output[r];
                for (int c = 0; c < to.Length; c++)
                    to[c] = float.IsFinite(from[c]) ? from[c] : medians[c];
            }
        }

        public override void Save(StateWriter state) => state.Write("medians", medians);
    }
}
