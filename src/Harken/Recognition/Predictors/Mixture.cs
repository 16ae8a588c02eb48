using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>How the probabilities of a recipe's branches become one: each member's sharpness and weight.</summary>
internal sealed record Mixture(Combiner Combiner, float[] Sharpness, float[] Weights)
{
    public static Mixture Equal(Combiner combiner, int members) =>
        new(combiner, [.. Enumerable.Repeat(1f, members)], [.. Enumerable.Repeat(1f / members, members)]);

    /// <summary>Calibrates each member, then finds the weights of greatest held-out likelihood by expectation-maximisation.</summary>
    public static Mixture Fit(HeldOut[] members)
    {
        var mixture = Equal(Combiner.Blend, members.Length) with { Sharpness = Workers.Map(members.Length, m => Calibration.Fit(members[m])) };
        int[] rows = members[0].Folds.Learnable(members[0].Targets);
        var belief = new Matrix(members.Length, rows.Length);
        float[] row = new float[members[0].Probabilities.Columns];
        for (int m = 0; m < members.Length; m++)
        {
            for (int r = 0; r < rows.Length; r++)
            {
                members[m].Probabilities[rows[r]].CopyTo(row);
                Calibration.Apply(row, mixture.Sharpness[m]);
                belief[m, r] = row[members[m].Targets.Labels[rows[r]]] + 1e-6f;
            }
        }

        // A few imagined windows for each member keep the weights near equal where there is little evidence.
        const float Prior = 2;
        float[] weights = mixture.Weights, mixed = new float[rows.Length], share = new float[rows.Length];
        for (int step = 0; step < 200; step++)
        {
            Array.Clear(mixed);
            for (int m = 0; m < members.Length; m++)
                TensorPrimitives.MultiplyAdd(belief[m], weights[m], mixed, mixed);
            for (int m = 0; m < members.Length; m++)
            {
                TensorPrimitives.Divide(belief[m], mixed, share);
                weights[m] = (weights[m] * TensorPrimitives.Sum(share)) + Prior;
            }

            Statistics.Normalize(weights);
        }

        return mixture;
    }

    public static Mixture Load(StateReader state, int members)
    {
        StateReader.Require(Enum.TryParse(state.String("combiner"), ignoreCase: true, out Combiner combiner) && Enum.IsDefined(combiner), "the combiner is unknown");
        var mixture = new Mixture(combiner, state.Floats("sharpness", members), state.Floats("weights", members));
        StateReader.Require(mixture.Weights.Concat(mixture.Sharpness).All(v => v is >= 0 and <= Calibration.MostSharpness), "a branch's weight is out of range");
        return mixture;
    }

    public void Save(StateWriter state)
    {
        state.Write("combiner", Combiner.ToString().ToLowerInvariant());
        state.Write("sharpness", Sharpness);
        state.Write("weights", Weights);
    }

    /// <summary>Adds one member's say to <paramref name="total"/>, overwriting its probabilities on the way.</summary>
    public void Add(int member, Matrix probabilities, Matrix total)
    {
        // In a vote, all members' probabilities together count for less than one ballot.
        float soft = Combiner == Combiner.Vote ? 0.5f / Weights.Length : 1;
        for (int r = 0; r < total.Rows; r++)
        {
            Calibration.Apply(probabilities[r], Sharpness[member]);
            total[r, Statistics.ArgMax(probabilities[r])] += (1 - soft) * Weights[member];
            TensorPrimitives.MultiplyAdd(probabilities[r], soft * Weights[member], total[r], total[r]);
        }
    }

    public HeldOut Combine(HeldOut[] members)
    {
        var total = new Matrix(members[0].Probabilities.Rows, members[0].Probabilities.Columns);
        for (int m = 0; m < members.Length; m++)
            Add(m, members[m].Probabilities.Clone(), total);
        return members[0] with { Probabilities = total };
    }
}
