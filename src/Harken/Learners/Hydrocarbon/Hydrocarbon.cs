using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>Where a compound's molecules start.</summary>
internal enum MoleculeStart
{
    KMeans,
    Bounds,
}

/// <summary>What a hydrocarbon network regresses on.</summary>
internal enum HydrocarbonOutput
{
    PerClass,
    Label,
}

/// <summary>
/// The artificial hydrocarbon network of Ponce, Miralles-Pechuán and Martínez-Villaseñor (2016), Sensors 16(10), 1715.
/// The defaults depart from its Algorithm 1, which does not work as printed; <see cref="Published"/> is the printed form.
/// </summary>
[Stage("hydrocarbon", "An artificial hydrocarbon network: chains of molecules, each a polynomial for its own part of the feature space.")]
internal sealed record Hydrocarbon : Learner
{
    /// <summary><see cref="Published"/>, as it is written in a recipe.</summary>
    public const string PublishedText = "hydrocarbon:backbone=false,centres=bounds,compounds=1,iterations=8,output=label,ridge=0,squash=0";

    public static Hydrocarbon Published { get; } = new()
    {
        Centres = MoleculeStart.Bounds,
        Output = HydrocarbonOutput.Label,
        Backbone = false,
        Squash = 0,
        Ridge = 0,
        Compounds = 1,
        Iterations = 8,
    };

    [Option("Molecules in a compound; 0 takes one per class.", Max = 1000)]
    public int Molecules { get; init; }

    [Option("Compounds in the mixture.", Min = 1, Max = 100)]
    public int Compounds { get; init; } = 5;

    [Option("Start the molecules at k-means centres, or between bounds that run across the features' box.")]
    public MoleculeStart Centres { get; init; }

    [Option("Fit one output per class, or the label's number, which is then rounded.")]
    public HydrocarbonOutput Output { get; init; }

    [Option("Fit one CH2 molecule to all windows first, and the compounds to what it leaves.")]
    public bool Backbone { get; init; } = true;

    [Option("Pass each feature through tanh, at this many standard deviations; 0 does not.", Max = 1000)]
    public double Squash { get; init; } = 3;

    [Option("The penalty on a molecule's squared coefficients.")]
    public double Ridge { get; init; } = 3;

    [Option("The learning rate of the intermolecular distances.", Max = 1)]
    public double Rate { get; init; } = 0.5;

    [Option("Stop when the molecules' energies sum to no more than this.")]
    public double Tolerance { get; init; } = 0.1;

    [Option("The most times a compound is fitted, its molecules moving in between.", Min = 1, Max = 10_000)]
    public int Iterations { get; init; } = 1;

    public override void Validate()
    {
        if (Molecules == 1)
            throw new UsageException("hydrocarbon:molecules must be 2 or more, since a chain has two ends; or 0, for one per class.");
    }

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        var basis = PowerBasis.Fit(training.Values, Squash);
        var powers = Matrix.Uninitialized(training.Rows, basis.Width);
        Workers.ForChunks(training.Rows, 256, (first, count) => basis.Expand(training.Values.SliceRows(first, count), powers.SliceRows(first, count)));

        var targets = Encode(training);
        Molecule? backbone = Backbone ? Molecule.Fit(powers.SliceColumns(0, Molecule.Inner * training.Columns), targets, Ridge, out targets) : null;
        var trainer = new CompoundTrainer(this, training.Values, powers, targets);
        var compounds = Workers.Map(Compounds, c => trainer.Train(Molecules > 0 ? Molecules : training.ClassCount, context.Random(c)));
        return new HydrocarbonNetwork(basis, backbone, [.. compounds.Select(c => c.Compound)], Stoichiometry([.. compounds.Select(c => c.Errors)]), training.ClassCount);
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) =>
        HydrocarbonNetwork.Load(state, PowerBasis.Load(state.Child("basis"), input.Count, Squash), Output == HydrocarbonOutput.Label ? 1 : classCount, classCount);

    /// <summary>
    /// Equation 6: the coefficients that give the mixture the least squared error. They are made to sum to 1, since a free scale
    /// would undo the molecules' ridge.
    /// </summary>
    internal static float[] Stoichiometry(Matrix[] errors)
    {
        Matrix gram = new(errors.Length, errors.Length), shares = new(1, errors.Length);
        for (int i = 0; i < errors.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                gram[i, j] = TensorPrimitives.Dot(errors[i].Span, errors[j].Span);
        }

        shares.Span.Fill(1);
        Cholesky.Factor(gram, (1e-3 * TensorPrimitives.Max(gram.Span)) + 1e-12).Solve(shares);
        Statistics.Normalize(shares.Span);
        return shares.Span.ToArray();
    }

    private Matrix Encode(FeatureTable training)
    {
        var targets = new Matrix(training.Rows, Output == HydrocarbonOutput.Label ? 1 : training.ClassCount);
        foreach (var (r, label) in training.Labels.Index())
        {
            if (Output == HydrocarbonOutput.Label)
                targets[r, 0] = label + 1;
            else
                targets[r, label] = 1;
        }

        return targets;
    }
}
