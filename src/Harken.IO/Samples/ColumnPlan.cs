using Harken.IO.Devices;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>The columns of one sensor.</summary>
/// <param name="Kind">Null for bare x, y and z, whose sensor the file's name or another column must tell.</param>
/// <param name="Placement">Empty if the names give none.</param>
/// <param name="Axes">The names of its values.</param>
/// <param name="Columns">One for each axis.</param>
/// <param name="Unit">As the header gives it.</param>
internal sealed record AxisColumns(SensorKind? Kind, string Placement, string[] Axes, int[] Columns, Unit? Unit);

/// <summary>What each column of a table is for.</summary>
internal sealed class ColumnPlan
{
    public ColumnPlan(Table table)
    {
        (Table, Device) = (table, KnownDevices.Describe(table));
        var names = Device.IsSideFile ? table.LeadingColumns() : table.Renamed(Device.Columns ?? table.Header ?? HeaderlessColumns.Guess(table));
        IsGuessed = Device.Columns is null && table.Header is null && table.Options.Columns is null;
        Columns = [.. names.Select(ColumnName.Parse)];
        Sensors = FindSensors();
        if (HasMotion && Device.Columns is null)
            FindDeviceColumns();
        if (!HasMotion && !IsFeatureTable
            && Where(ColumnRole.Other, ColumnRole.Axis, ColumnRole.Statistic).Where(c => IsNumeric(c) && !IsClock(c)).ToArray() is [_, ..] scores)
            Sensors = [new AxisColumns(SensorKind.Other, "", UniqueNames(scores), scores, null)];
    }

    public Table Table { get; }

    public Device Device { get; }

    public ColumnName[] Columns { get; }

    /// <summary>Whether the table has no header, so that its columns were told from their contents.</summary>
    public bool IsGuessed { get; }

    public List<AxisColumns> Sensors { get; } = [];

    /// <summary>Faults of the header.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Whether it has an inertial sensor or joint angles.</summary>
    public bool HasMotion => Sensors.Exists(sensor => sensor.Kind != SensorKind.Other);

    /// <summary>Whether its rows are windows rather than samples: it has no sensor, and nothing makes it a series in time.</summary>
    public bool IsFeatureTable => !HasMotion && Where(ColumnRole.Other, ColumnRole.Statistic, ColumnRole.Axis).Any(IsNumeric)
        && (HasSpans || (Table.Options.RateHz is null && (Where(ColumnRole.Statistic).Any() || !Enumerable.Range(0, Columns.Length).Any(IsClock))));

    private bool HasSpans => Where(ColumnRole.Start).Any() && Where(ColumnRole.End).Any();

    public IEnumerable<int> Where(params ColumnRole[] roles) => Enumerable.Range(0, Columns.Length).Where(c => roles.Contains(Columns[c].Role));

    public bool IsNumeric(int column) => Table.Kinds[column] is CellKind.Number or CellKind.Empty;

    /// <summary>Whether a column is plainly one of times, by its name, its unit or its contents.</summary>
    public bool IsClock(int column) => Columns[column] is { Role: ColumnRole.Time, IsDoubtful: false }
        || (Columns[column].Role is ColumnRole.Time or ColumnRole.Other or ColumnRole.Counter
            && (Table.Kinds[column] == CellKind.Date || (column == 0 && Columns[column].Unit?.Quantity == Quantity.Time)));

    /// <summary>The label columns with their levels. Of several for one level, words are preferred to numbers.</summary>
    public List<(int Column, string Level)> Labels()
    {
        List<(int Column, string Level)> labels = [];
        foreach (int c in Where(ColumnRole.Label).OrderBy(c => Columns[c].Level != Annotation.DefaultLevel)
            .ThenBy(c => Table.Kinds[c] == CellKind.Number).ThenBy(c => Columns[c].Key != "label"))
        {
            string[] choices = [Columns[c].Level, Columns[c].Key, $"column{c + 1}"];
            labels.Add((c, choices.First(level => !labels.Exists(label => label.Level == level))));
        }

        return labels;
    }

    /// <summary>The columns' names, with a number after each repeat.</summary>
    public string[] UniqueNames(IEnumerable<int> columns) => ColumnWords.Unique(columns.Select(c => Columns[c].Text));

