using Harken.Stages;

namespace Harken.Recognition;

internal static class Ponce2016Entries
{
    public static StageType[] Stages =>
    [
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
