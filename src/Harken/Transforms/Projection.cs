using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>A fitted linear transform, whose outputs are numbered after a prefix.</summary>
internal sealed class Projection(string prefix, LinearMap map) : FeatureMapping
{
    /// <summary>Projects on the rows of <paramref name="directions"/>, with <paramref name="centre"/> going to 0.</summary>
    public Projection(string prefix, Matrix directions, float[] centre)
        : this(prefix, new LinearMap(directions, [.. Enumerable.Range(0, directions.Rows).Select(r => -TensorPrimitives.Dot(directions[r], centre))]))
    {
    }

    public LinearMap Map => map;

    public override FeatureSchema Output { get; } = FeatureSchema.Numbered(prefix, map.Outputs);

    public static Projection Load(string prefix, StateReader state, FeatureSchema input) => new(prefix, state.LinearMap("map", input.Count, StateReader.Any));

    public override void Apply(Matrix input, Matrix output) => map.Apply(input, output);

    public override void Save(StateWriter state) => state.Write("map", map);
}
