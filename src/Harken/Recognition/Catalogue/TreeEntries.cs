using Harken.Learners;
using Harken.Stages;

namespace Harken.Recognition;

internal static class TreeEntries
{
    public static StageType[] Stages =>
    [
        StageType.Of<RandomForest>(),
        StageType.Of<ExtraTrees>(),
        StageType.Of<GradientBoosting>(),
        StageType.Of<AdaBoost>(),
        StageType.Of<C45>(),
        StageType.Of<C50>(),
        StageType.Of<PartRules>(),
        StageType.Of<OneRule>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
