using System.Numerics;
using Harken.Learners;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Stages;

namespace Harken.Tests.Learners;

/// <summary>The tables and equations named here are those of Appendix A in Ponce et al. (2016), which is licensed CC BY 4.0.</summary>
public sealed class HydrocarbonTests
{
    private static readonly Matrix TableA1 = Matrix.FromRows(
    [
        [4.3f, 3.6f, 5.1f], [4.2f, 2.4f, 6.8f], [3.9f, 6.2f, 6.8f], [3.8f, 3.6f, 6.5f], [3.3f, 5.6f, 6.3f],
        [3.7f, 4.5f, 6.6f], [3.6f, 5.9f, 6.4f], [4.4f, 3.6f, 5.4f], [4.5f, 2.0f, 5.5f], [4.9f, 5.2f, 5.3f],
        [6.9f, 4.9f, 3.8f], [7.1f, 2.5f, 3.7f], [7.5f, 4.7f, -4.3f], [7.8f, 5.1f, 3.4f], [6.5f, 6.5f, 0.7f],
        [6.8f, 15.7f, -3.0f], [7.5f, 17.2f, -3.2f], [7.2f, 16.9f, -2.3f], [6.9f, 16.3f, -2.2f], [7.0f, 17.1f, 0.4f],
    ]);

    private static readonly int[] Labels = [.. Enumerable.Range(0, 20).Select(r => r < 10 ? 0 : r < 15 ? 1 : 2)];

    private static readonly BoundedChain TableA3 = new(
        [3.3f, 2.0f, -4.3f], [7.8f, 17.2f, 6.8f], Matrix.FromRows([[0.7f, 3.2f, 2.5f], [1.3f, 8.2f, 4.2f], [2.2f, 5.7f, 7.8f]]));

    [Fact]
    public void The_distances_of_table_A3_give_its_bounds() =>
        Toy.AssertClose(Matrix.FromRows([[3.3f, 2.0f, -4.3f], [4.0f, 5.2f, -1.8f], [5.3f, 13.4f, 2.4f], [7.8f, 17.2f, 6.8f]]), TableA3.Bounds, 1e-6);

