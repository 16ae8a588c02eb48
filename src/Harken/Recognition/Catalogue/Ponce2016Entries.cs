using Harken.Learners;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

internal static class Ponce2016Entries
{
    public static Windowing Windowing { get; } = Windowing.Sliding(5, overlap: 0);

    public static StageType[] Stages =>
    [
        StageType.Of<Hydrocarbon>(),
        StageType.Of<Mlp>(),
        StageType.Of<AveragedMlp>(),
        StageType.Of<DeepNetwork>(),
        StageType.Of<NaiveBayes>(),
        StageType.Of<Pda>(),
        StageType.Of<Mda>(),
        StageType.Of<Sda>(),
        StageType.Of<Mars>(),
        StageType.Of<ShrunkenCentroids>(),
        StageType.Of<CentreGate>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
        new("ahn", "stats18/normal-scores/pca/hydrocarbon", "Ponce et al. (2016): an artificial hydrocarbon network, in the form that works.") { Windowing = Windowing },
        new("ahn-published", $"stats18/standardize/pca/{Hydrocarbon.PublishedText}", "Ponce et al. (2016): Algorithm 1 as printed.") { Windowing = Windowing },
    ];
}
