using Harken.Learners;
using Harken.Stages;

namespace Harken.Recognition;

internal static class TreeEntries
{
    public static StageType[] Stages =>
    [
        StageType.Of<RandomForest>(),
        StageType.Of<ExtraTrees>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
