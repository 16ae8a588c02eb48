using Harken.Stages;

namespace Harken.Recognition;

internal static class Abidine2022Entries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
