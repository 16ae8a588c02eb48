using Harken.IO.Tables;

namespace Harken.IO.Devices;

/// <summary>The text exports of research wearables. Their headers also describe the wearer; none of that is read.</summary>
internal static class ResearchExports
{
    public static Device? ActiLife(Table table)
    {
        if (table.FindAbove("(Data (Table )?File Created By ActiGraph)") is null)
            return null;
        if (table.FindAbove(@"^Epoch (?:Period|Length).*?([0-9]+:[0-9]+:[0-9]+)") is { } epoch && epoch.Any(c => c is > '0' and <= '9'))
            throw new HarkenException($"{table.Name} holds activity counts per epoch, not acceleration. Export the raw data from ActiLife, or give the .gt3x file.");

        string pattern = table.FindAbove(@"date format (\S+)") ?? "";
        var order = pattern.StartsWith('M') ? DateOrder.MonthFirst : pattern.StartsWith('d') ? DateOrder.DayFirst : DateOrder.FromFile;
        bool stamped = table.Kinds.Contains(CellKind.Date);
        string start = $"{table.FindAbove(@"^Start Date\s*([^,;\t]+)")} {table.FindAbove(@"^Start Time\s*([0-9:.]+)")}";
        return new Device("ActiLife CSV")
        {
            Columns = table.Header is null ? table.LeadingColumns(stamped ? Device.Axes("acc").Prepend("time") : Device.Axes("acc"))
                : table.MapColumns((key, name) => key switch { "axis1" => "acc_y", "axis2" => "acc_x", "axis3" => "acc_z", _ => name }),
            Assumption = table.IndexOf("axis1") < 0 ? null : "Axis1 is taken as y and Axis2 as x, as ActiGraph numbers them; --columns says otherwise.",
            Units = "g,deg/s,uT",
            RateHz = Device.Positive(table.FindAbove("at ([0-9.,]+) Hz")),
            DateOrder = order,
        }.StartedAt(table, stamped ? null : start);
    }

    public static Device? GeneActiv(Table table)
    {
        if (table.FindAbove(@"^Device Type\W+(GENEActiv)") is null)
            return null;
        return table.Width <= 7
            ? new Device("GENEActiv CSV")
            {
                Columns = table.LeadingColumns(Device.Axes("acc").Prepend("time")),
                Units = "g",
                Zone = Device.ZoneAt(table.FindAbove(@"^Time Zone\W+(GMT[^,;\t]*)")),
            }
            : throw new HarkenException($"{table.Name} has too many columns for raw data: they are summaries per epoch, or decimal commas. Give the .bin file.");
    }

    /// <summary>The E4's ACC.csv: the start and the rate, each three times, and then counts.</summary>
    public static Device? Empatica(Table table)
    {
        bool IsUniform(string[] row) => row.Select(table.Number).Distinct().Count() == 1;
        if (table.Header is not null || table.Width > 3 || table.Peek(2) is not [var first, var second] || !IsUniform(first) || !IsUniform(second))
            return null;
        var start = Moment.OfUnixSeconds(table.Number(first[0], 0))
            ?? (DateText.Parse(first[0]) is { Base: TimeBase.Local } written ? written with { Base = TimeBase.Unix } : null);
        return start is null || table.Number(second[0], 0) is not (> 1e-4 and < 1e5 and var rate) ? null : new Device("Empatica E4")
        {
            Columns = table.LeadingColumns(Device.Axes("acc")),
            Units = "g/64",
            RateHz = rate,
            Anchors = Device.Anchor(start),
            LeadingRows = 2,
            IsSideFile = table.Width < 3,
            HasSideFiles = true,
        };
    }

    /// <summary>What Axivity's tools write with no header: a clock time, acceleration in g, and on the AX6 degrees a second.</summary>
    public static Device? Axivity(Table table) =>
        table is { Header: null, Width: 7, Kinds: [CellKind.Date, ..] }
            && table.Magnitude(1, 2, 3) is > 0.05 and < 3 && table.Peek(20).TrueForAll(row => IsCount(table, row))
            ? new Device("Axivity CSV") { Columns = ["time", .. Device.Axes("acc"), .. Device.Axes("gyro")], Units = "g,deg/s" }
            : null;

    /// <summary>Its accelerations are whole multiples of a power of two, printed to six places.</summary>
    private static bool IsCount(Table table, string[] row) =>
        Enumerable.Range(1, 3).Select(c => 16_384 * table.Number(row[c], c)).All(count => Math.Abs(count - Math.Round(count)) < 0.01);
}
