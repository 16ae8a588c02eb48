using System.Text.RegularExpressions;
using Harken.Signals;

namespace Harken.IO.Tables;

/// <summary>The words in which people name sensors and places, in columns and in file names.</summary>
internal static partial class ColumnWords
{
    private static readonly (string Group, SensorKind Kind)[] Kinds =
    [
        ("lin", SensorKind.LinearAcceleration), ("acc", SensorKind.Accelerometer), ("gyro", SensorKind.Gyroscope),
        ("mag", SensorKind.Magnetometer), ("gravity", SensorKind.Gravity), ("quat", SensorKind.Orientation),
    ];

    private static readonly HashSet<string> Filler = Set("axis raw cal calibrated uncalibrated data value values sensor sensors total imu field attr");

    public static HashSet<string> Joints { get; } = Set("shoulder elbow wrist hip knee ankle neck trunk spine pelvis forearm");

    public static HashSet<string> Sides { get; } = Set("left right l r");

    private static HashSet<string> Places { get; } =
    [
        .. Joints,
        .. Set("left right upper lower dominant head ear chest sternum torso back lumbar waist belt pocket"),
        .. Set("arm upperarm hand finger thigh leg shank shin calf foot shoe"),
        .. Set("phone smartphone watch smartwatch glasses earbud earbuds headphone band ring"),
    ];

    public static HashSet<string> Set(string words) => [.. words.Split(' ')];

    /// <summary>Only the letters and digits, in lower case.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The words of a name in lower case, split at punctuation and at changes of case. Digits stay with the word before them.</summary>
    public static string[] Split(string name) => [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>The names, with a number after each repeat.</summary>
    public static string[] Unique(IEnumerable<string> names)
    {
        Dictionary<string, int> seen = new(StringComparer.OrdinalIgnoreCase);
        return [.. names.Select(name => (seen[name] = seen.GetValueOrDefault(name) + 1) is > 1 and int count ? $"{name}#{count}" : name)];
    }

    /// <summary>Whether a word says where a sensor is worn, or numbers a device, as <c>imu2</c> does.</summary>
    public static bool IsPlace(string word) => Places.Contains(word.TrimEnd("0123456789".ToCharArray())) || NumberedDevice().IsMatch(word);

    /// <summary>The kind of sensor that a name mentions, and its other words that mean anything.</summary>
    public static (SensorKind? Kind, List<string> Others) FindSensor(string name)
    {
        string words = string.Join('_', Split(name));
        var match = SensorWord().Match(words);
        if (match.Success)
            words = $"{words[..match.Index]}_{match.Groups["axis"].Value}_{words[(match.Index + match.Length)..]}";
        return (
            match.Success ? Kinds.First(kind => match.Groups[kind.Group].Success).Kind : null,
            [.. words.Split('_', StringSplitOptions.RemoveEmptyEntries).Where(word => !Filler.Contains(word))]);
    }

    [GeneratedRegex(@"(?:\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+)[0-9]*|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex("^(imu|sensor|node|device|unit)[0-9]+$")]
    private static partial Regex NumberedDevice();

    [GeneratedRegex("""
        (?<!\p{Ll})(?<axis>[xyz])?(
          (?<lin>(lin|linear|lineare|user|free|dynamic)_?(acc(el(eration|erometer)?)?|beschleunigung)|lacc)
          | (?<acc>(total)?acc(l|e|el(erations?|erometer|erometre|ero)?)?|g_?f(orce)?|beschleunigung(ssensor)?|aceleraci[oó]n|accélération)
          | (?<gyro>gyr(o(scope|skop|meter)?)?|(rotation|rot|angular|ang)_?(rate|velocity|vel|speed)|giroscopio)
          | (?<mag>mag(n(et(ometer|o|ic(field)?)?)?)?)
          | (?<gravity>grav(ity)?)
          | (?<quat>quat(ernion)?)
        )(uncalibrated)?(?<axis>[xyzw])?(?!\p{Ll})
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex SensorWord();
}
