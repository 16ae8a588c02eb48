using Harken.Data;
using Harken.Numerics;

namespace Harken.Stages;

/// <summary>Maps rows of features to other rows: scaling, projection, selection, pooling.</summary>
internal abstract record Transform : Stage
{
    /// <summary>The table is finite, and every class in it has a row.</summary>
    public abstract FeatureMapping Fit(FeatureTable training, FitContext context);

    public abstract FeatureMapping Load(StateReader state, FeatureSchema input);
}

/// <summary>A fitted <see cref="Transform"/>.</summary>
internal abstract class FeatureMapping : FittedStage
{
    /// <summary>At least one column.</summary>
    public abstract FeatureSchema Output { get; }

    /// <summary>
    /// Overwrites <paramref name="output"/>, a row for a row. It stays on the caller's thread and should allocate nothing;
    /// a row's result does not depend on the others.
    /// </summary>
    public abstract void Apply(Matrix input, Matrix output);

    /// <summary>Which inputs the wanted outputs depend on; null if on all. A model does not compute the others.</summary>
    public virtual bool[]? InputsFor(bool[] wantedOutputs) => null;

    /// <summary>Maps many rows, using all workers.</summary>
    public Matrix ApplyAll(Matrix input, bool inPlace = false)
    {
        var output = inPlace ? input : Matrix.Uninitialized(input.Rows, Output.Count);
        Workers.ForChunks(input.Rows, 96, (first, count) => Apply(input.SliceRows(first, count), output.SliceRows(first, count)));
        return output;
    }

    public FeatureTable ApplyAll(FeatureTable table, bool inPlace = false) => new(ApplyAll(table.Values, inPlace), Output, table.Targets);
}
