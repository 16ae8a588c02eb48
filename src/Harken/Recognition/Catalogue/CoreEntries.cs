using Harken.Features;
using Harken.Learners;
using Harken.Signals;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

/// <summary>The stages and recipes that belong to no one paper.</summary>
internal static class CoreEntries
{
    public static StageType[] Stages =>
    [
        StageType.Of<FilterStage>(),
        StageType.Of<Stats18>(),
        StageType.Of<Rich>(),
        StageType.Of<Coupling>(),
        StageType.Of<MiniRocket>(),
        StageType.Of<OrientationFreeFeatures>(),
        StageType.Of<Augment>(),
        StageType.Of<Impute>(),
        StageType.Of<Standardize>(),
        StageType.Of<NormalScores>(),
        StageType.Of<Pca>(),
        StageType.Of<LdaProjection>(),
        StageType.Of<Lda>(),
        StageType.Of<Ridge>(),
        StageType.Of<Knn>(),
        StageType.Of<RandomForest>(),
        StageType.Of<ExtraTrees>(),
        StageType.Of<GradientBoosting>(),
        StageType.Of<AdaBoost>(),
        StageType.Of<C45>(),
        StageType.Of<C50>(),
        StageType.Of<PartRules>(),
        StageType.Of<OneRule>(),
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
        new(
            "everyday",
            "augment:copies=3,rotation=0,sway=12,pace=0.2,vigour=0.35,noise=0.1/orientation-free/standardize"
                + "/mlp:activation=relu,hidden=128,epochs=12,rate=0.003,decay=10,dropout=0.2/mahalanobis-gate:rejection=0.01",
            "The recipe of the built-in model, for a device that may be worn any way up.")
        {
            Windowing = Windowing.Sliding(5),
        },
    ];
}
