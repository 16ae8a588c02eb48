using Harken.Data;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>A mapping whose every output comes from the input of the same name alone. It must also work in place.</summary>
internal abstract class ColumnwiseMapping(FeatureSchema input) : FeatureMapping
{
    public override FeatureSchema Output { get; } = input.StepWidth == 0
        ? input
        : throw new UsageException("Sequences cannot be scaled column by column. Give them straight to a learner over sequences, such as hmm.");

    public override bool[] InputsFor(bool[] wantedOutputs) => wantedOutputs;
}
