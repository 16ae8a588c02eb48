using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

[Stage("standardize", "Gives each feature a mean of 0 and a deviation of 1 on the training windows.")]
internal sealed record Standardize : Transform
{
    /// <summary>No feature is further than this many deviations from its mean, so that one wild value cannot overflow a learner.</summary>
    private const float Farthest = 1e4f;

    public override FeatureMapping Fit(FeatureTable training, FitContext context)
    {
        float[] means = Statistics.ColumnMeans(training.Values), deviations = Statistics.ColumnDeviations(training.Values, means);

        // A spread no larger than float32's rounding is none: such a column says nothing, and becomes 0.
        return new Mapping(training.Schema, means, [.. deviations.Select((d, c) => d > (2e-7f * Math.Abs(means[c])) + 1e-30f ? 1 / d : 0)]);
    }

    public override FeatureMapping Load(StateReader state, FeatureSchema input) =>
        new Mapping(input, state.Floats("means", input.Count), state.Floats("scales", input.Count));

    private sealed class Mapping(FeatureSchema schema, float[] means, float[] scales) : ColumnwiseMapping(schema)
    {
        public override void Apply(Matrix input, Matrix output)
        {
            for (int r = 0; r < input.Rows; r++)
            {
                TensorPrimitives.Subtract(input[r], means, output[r]);
                TensorPrimitives.Multiply(output[r], scales, output[r]);
                TensorPrimitives.Clamp(output[r], -Farthest, Farthest, output[r]);
            }
        }

        public override void Save(StateWriter state)
        {
            state.Write("means", means);
            state.Write("scales", scales);
        }
    }
}