    [Fact]
    public void The_bounds_of_table_A3_partition_all_twenty_samples_as_in_table_A4()
    {
        int[] nearest = new PointSet(TableA3.Centres).Nearest(TableA1).Index;
        IEnumerable<int> Samples(int molecule) => Enumerable.Range(1, 20).Where(sample => nearest[sample - 1] == molecule);

        Assert.Equal([9, 12, 13], Samples(0));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 14, 15, 16], Samples(1));
        Assert.Equal([17, 18, 19, 20], Samples(2));
    }

    [Fact]
    public void The_energies_move_the_distances_as_in_table_A3()
    {
        // The text says that the rate is 0.1, but the table's steps of 0.01 are those of a rate of 1.
        double[] energies = [0, 0.0084, 0];

        Assert.Equal([0.7, 3.2, 2.5, 1.31, 8.21, 4.21, 2.19, 5.69, 7.79], TableA3.Moved(energies, 1).Distances.Span.ToArray().Select(r => Math.Round(r, 2)));
        Assert.Equal(1.30084, TableA3.Moved(energies, 0.1).Distances[1, 0], 1e-6);
    }

    [Fact]
    public void Equation_A4_gives_the_labels_of_table_A5() =>
        Assert.Equal([1, 1, 1, 1, 1, 1, 2, 2, 2, 3], Toy.Answers(EquationA4().PredictAll(TableA1.TakeRows([1, 2, 3, 4, 6, 7, 10, 11, 13, 16]))).Select(c => c + 1));

    [Fact]
    public void Factoring_recovers_the_complex_hydrogens_of_equation_A4()
    {
        var (carbon, hydrogens) = new Molecule(new LinearMap(Matrix.FromRows([[-0.0186f * 11.28f, 0.0186f]]), [0.0186f * 95.1712f])).Factor(new PowerBasis([0], [1], false), 0, 0);

        Assert.Equal(0.0186, carbon, 1e-6);
        Assert.All(hydrogens.OrderBy(h => h.Imaginary)
            .Zip([new Complex(5.64, -7.96), new Complex(5.64, 7.96)]), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-3));
    }

    [Fact]
    public void A_fitted_molecules_carbons_and_hydrogens_give_back_its_behaviour()
    {
        var table = Toy.Blobs(distance: 1);
        var network = (HydrocarbonNetwork)(Hydrocarbon.Published with { Centres = MoleculeStart.KMeans }).Fit(table, new FitContext());
        var (compound, behaviour) = (network.Compounds[0], new Matrix(table.Rows, 1));
        network.Behave(table.Values, behaviour);

        Assert.Equal([3, 2, 3], compound.Molecules.Select(molecule => molecule.Factor(network.Basis, 0, 0).Hydrogens.Count));
        foreach (var (r, j) in compound.Centres.Nearest(table.Values).Index.Index())
        {
            var sum = Enumerable.Range(0, table.Columns).Select(f => (Atoms: compound.Molecules[j].Factor(network.Basis, 0, f), X: table.Values[r, f]))
                .Aggregate(Complex.Zero, (total, part) => total + part.Atoms.Hydrogens.Aggregate((Complex)part.Atoms.Carbon, (product, h) => product * (part.X - h)));
            Assert.InRange((sum - behaviour[r, 0]).Magnitude, 0, 1e-3);
        }
    }

    [Fact]
    public void Training_from_table_A3_meets_the_appendixs_tolerance_on_its_training_set()
    {
        int[] rows = [0, 5, 8, 9, 12, 14, 15, 17, 18, 19];
        Matrix features = TableA1.TakeRows(rows), powers = new(rows.Length, 9), targets = new([.. rows.Select(r => Labels[r] + 1f)], rows.Length, 1);
        PowerBasis.Fit(features, 0).Expand(features, powers);

        var trained = new CompoundTrainer(Hydrocarbon.Published with { Rate = 0.1, Tolerance = 0.01 }, features, powers, targets).Train(TableA3);

        Assert.InRange(trained.Energies.Sum(), 0, 0.01);
        Toy.AssertClose(TableA3.Centres, trained.Compound.Centres.Points, 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Iterating_lowers_the_energy_until_the_tolerance_stops_it(bool bounds)
    {
        var table = Toy.Blobs(rows: 600, classes: 5, distance: 2);
        var options = Hydrocarbon.Published with { Centres = bounds ? MoleculeStart.Bounds : MoleculeStart.KMeans, Rate = bounds ? 0.002 : 0.5 };
        double Energy(Hydrocarbon learner) => Enumerable.Range(0, 4).Sum(seed =>
        {
            var behaviour = new Matrix(table.Rows, 1);
            ((HydrocarbonNetwork)learner.Fit(table, new FitContext(seed))).Behave(table.Values, behaviour);
            return table.Labels.Select((label, r) => Math.Pow(label + 1 - behaviour[r, 0], 2) / 2).Sum();
        });

        Assert.True(Energy(options with { Iterations = 20 }) < Energy(options with { Iterations = 1 }));
        Assert.Equal(Energy(options with { Iterations = 1 }), Energy(options with { Iterations = 20, Tolerance = 1e6 }));
    }

    [Fact]
    public void The_published_recipe_has_the_published_options() => Assert.Equal(Hydrocarbon.PublishedText, Catalogue.Describe(Hydrocarbon.Published));

    [Fact]
    public void Compounds_with_independent_errors_are_mixed_inversely_to_their_variances() =>
        Toy.AssertClose([0.8f, 0.2f], Hydrocarbon.Stoichiometry([new Matrix([1, 0], 2, 1), new Matrix([0, 2], 2, 1)]), 2e-3);

    [Fact]
    public void Molecules_learn_what_one_additive_polynomial_cannot() => Assert.InRange(BaselineReference.XorAccuracy(new Hydrocarbon { Molecules = 4 }), 0.98, 1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Equation_8_puts_the_threshold_one_and_a_half_deviations_above_the_mean_distance(bool molecules)
    {
        // Two groups, centred on 0 and 100, whose distances are 1, 1, 3 and 3: a mean of 2, and a sample variance of 8 / 7.
        var table = Toy.Table(new Matrix([-1, 1, -3, 3, 99, 101, 97, 103], 8, 1), [0, 0, 0, 0, 1, 1, 1, 1]);
        var gate = new CentreGate { Centres = molecules ? GateCentres.Molecules : GateCentres.KMeans, Clusters = molecules ? 5 : 0 };
        var detector = gate.Fit(table, new Hydrocarbon().Fit(table, new FitContext()), new FitContext());
        float threshold = 2 + (1.5f * MathF.Sqrt(8f / 7));
        float[] novelty = new float[3];

        detector.Score(new Matrix([threshold, 100 - (2 * threshold), 100 + (threshold / 2)], 3, 1), new Matrix(3, 2), novelty);

        Toy.AssertClose([0, 1, -0.5f], novelty, 1e-3);
    }

    /// <summary>The paper's three molecules, multiplied out into the coefficients of x, x² and x³.</summary>
    private static HydrocarbonNetwork EquationA4()
    {
        static Molecule Of(float constant, params float[] coefficients) => new(new LinearMap(Matrix.FromRows([coefficients]), [constant]));
        Molecule[] molecules =
        [
            Of(0, 0, 0, 0, 0, 0, 0, 0.0051f, 0.0010f, 0.0032f),
            Of(0.0186f * ((5.64f * 5.64f) + (7.96f * 7.96f)), -0.0438f * 5.5205f, 0.0013f * 18, -0.0186f * 2 * 5.64f, 0.0438f, -0.0013f, 0.0186f),
            Of(0, 0, 0, 0, 0, 0.0013f * 25, 0, -0.0004f, -0.0013f, -0.0009f),
        ];
        return new HydrocarbonNetwork(new PowerBasis([0, 0, 0], [1, 1, 1], false), null, [new Compound(new PointSet(TableA3.Centres), molecules)], [1], 3);
    }
}