    /// <summary>Whatever its name, a column whose words are sensors or places tells the rows apart. One that merely alternates may do so too.</summary>
    private void FindDeviceColumns()
    {
        int[] texts = [.. Where(ColumnRole.Other).Where(c => Table.Kinds[c] == CellKind.Text).Take(8)];
        if (texts.Length == 0 || Where(ColumnRole.Device).Any() || Table.Peek(100) is not [_, ..] rows)
            return;
        foreach (int c in texts)
        {
            string[] values = [.. rows.Select(row => row[c]).Where(value => value.Length > 0)], distinct = [.. values.Distinct()];
            bool alternates = distinct.Length <= 8 && 4 * values.Zip(values.Skip(1)).Count(pair => pair.First != pair.Second) > Math.Max(40, rows.Count);

            // Places that follow each other in long stretches are one sensor that was moved, or gestures such as left and right.
            bool IsDevice(string value) =>
                ColumnWords.FindSensor(value) is var (kind, others) && (kind is not null || (alternates && others.Count > 0)) && others.All(ColumnWords.IsPlace);
            if (values.Length == rows.Count && distinct.All(IsDevice))
            {
                Columns[c] = Columns[c] with { Role = ColumnRole.Device };
            }
            else if (alternates)
            {
                Warnings.Add($"{Table.Name}: its rows alternate in {Cells.Quote(Columns[c].Text)}, but are read as one sensor's. "
                    + $"If they come from several, give --columns {c + 1}=sensor.");
            }
        }
    }

    private List<AxisColumns> FindSensors()
    {
        // Features may be named like axes, but they come with the span of their window or with other statistics.
        List<AxisColumns> sensors = [];
        int[] axes = [.. Where(ColumnRole.Axis).Where(c => Table.Kinds[c] != CellKind.Date)];
        if (HasSpans || Where(ColumnRole.Statistic).Count() > axes.Length)
            return sensors;

        string? lacking = null;
        foreach (var group in axes.GroupBy(c => (Columns[c].Kind, Columns[c].Placement, Columns[c].Kind is null ? Columns[c].Unit?.Quantity : null)))
        {
            var (kind, placement, _) = group.Key;
            bool isQuaternion = kind == SensorKind.Orientation || (kind is null && group.Any(c => Columns[c].Axis == "w"));
            string[] wanted = kind == SensorKind.JointAngle
                ? [.. group.Select(c => Columns[c].Axis).Distinct()]
                : isQuaternion ? ["w", "x", "y", "z"] : ["x", "y", "z"];
            var byAxis = group.ToLookup(c => Columns[c].Axis);
            if (wanted.FirstOrDefault(axis => !byAxis.Contains(axis)) is { } missing)
            {
                if (group.Count() > 1 || group.Any(c => !Columns[c].IsDoubtful))
                    Warnings.Add(lacking = $"{Table.Name} has {Names.List(group.Select(c => Cells.Quote(Columns[c].Text)))} but no column for the axis {missing}.");
                continue;
            }

            int[] columns = [.. wanted.Select(axis => byAxis[axis].First())];
            if (group.Except(columns).ToArray() is [_, ..] repeats)
            {
                Warnings.Add(
                    $"{Table.Name}: {Names.List(repeats.Select(c => Cells.Quote(Columns[c].Text)))} repeat a sensor's axes and are not used; --columns can rename them.");
            }

            Unit[] units = [.. columns.Select(c => Columns[c].Unit).OfType<Unit>().Distinct()];
            if (units.Length > 1)
            {
                throw new HarkenException(
                    $"{Table.Name}: the axes {Names.List(columns.Select(c => Cells.Quote(Columns[c].Text)))} differ in unit. Rename them with --columns.");
            }

            sensors.Add(new AxisColumns(isQuaternion ? SensorKind.Orientation : kind, placement, wanted, columns, units.FirstOrDefault()));
        }

        bool sampled = Table.Options.RateHz is not null || Enumerable.Range(0, Columns.Length).Any(IsClock);
        return sensors.Count == 0 && lacking is not null && sampled
            ? throw new HarkenException($"{lacking}\nAdd that column, or name the columns with --columns.")
            : sensors;
    }
}
