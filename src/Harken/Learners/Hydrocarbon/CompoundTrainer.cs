using System.Numerics.Tensors;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>A compound with its training errors, a row per window, and each molecule's energy (equation A3).</summary>
internal sealed record TrainedCompound(Compound Compound, Matrix Errors, double[] Energies);

/// <summary>Algorithm 1: split the windows among the molecules, fit each by least squares, move them by their energies, and repeat.</summary>
internal sealed class CompoundTrainer(Hydrocarbon options, Matrix features, Matrix powers, Matrix targets)
{
    public TrainedCompound Train(int molecules, Rng random) => Train(options.Centres == MoleculeStart.Bounds
        ? BoundedChain.Start(features, molecules, random)
        : ClusteredChain.Start(features, molecules, random));

    /// <summary>The update does not always lower the energy, so the best compound met on the way is the one returned.</summary>
    public TrainedCompound Train(Chain chain)
    {
        TrainedCompound latest = FitMolecules(chain), best = latest;
        for (int i = 1; i < options.Iterations && best.Energies.Sum() > options.Tolerance; i++)
        {
            chain = chain.Moved(latest.Energies, options.Rate);
            latest = FitMolecules(chain);
            best = latest.Energies.Sum() < best.Energies.Sum() ? latest : best;
        }

        return best;
    }

    private TrainedCompound FitMolecules(Chain chain)
    {
        var centres = new PointSet(chain.Centres);
        var members = centres.Nearest(features).Index.Index().ToLookup(pair => pair.Item, pair => pair.Index);
        var errors = Matrix.Uninitialized(targets.Rows, targets.Columns);
        double[] energies = new double[centres.Count];
        var molecules = Workers.Map(centres.Count, j =>
        {
            int[] rows = [.. members[j]];
            int width = Molecule.Hydrogens(j, centres.Count) * features.Columns;
            if (rows.Length == 0)
                return new Molecule(new LinearMap(new Matrix(targets.Columns, width), Statistics.ColumnMeans(targets)));
            var molecule = Molecule.Fit(powers.SliceColumns(0, width).TakeRows(rows), targets.TakeRows(rows), options.Ridge, out var left);
            energies[j] = TensorPrimitives.SumOfSquares(left.Span) / 2;
            for (int r = 0; r < rows.Length; r++)
                left[r].CopyTo(errors[rows[r]]);
            return molecule;
        });
        return new TrainedCompound(new Compound(centres, molecules), errors, energies);
    }
}
