using Harken.Signals;

namespace Harken.IO.Tables;

/// <summary>Units as <c>--units</c> gives them: <c>g,deg/s</c>, or <c>acc=g,watch_gyro=deg/s,time=ms</c>.</summary>
internal sealed class UnitChoices
{
    private readonly List<(string Target, Unit Unit)> _choices = [];

    public UnitChoices(string? text)
    {
        foreach (string item in (text ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            int equals = item.IndexOf('=');
            string target = ColumnWords.Key(item[..Math.Max(0, equals)]);
            var unit = Unit.Parse(item[(equals + 1)..]) ?? throw new UsageException(
                $"--units: {Cells.Quote(item[(equals + 1)..])} is not a known unit. Use g, mg, m/s2, g/8192, deg/s, rad/s, uT, gauss, deg, rad, s, ms, us or ns.");
            var (kind, rest) = ColumnWords.FindSensor(item[..Math.Max(0, equals)]);
            if (kind is { } named)
                (target, unit) = (ColumnWords.Key(new Sensor(named, string.Join('_', rest)).Name), unit.For(named) ?? throw Misfit(item));
            _choices.Add((target, (target == "time") == (unit.Quantity == Quantity.Time) || target.Length == 0 ? unit : throw Misfit(item)));
        }
    }

    public Unit? Time => _choices.FindLast(choice => choice.Unit.Quantity == Quantity.Time).Unit;

    /// <summary>The most specific choice that applies. One for the accelerometer also serves gravity and gravity-free acceleration.</summary>
    public Unit? For(Sensor sensor)
    {
        if (_choices.Count == 0)
            return null;
        string place = ColumnWords.Key(sensor.Placement);
        string[] targets = [place + sensor.KindName, place + "acc", place.Length > 0 ? place : sensor.KindName, sensor.KindName, "acc", ""];
        return targets.Select(target => _choices.FindLast(choice => choice.Target == target && choice.Unit.Quantity == Unit.QuantityOf(sensor.Kind)).Unit)
            .FirstOrDefault(unit => unit is not null);
    }

    /// <summary>Refuses a choice for a sensor that is not there, which would otherwise be ignored.</summary>
    public void Check(IReadOnlyCollection<Sensor> sensors)
    {
        string[] known =
            [.. sensors.SelectMany(s => new[] { s.Name, s.KindName, s.Placement, s.Placement + "acc" }).Select(ColumnWords.Key), "", "time", "acc", "gyro", "mag"];
        foreach (var (target, _) in _choices.Where(choice => !known.Contains(choice.Target)))
            throw new HarkenException($"--units: the data have no sensor or placement '{target}'. They have {Names.List(sensors.Select(s => s.Name))}.");
    }

    private static UsageException Misfit(string item) => new($"--units: in {Cells.Quote(item)}, the unit does not measure what it is given for.");
}
