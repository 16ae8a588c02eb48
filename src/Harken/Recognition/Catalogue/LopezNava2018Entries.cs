using Harken.Features;
using Harken.Kinematics;
using Harken.Stages;

namespace Harken.Recognition;

internal static class LopezNava2018Entries
{
    public static StageType[] Stages =>
    [
        StageType.Of<JointAngles>(),
        StageType.Of<HighLevelFeatures>(),
        StageType.Of<TimeDomainFeatures>(),
        StageType.Of<BandPowerFeatures>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
        new("lopez-nava-2018", "angles/hlf/knn:k=3", "Joint angles, described by their flexions and extensions, and the nearest neighbours."),
    ];
}
