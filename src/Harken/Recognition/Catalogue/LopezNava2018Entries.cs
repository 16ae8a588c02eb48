using Harken.Stages;

namespace Harken.Recognition;

internal static class LopezNava2018Entries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
