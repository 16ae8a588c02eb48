using System.Numerics;
using Harken.Data;
using Harken.Learners;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>One feature's part in one output of a hydrocarbon network's molecule: carbon × Π (x - hydrogen).</summary>
/// <param name="Compound">Counted from 1; 0 is the backbone, a lone molecule that answers for every window.</param>
/// <param name="Coefficient">The compound's stoichiometric coefficient.</param>
/// <param name="Molecule">Its place in the chain, counted from 1.</param>
/// <param name="Output">The activity that it scores, or <c>label</c> if the network fits the label's number.</param>
/// <param name="Feature">The name of the feature x.</param>
/// <param name="Centre">The molecule's centre along that feature; NaN for the backbone.</param>
/// <param name="Carbon">The carbon value.</param>
/// <param name="Hydrogens">The hydrogen values. Unless <c>squash=0</c>, they and the carbon apply to the squashed feature, from -1 to 1.</param>
public sealed record MoleculeTerm(
    int Compound, double Coefficient, int Molecule, string Output, string Feature, double Centre, double Carbon, IReadOnlyList<Complex> Hydrogens);

public sealed partial class Recognizer
{
    /// <summary>Every term of the model's first hydrocarbon network, molecule by molecule; none if it has no such network.</summary>
    public IEnumerable<MoleculeTerm> MoleculeTerms()
    {
        if (Fitted<HydrocarbonNetwork>().FirstOrDefault() is not { } network)
            return [];
        var features = Fitted<Classifier>().First() == network ? Parts.Predictor.LeadSchema : FeatureSchema.Numbered("feature", network.Basis.Features);
        IEnumerable<MoleculeTerm> Terms(int compound, double coefficient, int place, Molecule molecule, float[]? centre) =>
            from output in Enumerable.Range(0, network.Outputs)
            from feature in Enumerable.Range(0, features.Count)
            let atoms = molecule.Factor(network.Basis, output, feature)
            select new MoleculeTerm(
                compound, coefficient, place, network.Outputs == 1
                    ? "label"
                    : Labels[output], features.Names[feature], centre?[feature] ?? double.NaN, atoms.Carbon, atoms.Hydrogens);

        return (network.Backbone is null ? [] : Terms(0, 1, 1, network.Backbone, null)).Concat(network.Compounds.SelectMany((compound, c) =>
            compound.Molecules.SelectMany((molecule, j) => Terms(c + 1, network.Stoichiometry[c], j + 1, molecule, compound.Centres.Points[j].ToArray()))));
    }
}
