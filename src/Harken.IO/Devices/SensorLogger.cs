using Harken.IO.Tables;

namespace Harken.IO.Devices;

/// <summary>The Sensor Logger app: a table per sensor, and one of metadata that tells the platform and so the sign.</summary>
internal static class SensorLogger
{
    public const string Format = "Sensor Logger";

    public static Device? Describe(Table table)
    {
        string stem = ColumnWords.Key(table.File.Stem);
        if (stem == "metadata" && table.IndexOf("platform") >= 0)
            return new Device(Format) { IsSideFile = true };
        if (table.File.Origin != JsonText.SensorLogger && (table.IndexOf("time") < 0 || table.IndexOf("secondselapsed") < 0))
            return null;

        var metadata = Metadata(table);
        var device = new Device(Format)
        {
            MayStartStale = true,
            Zone = metadata("recordingtimezone") is { Length: > 0 and < 64 } name && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null,
        };
        bool standardised = string.Equals(metadata("standardisation"), "true", StringComparison.OrdinalIgnoreCase);
        if (stem is "wristmotion" or "headphone")
            return Worn(table, device, stem == "headphone" ? "head" : "wrist", standardised);

        // Files that users have renamed or merged are left to the common reader.
        string? sensor = stem.Replace("uncalibrated", "", StringComparison.Ordinal) switch
        {
            "accelerometer" => stem == "accelerometer" ? "linacc" : "acc",
            "totalacceleration" => "acc",
            "gravity" => "gravity",
            "gyroscope" => "gyro",
            "magnetometer" => "mag",
            _ => null,
        };
        if (sensor is null || table.IndexOf("x") < 0)
            return device with { IsSideFile = !table.Header!.Any(IsMotion), HasAppleSign = metadata("platform") == "ios" && !standardised };

        bool? isIos = metadata("platform") is { Length: > 0 } platform ? platform.Equals("ios", StringComparison.OrdinalIgnoreCase) : PlatformFromValues(table);
        bool apple = isIos == true && !standardised, accelerates = sensor is not ("gyro" or "mag");
        return device with
        {
            Columns = Device.Rename(table, (key, name) => key switch
            {
                "time" => "time (ns)",
                "x" or "y" or "z" => $"{sensor}_{key}",
                _ => ColumnName.Parse(name).Role is ColumnRole.Label or ColumnRole.Subject ? name : null,
            }),
            Units = apple && stem == "accelerometeruncalibrated" ? "g" : "m/s2,rad/s,uT",
            HasAppleSign = apple,
            IsFallback = stem.EndsWith("uncalibrated", StringComparison.Ordinal),
            Assumption = accelerates && apple && metadata("platform") is null ? "There is no Metadata.csv; raw acceleration in g shows that this is an iPhone's recording." : null,
            Warning = accelerates && isIos is null && table.Options.Units?.AsSpan().ContainsAny('+', '-') != true
                ? "Sensor Logger's metadata are missing, so Android's sign is assumed. Give --units acc=-m/s2 for an iPhone, or acc=+m/s2 to confirm."
                : null,
        };
    }

    private static bool IsMotion(string column) => ColumnName.Parse(column) is { Role: ColumnRole.Axis, Kind: not Signals.SensorKind.Orientation };

    /// <summary>A watch or earphones. Some versions leave watch data in g and Apple's sign even when told to standardise.</summary>
    private static Device Worn(Table table, Device device, string place, bool standardised)
    {
        bool gravityInG = Device.Magnitude(table, table.IndexOf("gravityx"), table.IndexOf("gravityy"), table.IndexOf("gravityz")) < 3;
        bool apple = !standardised || gravityInG;
        return device with
        {
            Columns = Device.Rename(table, (key, _) => key.Length == 0 ? null : key[..^1] switch
            {
                "tim" => "time (ns)",
                "acceleration" => $"{place}_linacc_{key[^1]} ({(apple ? "g" : "m/s2")})",
                "gravity" => $"{place}_gravity_{key[^1]} ({(gravityInG ? "g" : "m/s2")})",
                "rotationrate" => $"{place}_gyro_{key[^1]} (rad/s)",
                _ => null,
            }),
            HasAppleSign = apple,
            RecordingKey = "",
        };
    }

    /// <summary>Only Android writes the total acceleration, and only iOS writes the raw one in g.</summary>
    private static bool? PlatformFromValues(Table table)
    {
        bool Is(string stem) => table.File.Stem.Equals(stem, StringComparison.OrdinalIgnoreCase);
        if (Is("TotalAcceleration") || table.File.Beside("TotalAcceleration") is not null)
            return false;
        var raw = Is("AccelerometerUncalibrated") ? table : table.File.Beside("AccelerometerUncalibrated") is { } file ? Table.TryOpen(file, table.Options) : null;
        return raw is not null && Device.Magnitude(raw, raw.IndexOf("x"), raw.IndexOf("y"), raw.IndexOf("z")) is > 0 and var size ? size < 3 : null;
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
}
