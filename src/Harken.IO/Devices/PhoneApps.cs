using System.Text.RegularExpressions;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Devices;

/// <summary>Phone apps other than Sensor Logger.</summary>
internal static partial class PhoneApps
{
    /// <summary>Its elapsed time stops during pauses; <c>meta/time.csv</c> says when each stretch began.</summary>
    public static Device? Phyphox(Table table)
    {
        if (table.IndexOf("experimenttime") >= 0
            || (table.Width == 2 && table.IndexOf("value") == 1 && (table.IndexOf("property") == 0 || table.IndexOf("proeprty") == 0)))
            return new Device("phyphox") { IsSideFile = true };
        if (table.Header is not [var time, var first, ..] || !time.EndsWith(" (s)", StringComparison.Ordinal))
            return null;

        // The frame of its quaternion is not documented.
        if (first == "w" && table.File.Stem is "Orientation" or "Attitude")
            return new Device("phyphox") { IsSideFile = true };
        var events = table.File.Beside("meta/time") is { } file ? Table.TryOpen(file, table.Options) : null;
        if (events is null && !(time == "Time (s)" && (first.Contains(" x (", StringComparison.Ordinal) || first.StartsWith("X (", StringComparison.Ordinal))))
            return null;

        List<(long Elapsed, Moment At)> starts = [];
        if (events is { Width: >= 3 })
        {
            using var rows = events.Rows();
            while (rows.Next())
            {
                if (rows.Text(0) == "START" && rows.TryNumber(1, events.Marks[1], out double elapsed) && rows.TryNumber(2, events.Marks[2], out double unix))
                    starts.AddRange(Device.Anchor(Moment.OfUnixSeconds(unix, DateText.Parse(rows.Text(3))?.Offset), elapsed, Clock.Second));
            }
        }

        return new Device("phyphox") { Anchors = [.. starts.OrderBy(start => start.Elapsed)], RecordingKey = events is null ? null : "", HasSideFiles = true };
    }

    public static Device? PhysicsToolbox(Table table)
    {
        bool hasMagnitude = table.Header?.Any(name => ColumnName.Parse(name).Key is "at" or "atotal" or "wt" or "wtotal") == true;
        if (table.IndexOf("gfx") < 0 && !hasMagnitude)
            return null;
        bool isIos = table.IndexOf("gftotal") >= 0 || table.IndexOf("atotal") >= 0;
        return new Device("Physics Toolbox")
        {
            Columns = table.MapColumns((_, name) => ColumnName.Parse(name).Key switch
            {
                ['g', 'f', ('x' or 'y' or 'z') and var axis] => $"acc_{axis} (g)",
                ['a', ('x' or 'y' or 'z') and var axis] => $"linacc_{axis} (m/s2)",
                "tgf" or "gftotal" or "at" or "atotal" or "wt" or "wtotal" or "bt" or "btotal" => null,
                _ => name,
            }),
            Units = "rad/s,uT",
            HoldsValues = true,
            HasAppleSign = isIos,
            Assumption = isIos ? "The columns are those of the iPhone app, so Apple's sign is assumed; --units acc=+g keeps the file's sign." : null,
        };
    }

    /// <summary>SensorLog for iOS. Each group of columns has its own time since boot, which the first time of writing anchors.</summary>
    public static Device? SensorLog(Table table)
    {
        bool Has(string part) => table.Header?.Any(name => ColumnWords.Key(name).Contains(part, StringComparison.Ordinal)) == true;
        bool sinceBoot = Has("timestampsincereboot");
        if (!sinceBoot && !Has("accelerometeraccelerationx") && !Has("motionuseraccelerationx"))
            return null;
        string[] columns = table.MapColumns((_, name) => SensorLogColumn().Match(ColumnName.Parse(name).Key) is { Success: true } match
            ? (match.Groups["group"].Value, match.Groups["axis"].Value) switch
            {
                (var group, "") => $"{group} time (s)",
                ("accelerometeracceleration", var axis) => $"acc_{axis}",
                ("gyrorotation", var axis) => $"gyro_{axis}",
                ("magnetometer", var axis) => $"mag_{axis}",
                ("motionuseracceleration", var axis) => $"linacc_{axis}",
                ("motiongravity", var axis) => $"gravity_{axis}",
                (_, var axis) => Has("gyrorotation") ? null : $"gyro_{axis}",
            }
            : ColumnName.Parse(name) switch
            {
                { Key: "label" } => "label",
                { Role: ColumnRole.Subject } => name,
                { Role: ColumnRole.Time } when !sinceBoot => name,
                _ => null,
            });

        int written = Math.Max(table.IndexOf("loggingtimetxt"), table.IndexOf("loggingtime")), label = Array.IndexOf(columns, "label");
        int clock = sinceBoot ? Array.FindIndex(columns, name => name.EndsWith(" time (s)", StringComparison.Ordinal)) : -1;
        clock = Array.IndexOf(columns, "accelerometer time (s)") is >= 0 and int own ? own : clock;
        if (label >= 0 && !EverDiffers(table, label, "0"))
            columns[label] = "-";
        var device = new Device("SensorLog") { Columns = columns, Units = "g,rad/s,uT", HasAppleSign = true, MayStartStale = true };
        return written < 0 || clock < 0 ? device : device.StartedAt(table, written, clock, Clock.Second);
    }

