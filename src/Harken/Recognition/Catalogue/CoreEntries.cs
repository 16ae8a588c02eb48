using Harken.Features;
using Harken.Learners;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

internal static class CoreEntries
{
    public static StageType[] Stages =>
    [
        StageType.Of<FilterStage>(),
        StageType.Of<Stats18>(),
        StageType.Of<Rich>(),
        StageType.Of<Coupling>(),
        StageType.Of<MiniRocket>(),
        StageType.Of<Impute>(),
        StageType.Of<Standardize>(),
        StageType.Of<NormalScores>(),
        StageType.Of<Pca>(),
        StageType.Of<LdaProjection>(),
        StageType.Of<Lda>(),
        StageType.Of<Ridge>(),
        StageType.Of<Knn>(),
        StageType.Of<MahalanobisGate>(),
        StageType.Of<HmmSmoothing>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
        new(
            "auto",
            "blend(rich/normal-scores/lda|rich/extra-trees|rich+coupling+orientation-free:optional=true/normal-scores/lda|minirocket:features=1680/standardize/ridge)",
            "The most accurate: four models, weighted by how they do on held-out people."),
        new("fast", "rich/normal-scores/lda", "The best single cheap model, for phones and long recordings."),
    ];
}
