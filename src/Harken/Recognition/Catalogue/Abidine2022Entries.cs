using Harken.Learners;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

internal static class Abidine2022Entries
{
    public static StageType[] Stages =>
    [
        StageType.Of<Kda>(),
        StageType.Of<Svm>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