    /// <summary>Columns bear the names of the phone's own chips. Older files list them in a comment and have no header.</summary>
    public static Device? HyperImu(Table table)
    {
        if (table.FindAbove(@"^@\s*(HyperIMU)") is null)
            return null;
        IEnumerable<string> names = table.Header ?? [];
        if (table.FindAbove(@"^@\s*Sensors:([^,;\t]*)") is { } list)
        {
            string[] axes = [.. list.Split(" - ", StringSplitOptions.TrimEntries).SelectMany(Device.Axes)];
            names = table.Width % 3 == 1 ? axes.Prepend("timestamp") : axes;
        }

        string[] columns = table.LeadingColumns(names);
        HashSet<string> taken = [];
        foreach (int c in Enumerable.Range(0, columns.Length).OrderBy(c => columns[c].Contains("uncal", StringComparison.OrdinalIgnoreCase)).ToArray())
        {
            var column = ColumnName.Parse(columns[c]);
            string name = column.Key == "timestamp" ? "time (ms)"
                : column is { Role: ColumnRole.Axis, Kind: < SensorKind.Orientation, IsDoubtful: false }
                    ? $"{new Sensor(column.Kind.Value).Name}_{column.Axis}"
                    : "-";
            columns[c] = taken.Add(name) ? name : "-";
        }

        var date = JavaDate().Match(table.FindAbove(@"Date:\s*(.*)") ?? "");
        string start = date.Success ? date.Result("$1 $4 $2") : "";
        var zoned = date.Success ? DateText.Parse($"{start} {date.Groups[3].Value}") : null;
        return new Device("HyperIMU")
        {
            Columns = columns,
            Units = "m/s2,rad/s,uT",
            RateHz = 1000 / Device.Positive(table.FindAbove(@"Sampling ?Time:\s*([0-9.]+) ?ms")),
            Anchors = columns.Contains("time (ms)") ? [] : Device.Anchor(zoned ?? DateText.Parse(start)),
            Zone = zoned?.Offset is { } offset ? Clock.In(offset).Zone : null,
        };
    }

    /// <summary>Any app that keeps the field names of Apple's Core Motion.</summary>
    public static Device? CoreMotion(Table table)
    {
        if (table.IndexOf("useraccelerationx") < 0 || (table.IndexOf("gravityx") < 0 && table.IndexOf("rotationratex") < 0))
            return null;
        return new Device("Core Motion")
        {
            Units = "g,rad/s",
            HasAppleSign = true,
            Assumption = "The columns have the names of Apple's Core Motion, so they are taken to be in g.",
        };
    }

    private static bool EverDiffers(Table table, int column, string usual)
    {
        using var rows = table.Rows();
        while (rows.Next())
        {
            if (!rows[column].IsEmpty && !System.Text.Ascii.Equals(rows[column], usual))
                return true;
        }

        return false;
    }

    [GeneratedRegex("^(?:(?<group>accelerometer|gyro|magnetometer|motion)timestampsincereboot|"
        + "(?<group>accelerometeracceleration|gyrorotation|magnetometer|motionuseracceleration|motiongravity|motionrotationrate)(?<axis>[xyz]))$")]
    private static partial Regex SensorLogColumn();

    [GeneratedRegex(@"^\w{3} (\w{3} [0-9]+) ([0-9:]+) (\S+) ([0-9]{4})")]
    private static partial Regex JavaDate();
}
