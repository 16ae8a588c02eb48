using System.Text.RegularExpressions;
using Harken.Signals;

namespace Harken.IO.Tables;

internal enum ColumnRole
{
    Other,

    /// <summary>Left out on purpose.</summary>
    Skip,

    /// <summary>A summary of a window, such as <c>acc_x_mean</c>.</summary>
    Statistic,

    Time,
    Counter,
    Start,
    End,

    /// <summary>One axis of a sensor, or one angle of a joint.</summary>
    Axis,

    Label,
    Subject,
    Recording,

    /// <summary>Tells which of several sensors a row comes from.</summary>
    Device,
}

/// <summary>What a column's name says about it.</summary>
internal sealed partial record ColumnName(string Text, ColumnRole Role)
{
    private static readonly HashSet<string> TimeWords =
        ColumnWords.Set(
            "time times timestamp timestamps datetime date epoch epoc elapsed millis micros nanos utc unix clock zeit datum uhrzeit tiempo temps tempo tijd");

    private static readonly HashSet<string> PlainTimeWords = [.. TimeWords, .. ColumnWords.Set("t ts stamp local in attr")];

    private static readonly HashSet<string> Statistics = ColumnWords.Set(
        "mean avg average std stdev sd var variance min max median mad iqr rms energy entropy skew skewness kurt kurtosis range corr correlation fft peak peaks sma");

    private static readonly HashSet<string> NotSamples = ColumnWords.Set("bias offset drift accuracy covariance error inc");
    private static readonly HashSet<string> NotJoints = ColumnWords.Set("euler attitude orientation location gps heading");

    private static readonly HashSet<string> Movements =
        ColumnWords.Set("angle flexion extension abduction adduction rotation pronation supination deviation dorsiflexion inversion elevation");

    private static readonly Dictionary<string, ColumnRole> Roles = new (ColumnRole Role, string Keys)[]
    {
        (ColumnRole.Time, "t ts sec secs seconds ms msec milliseconds us microseconds ns nanoseconds"),
        (ColumnRole.Counter, "counter packetcounter packet index idx id row rowid seq unnamed0 indexlevel0"),
        (ColumnRole.Counter, "sample samples sampleindex samplenumber sampleno frame framenumber"),
        (ColumnRole.Start, "start starttime begin begintime from onset tstart timestart windowstart startdate startdatetime starttimestamp"),
        (ColumnRole.End, "end endtime stop stoptime to finish offset tend timeend windowend enddate enddatetime endtimestamp"),
        (ColumnRole.Label, "label labels labelname labelid class classlabel classname target gt groundtruth"),
        (ColumnRole.Label, "activity activities activitylabel activityname activityid activitytype"),
        (ColumnRole.Subject, "subject subjectid subj user userid username participant participantid person personid volunteer patient patientid pid"),
        (ColumnRole.Recording, "recording recordingid session sessionid trial trialid experiment experimentid file filename path take series seriesid"),
        (ColumnRole.Device, "sensor sensorid sensortype sensorname imu imuid node nodeid placement device deviceid"),
    }.SelectMany(entry => entry.Keys.Split(' ').Select(key => (key, entry.Role))).ToDictionary();

    /// <summary>The name's letters and digits, without its unit.</summary>
    public string Key { get; private init; } = "";

    public Unit? Unit { get; private init; }

    /// <summary>The sensor of an axis; null for a bare <c>x</c>.</summary>
    public SensorKind? Kind { get; private init; }

    public string Placement { get; private init; } = "";

    public string Axis { get; private init; } = "";

    /// <summary>The level of a label.</summary>
    public string Level { get; private init; } = Annotation.DefaultLevel;

    /// <summary>Whether the name may well mean something else, as <c>by</c> or <c>rise_time</c> may.</summary>
    public bool IsDoubtful { get; private init; }

    public static ColumnName Parse(string text)
    {
        const int Longest = 200;
        if (text is "-" or "_" or "" || text.Length > Longest)
            return new ColumnName(text, text.Length switch { 0 => ColumnRole.Counter, 1 => ColumnRole.Skip, _ => ColumnRole.Other });

        var (name, remark, unit) = SplitUnit(TextEncodings.Narrow(text));
        string[] words = ColumnWords.Split(name);
        var column = new ColumnName(text, ColumnRole.Other) { Key = ColumnWords.Key(name), Unit = unit };
        if (Roles.TryGetValue(column.Key, out var role))
        {
            return role == ColumnRole.Label && remark.Length > 1 ? column with { Role = role, Level = remark.ToLowerInvariant() }
                : column with { Role = role, Unit = unit ?? (role == ColumnRole.Time && column.Key != "t" ? Unit.Parse(column.Key) : null) };
        }

        if (column.Key is "action" or "operation" or "gesture" or "exercise" or "posture" || (words.Length > 1 && (words[0] == "label" || words[^1] == "label")))
            return column with { Role = ColumnRole.Label, Level = string.Join('_', words.Where(word => word != "label")) };
        if (words.Any(Statistics.Contains))
            return column with { Role = ColumnRole.Statistic };
        if (remark is "m" or "cm" or "mm" or "px" or "m/s" or "N")
            return column;
        return column.AsJoint(name, words) ?? column.AsAxis(name) ?? column.AsTime(words) ?? column;
    }

