using Harken.Stages;

namespace Harken.Recognition;

internal static class TreeEntries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
