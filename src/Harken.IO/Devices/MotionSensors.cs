using System.Text.RegularExpressions;
using Harken.IO.Tables;

namespace Harken.IO.Devices;

/// <summary>Stand-alone inertial sensors and their software.</summary>
internal static partial class MotionSensors
{
    /// <summary>A file per sensor, named after it. The elapsed time starts anew in each, so the Unix time aligns them.</summary>
    public static Device? MetaWear(Table table)
    {
        if ((table.IndexOf("epochms") < 0 && table.IndexOf("epocms") < 0) || table.IndexOf("elapseds") < 0)
            return null;
        var name = MetaWearName().Match(table.File.Stem);
        string local = table.Header!.FirstOrDefault(column => ColumnWords.Key(column).StartsWith("time", StringComparison.Ordinal), "");
        string offset = TextEncodings.Narrow(local).Split('(', ')').ElementAtOrDefault(1) ?? "";
        return new Device("MetaWear")
        {
            Columns = table.MapColumns((_, column) => column == local || ColumnName.Parse(column).Key == "elapsed" ? null : column),
            Zone = Device.ZoneAt(offset),
            RecordingKey = name.Success ? name.Groups[1].Value : null,
            Tag = name.Groups[2].Value,
        };
    }

    /// <summary>MT Manager's text. Its sample time, where it is filled in, counts tenths of a millisecond.</summary>
    public static Device? XsensMt(Table table)
    {
        if (!table.Preamble.Any(line => line.StartsWith("//", StringComparison.Ordinal)) || (table.IndexOf("counter") < 0 && table.IndexOf("packetcounter") < 0))
            return null;
        return new Device("Xsens MT")
        {
            Columns = table.MapColumns((key, name) => key == "sampletimefine" ? "time (s/10000)" : ColumnName.Parse(name).Role == ColumnRole.Time ? null : name),
            Units = "m/s2,rad/s",
            RateHz = Device.Positive(table.FindAbove(@"(?:Sample|Update) rate:\s*([0-9.,]+) ?Hz")),
            Tag = table.FindAbove(@"DeviceId:\s*(\w+)") ?? "",
        };
    }

    public static Device? XsensDot(Table table)
    {
        int column = table.IndexOf("sampletimefine");
        if (column < 0)
            return null;

        // The phone app counts microseconds and other writers tenths of a millisecond; the sensor never runs above 120 Hz.
        var ticks = TimeColumn.FirstNumbers(table, column);
        bool fine = TimeColumn.Step(ticks) is 0 or > 2000;
        return new Device("Xsens DOT")
        {
            Columns = table.MapColumns((key, name) => key == "sampletimefine" ? fine ? "time (us)" : "time (s/10000)" : name),
            Units = "m/s2,deg/s",
            Tag = table.FindAbove(@"^DeviceTag:\W*([^,;\t]+)") ?? DotAddress().Match(table.File.Stem).Value,
        }.StartedAt(table, table.FindAbove(@"^StartTime:\W*([^,;\t]+)"), ticks.FirstOrDefault(double.NaN), fine ? 1e3 : 1e5);
    }

    /// <summary>Consensys names columns device_signal_CAL. Of two accelerometers the wide-range one is taken, which does not clip.</summary>
    public static Device? Shimmer(Table table)
    {
        static bool IsTime(string name) => name.Contains("_Timestamp", StringComparison.OrdinalIgnoreCase);
        if (table.Header is null || !table.Header.Any(IsTime) || !table.Header.Any(ShimmerColumn().IsMatch))
            return null;

        var parts = table.Header.Select(name => ShimmerColumn().Match(name)).ToArray();
        bool IsRaw(Match part) => part.Groups["raw"].Success;
        string Signal(Match part) => part.Groups["signal"].Value.ToUpperInvariant();
        bool calibrated = parts.Any(part => part.Success && !IsRaw(part)), wide = parts.Any(part => Signal(part) == "ACCEL_WR" && IsRaw(part) != calibrated);
        string[] devices = [.. parts.Where(part => part.Success).Select(part => part.Groups["device"].Value).Distinct()];
        string Column(Match part, int c)
        {
            if (!part.Success)
                return IsTime(table.Header[c]) && table.Kinds[c] != CellKind.Text && !table.Header[c].Contains("UNCAL", StringComparison.Ordinal) ? "time (ms)" : "-";
            if (IsRaw(part) == calibrated || (wide && Signal(part) == "ACCEL_LN"))
                return "-";
            string device = devices.Length > 1 ? part.Groups["device"].Value + " " : "";
            return $"{device}{Signal(part).Split('_')[0]} {part.Groups["axis"].Value}{part.Groups["unit"].Value}";
        }

        return new Device("Shimmer")
        {
            Columns = [.. parts.Select(Column)],
            Units = calibrated ? "m/s2,deg/s" : null,
            Tag = devices[0],
            Assumption = wide && parts.Any(part => Signal(part) == "ACCEL_LN") ? "Of Shimmer's two accelerometers, the wide-range one is used." : null,
        };
    }

    /// <summary>LP-Research. Its quaternion is not in Harken's frame, and is left out.</summary>
    public static Device? Lpms(Table table) => table.IndexOf("sensorid") >= 0 && table.IndexOf("framenumber") >= 0 && table.IndexOf("timestamps") >= 0
        ? new Device("LPMS") { Columns = table.MapColumns((key, name) => key.StartsWith("quat", StringComparison.Ordinal) ? null : name), HasAppleSign = true }
        : null;

    /// <summary>Polar Sensor Logger. The sensor's clock may never have been set, so it gives only the spacing.</summary>
    public static Device? Polar(Table table)
    {
        int phone = table.IndexOf("phonetimestamp"), sensor = table.IndexOf("sensortimestampns");
        if (phone < 0 || sensor < 0)
            return null;
        return new Device("Polar Sensor Logger")
        {
            Columns = table.MapColumns((key, name) => key is "phonetimestamp" or "timestampms" ? null : name.Replace("[G]", "[gauss]", StringComparison.Ordinal)),
        }.StartedAt(table, phone, sensor, tick: 1);
    }

    /// <summary>Times are milliseconds from the start, and the label is the file name up to its first dot.</summary>
    public static Device? EdgeImpulse(Table table)
    {
        int dot = table.File.Stem.IndexOf('.');
        bool isJson = table.File.Origin == JsonText.EdgeImpulse;
        if (!isJson && !(dot > 0 && table.Header is ["timestamp", "accX", ..] && TimeColumn.FirstNumbers(table, 0) is [0, >= 1, ..]))
            return null;
        return new Device("Edge Impulse") { Units = "time=ms", Label = dot > 0 ? table.File.Stem[..dot] : table.File.Stem, RecordingKey = table.File.Stem };
    }

    [GeneratedRegex("^(.*)_([0-9A-F]{12})_")]
    private static partial Regex MetaWearName();

    [GeneratedRegex("([0-9A-F]{2}-){5}[0-9A-F]{2}")]
    private static partial Regex DotAddress();

    [GeneratedRegex(@"^(?<device>.{0,80})_(?<signal>Accel_LN|Accel_WR|Accel|Gyro|Mag)_(?<axis>[XYZ])_(?<raw>UN)?CAL(?<unit> \(.*\))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ShimmerColumn();
}
