using Harken.Stages;

namespace Harken.Recognition;

internal static class CoreEntries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
