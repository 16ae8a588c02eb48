using Harken.Stages;

namespace Harken.Recognition;

internal static class EverydayEntries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
