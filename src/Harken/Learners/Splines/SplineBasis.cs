using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>max(0, sign × (x - knot)) of one feature x.</summary>
internal readonly record struct Hinge(int Column, float Knot, int Sign)
{
    public float Of(ReadOnlySpan<float> features) => Math.Max(0, Sign * (features[Column] - Knot));
}

/// <summary>Maps features to terms, each a product of hinges. The empty product is the constant 1.</summary>
internal sealed class SplineBasis(Hinge[][] terms) : FeatureMapping
{
    public IReadOnlyList<Hinge[]> Terms => terms;

    public override FeatureSchema Output { get; } = FeatureSchema.Numbered("term", terms.Length);

    public static SplineBasis Load(StateReader state, int columns)
    {
        Hinge[][] terms = [.. state.Children("terms").Select(term => term.Children("hinges")
            .Select(hinge => new Hinge(hinge.Int("column", 0, columns - 1), (float)hinge.Double("knot", float.MinValue, float.MaxValue), hinge.Int("sign", -1, 1)))
            .ToArray())];
        StateReader.Require(terms.Length > 0, "there are no terms");
        return new SplineBasis(terms);
    }

    public static float Evaluate(Hinge[] term, ReadOnlySpan<float> features)
    {
        float product = 1;
        foreach (var hinge in term)
            product *= hinge.Of(features);
        return product;
    }

    public override void Apply(Matrix input, Matrix output)
    {
        for (int r = 0; r < input.Rows; r++)
        {
            for (int t = 0; t < terms.Length; t++)
                output[r, t] = Evaluate(terms[t], input[r]);
        }
    }

    public override void Save(StateWriter state) => state.Children("terms", terms, (term, entry) => entry.Children("hinges", term, (hinge, values) =>
    {
        values.Write("column", hinge.Column);
        values.Write("knot", (double)hinge.Knot);
        values.Write("sign", hinge.Sign);
    }));
}
