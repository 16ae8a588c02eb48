using Harken.Stages;

namespace Harken.Recognition;

internal static class Amjad2021Entries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
