using System.Numerics;
using Harken.Recognition;

namespace Harken.Reports.Sections;

/// <summary>The part of a report that shows a fitted hydrocarbon network.</summary>
internal static class HydrocarbonSections
{
    /// <summary>A table per compound, of which the terminal shows the first; nothing for any other model.</summary>
    public static IEnumerable<Block> Molecules(Recognizer model) => model.MoleculeTerms()
        .Where(term => term.Compound > 0)
        .AggregateBy(term => (term.Compound, term.Molecule), (MoleculeTerm?)null, (best, term) => Math.Abs(term.Carbon) <= Math.Abs(best?.Carbon ?? double.NaN) ? best : term)
        .GroupBy(molecule => molecule.Key.Compound, molecule => molecule.Value!)
        .Select(compound => new Table(
            $"Compound {compound.Key}, with stoichiometric coefficient {Cell.Number(compound.First().Coefficient, 3)}",
            ["Molecule", "Output", "Feature", "Centre", "Carbon", "Hydrogens"],
            compound.Select(term => new Cell[]
            {
                $"{term.Molecule} {(term.Molecule == 1 || term.Molecule == compound.Count() ? "CH3" : "CH2")}",
                term.Output, term.Feature, Cell.Number(term.Centre), Cell.General(term.Carbon), string.Join(", ", term.Hydrogens.Select(Describe)),
            }))
        {
            Caption = compound.Key == 1 ? "Each molecule's term with the largest carbon value. Recognizer.MoleculeTerms() gives them all." : "",
            PageOnly = compound.Key > 1,
        });

    private static string Describe(Complex value) => Math.Abs(value.Imaginary) < 0.005
        ? Cell.Number(value.Real).Text
        : $"{Cell.Number(value.Real)}{(value.Imaginary < 0 ? '-' : '+')}{Cell.Number(Math.Abs(value.Imaginary))}i";
}
