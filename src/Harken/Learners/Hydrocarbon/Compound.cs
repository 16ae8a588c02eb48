using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>A chain CH3-CH2-...-CH3, in which the molecule with the nearest centre answers (equation 3).</summary>
internal sealed record Compound(PointSet Centres, Molecule[] Molecules)
{
    public static Compound Load(StateReader state, int features, int outputs)
    {
        var centres = state.Matrix("centres", StateReader.Any, features);
        return new Compound(new PointSet(centres), [.. state.Children("molecules", centres.Rows)
            .Select((molecule, j) => new Molecule(molecule.LinearMap("map", Molecule.Hydrogens(j, centres.Rows) * features, outputs)))]);
    }

    /// <summary>Adds <paramref name="share"/> times its behaviour to each row of <paramref name="sums"/>.</summary>
    public void AddTo(Matrix sums, float share, Matrix features, Matrix powers)
    {
        using var distanceSpace = Matrix.Rent(features.Rows, Centres.Count, out var distances);
        using var outputSpace = Matrix.Rent(1, sums.Columns, out var output);
        Centres.SquaredDistances(features, distances);
        for (int r = 0; r < features.Rows; r++)
        {
            Molecules[TensorPrimitives.IndexOfMin(distances[r])].Apply(powers.SliceRows(r, 1), output);
            TensorPrimitives.MultiplyAdd(output[0], share, sums[r], sums[r]);
        }
    }

    public void Save(StateWriter state)
    {
        state.Write("centres", Centres.Points);
        state.Children("molecules", Molecules, (molecule, entry) => entry.Write("map", molecule.Map));
    }
}