    /// <summary>Takes off what stands in brackets at the end, or a unit written as the last word.</summary>
    private static (string Name, string Remark, Unit? Unit) SplitUnit(string text)
    {
        if (Bracketed().Match(text) is { Success: true } match && match.Groups["unit"].Value.Trim() is var remark
            && remark is not ("x" or "y" or "z" or "X" or "Y" or "Z"))
            return (match.Groups["name"].Value, remark, Unit.Parse(remark));
        for (int at = 1; at < text.Length - 1; at++)
        {
            if (text[at] is '_' or ' ' or '/' && text[(at + 1)..].Replace('_', '/') is not ("t" or "T" or "min" or "h" or "mt") and var last
                && Unit.Parse(last) is { } unit)
                return (text[..at], "", unit);
        }

        return (text, "", null);
    }

    private ColumnName? AsJoint(string name, string[] words)
    {
        bool inAngles = Unit?.Quantity == Quantity.Angle;
        if (!(inAngles || (Unit is null && words.Any(Movements.Contains))) || words.Any(NotJoints.Contains) || ColumnWords.FindSensor(name).Kind is not null)
            return null;
        var joint = this with { Role = ColumnRole.Axis, Kind = SensorKind.JointAngle };
        int dot = name.LastIndexOf('.'), at = Array.FindIndex(words, ColumnWords.Joints.Contains);
        if (dot > 0 && dot < name.Length - 1 && (inAngles || at >= 0))
            return joint with { Placement = Tidy(name[..dot]), Axis = Tidy(name[(dot + 1)..]) };
        if (at < 0 || (!inAngles && words[^1] is "x" or "y" or "z" or "w"))
            return null;
        string[] movement = [.. words.Where((word, i) => i != at && !ColumnWords.Sides.Contains(word) && word != "angle").DefaultIfEmpty("angle")];
        return joint with { Placement = string.Join('_', words.Where(ColumnWords.Sides.Contains).Append(words[at])), Axis = string.Join('_', movement) };

        static string Tidy(string part) => part.Trim().ToLowerInvariant().Replace(' ', '_');
    }

    private ColumnName? AsAxis(string name)
    {
        var (kind, words) = ColumnWords.FindSensor(name);
        bool named = kind is not null, doubtful = false;
        int at = words.FindLastIndex(word => AxisWord().IsMatch(word) || (kind == SensorKind.Orientation && word is "0" or "1" or "2" or "3"));
        if (at < 0 || words.Any(NotSamples.Contains))
            return null;

        var match = AxisWord().Match(words[at]);
        string axis = match.Success && !match.Groups["index"].Success ? match.Groups["axis"].Value : "wxyz"[words[at][^1] - '0'].ToString();
        string letter = match.Groups["kind"].Value;
        words[at] = match.Groups["number"].Value;
        if (letter.Length == 0 && !named && at > 0 && words[at - 1] is "a" or "g" or "m" or "w" or "b" or "q")
            (letter, words[at - 1]) = (words[at - 1], "");
        words.RemoveAll(word => word.Length == 0);

        var byUnit = Unit?.Quantity switch
        {
            Quantity.Acceleration => SensorKind.Accelerometer,
            Quantity.AngularRate => SensorKind.Gyroscope,
            Quantity.MagneticField => SensorKind.Magnetometer,
            _ => (SensorKind?)null,
        };
        if (!named && letter.Length > 0)
        {
            doubtful = true;
            kind = letter switch
            {
                "q" => SensorKind.Orientation,
                "m" or "b" => SensorKind.Magnetometer,
                "a" => byUnit ?? SensorKind.Accelerometer,
                _ => byUnit ?? SensorKind.Gyroscope,
            };
        }
        else if (!named && words.Count > 0 && !words.All(word => ColumnWords.IsPlace(word) || char.IsAsciiDigit(word[0])))
        {
            // A word that is not known may be the sensor's name in another language, or may mean a position or a force.
            if ((kind = byUnit) is null)
                return null;
            words.RemoveAll(word => !ColumnWords.IsPlace(word));
        }
        else if (!named && Unit is not null && byUnit is null)
        {
            return null;
        }

        return this with { Role = ColumnRole.Axis, Kind = kind, Placement = string.Join('_', words), Axis = axis, IsDoubtful = doubtful || kind is null };
    }

    private ColumnName? AsTime(string[] words)
    {
        if (!words.Any(TimeWords.Contains) && !Key.Contains("timestamp", StringComparison.Ordinal) && !Key.EndsWith("time", StringComparison.Ordinal))
            return null;
        var unit = Unit ?? words.Select(Unit.Parse).FirstOrDefault(found => found?.Quantity == Quantity.Time);
        return this with { Role = ColumnRole.Time, Unit = unit, IsDoubtful = !words.All(word => PlainTimeWords.Contains(word) || Unit.Parse(word) is not null) };
    }

    [GeneratedRegex(@"^(?<name>[^(\[]+?)\s*[(\[](?<unit>.*)[)\]]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex("^((?<kind>[agmwbq])?(?<axis>[xyzw])(axis)?(?<number>[0-9]*)|(?<kind>q)(?<index>[0-3]))$")]
    private static partial Regex AxisWord();
}
