using Harken.Features;
using Harken.Learners;
using Harken.Stages;

namespace Harken.Recognition;

internal static class Amjad2021Entries
{
    public static StageType[] Stages =>
    [
        StageType.Of<Codebook>(),
        StageType.Of<SubspacePooling>(),
        StageType.Of<Sequence>(),
        StageType.Of<Flatten>(),
        StageType.Of<LinearSvm>(),
        StageType.Of<Hmm>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
    ];
}
