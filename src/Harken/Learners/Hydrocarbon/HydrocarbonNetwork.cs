using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>A fitted mixture: the backbone molecule, if there is one, plus each compound times its stoichiometric coefficient.</summary>
internal sealed class HydrocarbonNetwork(PowerBasis basis, Molecule? backbone, Compound[] compounds, float[] stoichiometry, int classCount) : Classifier(classCount)
{
    // Outputs run from about 0 to 1, which is too narrow to serve as log-odds.
    private const float Sharpness = 8;

    public PowerBasis Basis => basis;

    public Molecule? Backbone => backbone;

    public IReadOnlyList<Compound> Compounds => compounds;

    public IReadOnlyList<float> Stoichiometry => stoichiometry;

    /// <summary>One per class, or a single one that is the label's number, counted from 1.</summary>
    public int Outputs => compounds[0].Molecules[0].Map.Outputs;

    public static HydrocarbonNetwork Load(StateReader state, PowerBasis basis, int outputs, int classCount)
    {
        Compound[] compounds = [.. state.Children("compounds").Select(compound => Compound.Load(compound, basis.Features, outputs))];
        StateReader.Require(compounds.Length > 0, "there are no compounds");
        var backbone = state.Has("backbone") ? new Molecule(state.LinearMap("backbone", Molecule.Inner * basis.Features, outputs)) : null;
        return new HydrocarbonNetwork(basis, backbone, compounds, state.Floats("stoichiometry", compounds.Length), classCount);
    }

    /// <summary>The mixture's behaviour S(x) (equation 6).</summary>
    public void Behave(Matrix features, Matrix outputs)
    {
        using var scratch = Matrix.Rent(features.Rows, basis.Width, out var powers);
        basis.Expand(features, powers);
        outputs.Clear();
        backbone?.Apply(powers, outputs);
        for (int c = 0; c < compounds.Length; c++)
            compounds[c].AddTo(outputs, stoichiometry[c], features, powers);
    }

    public override void Predict(Matrix features, Matrix probabilities)
    {
        Behave(features, probabilities.SliceColumns(0, Outputs));
        for (int r = 0; r < features.Rows; r++)
        {
            var scores = probabilities[r];
            if (Outputs == 1)
            {
                // The largest of these is the nearest label, so this is equation A5's rounding.
                float label = Math.Clamp(scores[0], 1, ClassCount);
                for (int c = 0; c < ClassCount; c++)
                    scores[c] = -Math.Abs(label - (c + 1)) / 2;
            }

            TensorPrimitives.Multiply(scores, Sharpness, scores);
            Statistics.Softmax(scores);
        }
    }

    public override void Save(StateWriter state)
    {
        basis.Save(state.Child("basis"));
        if (backbone is not null)
            state.Write("backbone", backbone.Map);
        state.Children("compounds", compounds, (compound, entry) => compound.Save(entry));
        state.Write("stoichiometry", stoichiometry);
    }
}
