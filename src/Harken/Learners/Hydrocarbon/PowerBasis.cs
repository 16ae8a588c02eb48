using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// What molecules are linear in: all features' t, then their t², then their t³. Here t is the standardised feature, squashed so
/// that a new person's outlying value cannot be cubed into a wild score.
/// </summary>
internal sealed class PowerBasis(float[] means, float[] scales, bool squashed)
{
    public int Features => means.Length;

    public int Width => Molecule.End * Features;

    public static PowerBasis Fit(Matrix features, double squash)
    {
        float[] means = Statistics.ColumnMeans(features);
        float[] scales = [.. Statistics.ColumnDeviations(features, means).Select(d => d > 1e-25 ? (float)(1 / (d * (squash > 0 ? squash : 1))) : 0)];
        return new PowerBasis(means, scales, squash > 0);
    }

    public static PowerBasis Load(StateReader state, int features, double squash) => new(state.Floats("means", features), state.Floats("scales", features), squash > 0);

    public void Expand(Matrix features, Matrix powers)
    {
        for (int r = 0; r < features.Rows; r++)
        {
            Span<float> t = powers[r][..Features], squares = powers[r].Slice(Features, Features);
            TensorPrimitives.Subtract(features[r], means, t);
            TensorPrimitives.Multiply(t, scales, t);
            if (squashed)
                Activation.Tanh.Apply(t);
            TensorPrimitives.Multiply(t, t, squares);
            TensorPrimitives.Multiply(t, squares, powers[r][(2 * Features)..]);
        }
    }

    /// <summary>Restates a polynomial in t in the feature's own units, where t is linear in it.</summary>
    public Atoms InFeatureUnits(int feature, Atoms atoms) => squashed || atoms.Hydrogens.Count == 0
        ? atoms
        : new Atoms(atoms.Carbon * Math.Pow(scales[feature], atoms.Hydrogens.Count), [.. atoms.Hydrogens.Select(h => means[feature] + (h / scales[feature]))]);

    public void Save(StateWriter state)
    {
        state.Write("means", means);
        state.Write("scales", scales);
    }
}
