using System.Text.RegularExpressions;
using Harken.Signals;

namespace Harken.Kinematics;

/// <summary>The words for parts of the body and for their movements.</summary>
internal static partial class Anatomy
{
    /// <summary>Best first. Plain <c>arm</c> and <c>leg</c> are left out, because data sets use them for either half.</summary>
    private static readonly (string Word, Segment Segment)[] Places =
    [
        .. Spellings(Segment.Back, "back lowerback lumbar upperback trunk torso thorax chest sternum pelvis sacrum waist"),
        .. Spellings(Segment.RightUpperArm, "upperarm armupper humerus"),
        .. Spellings(Segment.RightForearm, "forearm lowerarm armlower wrist"),
        .. Spellings(Segment.RightThigh, "thigh upperleg legupper femur"),
        .. Spellings(Segment.RightShank, "shank lowerleg leglower shin calf tibia ankle"),
    ];

    private static readonly Dictionary<string, string> Opposites = new(StringComparer.OrdinalIgnoreCase)
    {
        ["flexion"] = "extension",
        ["abduction"] = "adduction",
        ["internal_rotation"] = "external_rotation",
        ["pronation"] = "supination",
        ["dorsiflexion"] = "plantarflexion",
        ["inversion"] = "eversion",
    };

    /// <summary>The segment that a placement such as <c>LeftUpperArm</c> or <c>shank_r</c> names; null if it names none.</summary>
    /// <returns>Also its rank among the names for that segment, and whether a limb's side was missing and taken as right.</returns>
    public static (Segment Segment, int Rank, bool SideAssumed)? Locate(string placement)
    {
        var match = Sided().Match(string.Concat(placement.Where(char.IsLetter)).ToLowerInvariant());
        string side = match.Groups["side"].Value;
        int rank = Array.FindIndex(Places, place => place.Word == match.Groups["part"].Value);
        if (rank < 0)
            return null;
        var segment = Places[rank].Segment;
        return segment == Segment.Back
            ? (segment, rank, false)
            : (side.StartsWith('l') ? segment + (Segment.LeftUpperArm - Segment.RightUpperArm) : segment, rank, side.Length == 0);
    }

    /// <summary>What it is called when a channel rises, falls or holds: <c>right_elbow.flexion</c>, <c>right_elbow.extension</c>, <c>acc_x.fall</c>.</summary>
    public static (string Rise, string Fall, string Hold) Movements(Sensor sensor, int axis)
    {
        string channel = sensor.ChannelName(axis), name = sensor.Axes[axis];
        string? opposite = Opposites.GetValueOrDefault(name) ?? Opposites.FirstOrDefault(pair => pair.Value == name).Key;
        return sensor.Kind == SensorKind.JointAngle && opposite is not null && SensorBinding.IndexOfAxis(sensor, opposite) < 0
            ? (channel, channel[..^name.Length] + opposite, $"{channel}_held")
            : ($"{channel}.rise", $"{channel}.fall", $"{channel}.held");
    }

    private static IEnumerable<(string, Segment)> Spellings(Segment segment, string words) => words.Split(' ').Select(word => (word, segment));

    // The lookarounds keep the l of "lowerarm" and the r of "femur" from being read as sides.
    [GeneratedRegex("^(?<side>left|right|l(?!ower|umbar|eg)|r)?(?<part>.*?)(?<side>left|right|l|(?<!femu|uppe|lowe|lumba)r)?$")]
    private static partial Regex Sided();
}
