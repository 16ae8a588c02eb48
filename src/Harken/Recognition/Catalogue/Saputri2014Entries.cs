using Harken.Stages;

namespace Harken.Recognition;

internal static class Saputri2014Entries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
