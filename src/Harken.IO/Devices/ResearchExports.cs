using Harken.IO.Tables;

namespace Harken.IO.Devices;

/// <summary>The text exports of research wearables. Their headers also describe the wearer; none of that is read.</summary>
internal static class ResearchExports
{
    public static Device? ActiLife(Table table)
    {
        if (Device.Find(table, "(Data File Created By ActiGraph)") is null)
            return null;
        if (Device.Find(table, @"^Epoch Period.*?([0-9]+:[0-9]+:[0-9]+)") is { } epoch && epoch.Any(c => c is > '0' and <= '9'))
            throw new HarkenException($"{table.Name} holds activity counts per epoch, not acceleration. Export the raw data from ActiLife, or give the .gt3x file.");

        string pattern = Device.Find(table, @"date format (\S+)") ?? "";
        var order = pattern.StartsWith('M') ? DateOrder.MonthFirst : pattern.StartsWith('d') ? DateOrder.DayFirst : DateOrder.FromFile;
        bool stamped = table.Kinds.Contains(CellKind.Date);
        string start = $"{Device.Find(table, @"^Start Date\s*([^,;\t]+)")} {Device.Find(table, @"^Start Time\s*([0-9:.]+)")}";
        return new Device("ActiLife CSV")
        {
            Columns = table.Header is null ? Device.Leading(table, stamped ? Device.Axes("acc").Prepend("time") : Device.Axes("acc")) : null,
            Units = "g,deg/s,uT",
            RateHz = Device.Positive(Device.Find(table, "at ([0-9.,]+) Hz")),
            DateOrder = order,
            Anchors = stamped ? [] : Device.Anchor(DateText.Parse(start, order)),
        };
    }

    public static Device? GeneActiv(Table table)
    {
        if (Device.Find(table, @"^Device Type\W+(GENEActiv)") is null)
            return null;
        return table.Width <= 7
            ? new Device("GENEActiv CSV")
            {
                Columns = Device.Leading(table, Device.Axes("acc").Prepend("time")),
                Units = "g",
                Zone = Device.ZoneAt(Device.Find(table, @"^Time Zone\W+(GMT[^,;\t]*)")),
            }
            : throw new HarkenException($"{table.Name} holds summaries per epoch, not acceleration. Export the raw data from the GENEActiv software, or give the .bin file.");
    }

    /// <summary>The E4's ACC.csv: the start and the rate, each three times, and then counts.</summary>
    public static Device? Empatica(Table table)
    {
        if (table.Header is not null || table.Width > 3 || table.Peek(2) is not [var first, var second] || first.Distinct().Count() > 1 || second.Distinct().Count() > 1)
            return null;
        Moment? start = table.Number(first[0], 0) is > 1e9 and < 4e9 and var unix ? new Moment((long)Math.Round(unix * 1e6) * 1000, TimeBase.Unix)
            : DateText.Parse(first[0]) is { Base: TimeBase.Local } written ? written with { Base = TimeBase.Unix } : null;
        return start is null || Device.Positive(second[0]) is not { } rate ? null : new Device("Empatica E4")
        {
            Columns = Device.Leading(table, Device.Axes("acc")),
            Units = "g/64",
            RateHz = rate,
            Anchors = Device.Anchor(start),
            LeadingRows = 2,
            IsSideFile = table.Width < 3,
        };
    }

    /// <summary>What Axivity's tools write with no header: a clock time, acceleration in g, and on the AX6 degrees a second.</summary>
    public static Device? Axivity(Table table) =>
        table is { Header: null, Width: 7, Kinds: [CellKind.Date, ..] } && Device.Magnitude(table, 1, 2, 3) is > 0.05 and < 3 && table.Peek(20).TrueForAll(row => IsCount(table, row))
            ? new Device("Axivity CSV") { Columns = ["time", .. Device.Axes("acc"), .. Device.Axes("gyro")], Units = "g,deg/s" }
            : null;

    /// <summary>Its accelerations are whole multiples of a power of two, printed to six places.</summary>
    private static bool IsCount(Table table, string[] row) => Enumerable.Range(1, 3).Select(c => 16_384 * table.Number(row[c], c)).All(count => Math.Abs(count - Math.Round(count)) < 0.01);
}
