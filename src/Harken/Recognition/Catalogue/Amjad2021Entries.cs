using Harken.Learners;
using Harken.Stages;

namespace Harken.Recognition;

internal static class Amjad2021Entries
{
    public static StageType[] Stages =>
    [
        StageType.Of<LinearSvm>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
