using System.Numerics.Tensors;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>Where the molecules of a compound sit, and how their energies move them.</summary>
internal abstract class Chain
{
    /// <summary>One row per molecule, in the order of the chain.</summary>
    public abstract Matrix Centres { get; }

    public abstract Chain Moved(double[] energies, double rate);
}

/// <summary>The chain of Algorithm 1: bounds that run from the features' minima to their maxima, with a molecule between each two.</summary>
/// <param name="lowest">L₀, each feature's minimum.</param>
/// <param name="highest">Lₙ, each feature's maximum.</param>
/// <param name="distances">The intermolecular distances r, one row per molecule.</param>
internal sealed class BoundedChain(float[] lowest, float[] highest, Matrix distances) : Chain
{
    public Matrix Distances => distances;

    /// <summary>Lⱼ = Lⱼ₋₁ + rⱼ, kept inside the box.</summary>
    public Matrix Bounds
    {
        get
        {
            var bounds = new Matrix(distances.Rows + 1, lowest.Length);
            lowest.CopyTo(bounds[0]);
            for (int j = 1; j < distances.Rows; j++)
            {
                TensorPrimitives.Add(bounds[j - 1], distances[j - 1], bounds[j]);
                TensorPrimitives.Clamp<float>(bounds[j], lowest, highest, bounds[j]);
            }

            highest.CopyTo(bounds[distances.Rows]);
            return bounds;
        }
    }

    public override Matrix Centres
    {
        get
        {
            Matrix bounds = Bounds, centres = new(distances.Rows, lowest.Length);
            TensorPrimitives.AddMultiply(bounds.SliceRows(0, centres.Rows).Span, bounds.SliceRows(1, centres.Rows).Span, 0.5f, centres.Span);
            return centres;
        }
    }

    /// <summary>Random distances that, on average, just span the box.</summary>
    public static BoundedChain Start(Matrix features, int molecules, Rng random)
    {
        float[] lowest = features[0].ToArray(), highest = features[0].ToArray();
        for (int r = 1; r < features.Rows; r++)
        {
            TensorPrimitives.Min(lowest, features[r], lowest);
            TensorPrimitives.Max(highest, features[r], highest);
        }

        var distances = new Matrix(molecules, features.Columns);
        for (int j = 0; j < molecules; j++)
        {
            for (int f = 0; f < features.Columns; f++)
                distances[j, f] = (float)random.Uniform(0, 2.0 * (highest[f] - lowest[f]) / molecules);
        }

        return new BoundedChain(lowest, highest, distances);
    }

    /// <summary>Equations 4 and 5: rⱼ grows by η (Eⱼ - Eⱼ₋₁), with E₀ = 0.</summary>
    public override BoundedChain Moved(double[] energies, double rate)
    {
        var moved = distances.Clone();
        for (int j = 0; j < moved.Rows; j++)
            TensorPrimitives.Add(moved[j], (float)(-rate * ((j == 0 ? 0 : energies[j - 1]) - energies[j])), moved[j]);
        return new BoundedChain(lowest, highest, moved);
    }
}

/// <summary>A chain through k-means centres, so that it follows the data. The bound between two molecules is halfway along their bond.</summary>
internal sealed class ClusteredChain(Matrix centres) : Chain
{
    // A mixture gains from compounds that differ, so the clusters are drawn from a sample and need not settle.
    private const int RowsPerMolecule = 64, Rounds = 5;

    public override Matrix Centres => centres;

    /// <summary>Starts at the centre farthest from the middle, and bonds each to the nearest one that is left.</summary>
    public static ClusteredChain Start(Matrix features, int molecules, Rng random)
    {
        var centres = KMeans.Fit(features.TakeRows(random.Sample(features.Rows, RowsPerMolecule * molecules)), molecules, random, Rounds).Centres;
        float[] middle = Statistics.ColumnMeans(centres);
        List<int> left = [.. Enumerable.Range(0, centres.Rows)], order = [left.MaxBy(c => TensorPrimitives.Distance(centres[c], middle))];
        while (left.Remove(order[^1]) && left.Count > 0)
            order.Add(left.MinBy(c => TensorPrimitives.Distance(centres[c], centres[order[^1]])));
        return new ClusteredChain(centres.TakeRows([.. order]));
    }

    /// <summary>
    /// Equation 5 without its units: of two bonded molecules, the one with less energy moves along the bond, by η times their
    /// relative difference of the way to the bound, and so takes windows off the other.
    /// </summary>
    public override ClusteredChain Moved(double[] energies, double rate)
    {
        var moved = centres.Clone();
        float[] bond = new float[centres.Columns];
        for (int j = 1; j < centres.Rows; j++)
        {
            double pull = (energies[j] - energies[j - 1]) / (energies[j] + energies[j - 1] + double.Epsilon);
            var calmer = moved[pull > 0 ? j - 1 : j];
            TensorPrimitives.Subtract(centres[j], centres[j - 1], bond);
            TensorPrimitives.MultiplyAdd(bond, (float)(rate * pull / 2), calmer, calmer);
        }

        return new ClusteredChain(moved);
    }
}
