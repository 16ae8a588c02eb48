using System.Text.RegularExpressions;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Devices;

/// <summary>
/// The Sensor Logger app: a table per sensor, or one for all with the sensor's name before each column's. A table of metadata tells
/// the platform, and so the sign.
/// </summary>
internal static partial class SensorLogger
{
    public const string Format = "Sensor Logger";

    public static Device? Describe(Table table)
    {
        string stem = ColumnWords.Key(table.File.Stem);
        if (stem == "metadata" && table.IndexOf("platform") >= 0)
            return new Device(Format) { IsSideFile = true };
        if (table.File.Origin != JsonText.SensorLogger && (table.IndexOf("time") < 0 || table.IndexOf("secondselapsed") < 0))
            return null;
        if (table.Header?.Any(IsMotion) != true || stem.StartsWith("bluetooth", StringComparison.Ordinal))
            return new Device(Format) { IsSideFile = true };

        var metadata = Metadata(table);
        bool standardised = string.Equals(metadata("standardisation"), "true", StringComparison.OrdinalIgnoreCase);
        var device = stem is "wristmotion" or "headphone"
            ? MotionOf(stem == "headphone" ? "head" : "wrist", table, standardised)
            : Streams(table, stem, metadata("platform"), standardised);
        return device with
        {
            MayStartStale = true,
            HasSideFiles = true,
            Zone = metadata("recordingtimezone") is { Length: > 0 and < 64 } name && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null,
        };
    }

    private static bool IsMotion(string column) => ColumnName.Parse(column) is { Role: ColumnRole.Axis, Kind: not SensorKind.Orientation };

    /// <summary>Three-axis sensors of a phone or a watch. Those in a file that was renamed are left to the common reader.</summary>
    private static Device Streams(Table table, string stem, string? platform, bool standardised)
    {
        Match StreamOf(string key) => StreamColumn().Match(key.Length == 1 ? stem + key : key);
        bool Has(string stream) => table.Header!.Any(name => StreamOf(ColumnWords.Key(name)) is { Success: true } match && match.Groups["name"].Value == stream);
        bool? isIos = platform is { Length: > 0 } ? platform.Equals("ios", StringComparison.OrdinalIgnoreCase) : PlatformFromValues(table, stem);

        // Some versions leave a watch's data in g and Apple's sign even when told to standardise.
        bool apple = isIos == true && (!standardised || (stem == "watchaccelerometeruncalibrated" && table.Magnitude("") < 3));
        string[] columns = table.MapColumns((key, name) =>
        {
            if (StreamOf(key) is not { Success: true } match)
                return IsMotion(name) ? name : Common(table, key, name);
            var (watch, stream, isRaw) = (match.Groups["watch"].Value, match.Groups["stream"].Value, match.Groups["raw"].Success);
            if (isRaw && Has(watch + (stream == "accelerometer" ? "totalacceleration" : stream)))
                return null;

            // The app's Accelerometer has no gravity, but in a table that someone has merged only the values can tell.
            bool isLinear = key.Length == 1 || Has(watch + "gravity") || Has(watch + "totalacceleration") || Has(watch + "accelerometeruncalibrated");
            var (sensor, unit) = stream switch
            {
                "accelerometer" => isRaw ? ("acc", apple ? "g" : "m/s2") : (isLinear ? "linacc" : "acc", "m/s2"),
                "totalacceleration" => ("acc", "m/s2"),
                "gravity" => ("gravity", "m/s2"),
                "gyroscope" => ("gyro", "rad/s"),
                _ => ("mag", "uT"),
            };
            return $"{(watch.Length > 0 ? "wrist_" : "")}{sensor}_{key[^1]} ({unit})";
        });

        bool accelerates = ColumnWords.FindSensor(table.File.Stem).Kind is not (SensorKind.Gyroscope or SensorKind.Magnetometer);
        return new Device(Format)
        {
            Columns = columns,
            Units = "rad/s,uT",
            HasAppleSign = apple,
            IsFallback = stem.EndsWith("uncalibrated", StringComparison.Ordinal),
            Assumption = accelerates && apple && platform is null
                ? "There is no Metadata.csv; raw acceleration in g shows that this is an iPhone's recording."
                : null,
            Warning = accelerates && isIos is null && table.Options.Units?.AsSpan().ContainsAny('+', '-') != true
                ? "Sensor Logger's metadata are missing, so Android's sign is assumed. Give --units acc=-m/s2 for an iPhone, or acc=+m/s2 to confirm."
                : null,
        };
    }

    /// <summary>An Apple Watch or earphones, whose gravity shows whether they were standardised.</summary>
    private static Device MotionOf(string place, Table table, bool standardised)
    {
        bool gravityInG = table.Magnitude("gravity") < 3, apple = !standardised || gravityInG;
        return new Device(Format)
        {
            Columns = table.MapColumns((key, name) => key.Length == 0 ? null : key[..^1] switch
            {
                "acceleration" => $"{place}_linacc_{key[^1]} ({(apple ? "g" : "m/s2")})",
                "gravity" => $"{place}_gravity_{key[^1]} ({(gravityInG ? "g" : "m/s2")})",
                "rotationrate" => $"{place}_gyro_{key[^1]} (rad/s)",
                _ => Common(table, key, name),
            }),
            HasAppleSign = apple,
            RecordingKey = "",
        };
    }

    /// <summary>The times, of which the elapsed one survives a spreadsheet's rounding, and any labels that the user has added.</summary>
    private static string? Common(Table table, string key, string name) => key switch
    {
        "time" => TimeColumn.FirstNumbers(table, table.IndexOf(key)) is [> 9e17, ..] ? "time (ns)" : name,
        "secondselapsed" => "elapsed (s)",
        _ => ColumnName.Parse(name).Role is ColumnRole.Label or ColumnRole.Subject or ColumnRole.Recording ? name : null,
    };

    /// <summary>Only Android writes the total acceleration, and only iOS writes the raw one in g.</summary>
    private static bool? PlatformFromValues(Table table, string stem)
    {
        const string Total = "totalacceleration", Raw = "accelerometeruncalibrated";
        if (stem.Contains(Total, StringComparison.Ordinal) || table.IndexOf(Total + "x") >= 0 || table.File.Beside("TotalAcceleration") is not null)
            return false;
        double size = stem.Contains(Raw, StringComparison.Ordinal) ? table.Magnitude("")
            : table.File.Beside("AccelerometerUncalibrated") is { } file && Table.TryOpen(file, table.Options) is { } raw ? raw.Magnitude("")
            : table.Magnitude(Raw);
        return size > 0 ? size < 3 : null;
    }

    /// <summary>Looks up the one row of the metadata, which is all text and so needs no search for its header.</summary>
    private static Func<string, string?> Metadata(Table table)
    {
        if (table.File.Beside("Metadata") is not { } file || Table.TryOpen(file, table.Options) is not { } metadata)
            return _ => null;
        using var rows = new RowReader(metadata.Head.Open(whole: false), metadata.Head.Span.Contains((byte)',') ? (byte)',' : metadata.Separator, file.Name);
        string[] keys = rows.Next() ? [.. rows.Texts().Select(ColumnWords.Key)] : [], values = rows.Next() ? rows.Texts() : [];
        return key => values.ElementAtOrDefault(Array.IndexOf(keys, key));
    }

    [GeneratedRegex("^(?<name>(?<watch>watch)?(?<stream>totalacceleration|accelerometer|gravity|gyroscope|magnetometer)(?<raw>uncalibrated)?)[xyz]$")]
    private static partial Regex StreamColumn();
}
