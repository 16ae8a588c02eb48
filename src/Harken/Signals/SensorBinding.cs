namespace Harken.Signals;

/// <summary>Finds, by placement, kind and axis name, the sensors that a layout needs among those a recording has.</summary>
internal static class SensorBinding
{
    /// <summary>The offered sensor that stands for <paramref name="wanted"/>, or null.</summary>
    /// <remarks>A single device needs no placement: if either side leaves it unnamed and both have just one, they match.</remarks>
    public static Sensor? Find(Sensor wanted, IReadOnlyList<Sensor> allWanted, IReadOnlyList<Sensor> offered)
    {
        Sensor[] alike = [.. offered.Where(s => s.Kind == wanted.Kind && wanted.Axes.All(axis => IndexOfAxis(s, axis) >= 0))];
        return alike.FirstOrDefault(s => SameName(s.Placement, wanted.Placement))
            ?? (alike is [var only] && allWanted.Count(s => s.Kind == wanted.Kind) == 1 && (only.Placement.Length == 0 || wanted.Placement.Length == 0)
                ? only
                : null);
    }

    /// <summary>One offered sensor for each wanted one, or an error that names those missing.</summary>
    public static Sensor[] Bind(IReadOnlyList<Sensor> wanted, IReadOnlyList<Sensor> offered, string recording)
    {
        Sensor?[] found = [.. wanted.Select(sensor => Find(sensor, wanted, offered))];
        string[] missing = [.. wanted.Where((_, i) => found[i] is null).Select(Describe)];
        if (missing.Length > 0)
        {
            throw new HarkenException(
                $"{recording} lacks {Names.List(missing)}, which the model needs; it has {Names.List(offered.Select(Describe))}.\n"
                + "Record that sensor too, or train a model without it (--channels).");
        }

        return found!;
    }

    /// <summary>
    /// Keeps the sensors named by kind (<c>acc</c>), placement (<c>torso</c>) or both (<c>torso_acc</c>).
    /// Kinds and placements given together must both match.
    /// </summary>
    public static Sensor[] Select(IReadOnlyList<Sensor> sensors, IReadOnlyList<string> names)
    {
        string[] known = [.. sensors.Select(s => s.KindName).Concat(sensors.Select(s => s.Placement)).Where(n => n.Length > 0).Distinct()];
        bool Named(string name) => names.Any(n => SameName(n, name));
        foreach (string name in names.Where(n => !known.Concat(sensors.Select(s => s.Name)).Any(k => SameName(k, n))))
            throw new HarkenException($"--channels: the data have no sensor or placement '{name}'. They have {Names.List(known, 20)}.");

        bool byKind = sensors.Any(s => Named(s.KindName)), byPlace = sensors.Any(s => Named(s.Placement));
        Sensor[] kept = [.. sensors.Where(s => (s.Placement.Length > 0 && Named(s.Name))
            || ((byKind || byPlace) && (!byKind || Named(s.KindName)) && (!byPlace || Named(s.Placement))))];
        return kept.Length > 0
            ? kept
            : throw new HarkenException($"--channels {string.Join(',', names)} leaves no sensor. The data have {Names.List(sensors.Select(s => s.Name))}.");
    }

    public static int IndexOfAxis(Sensor sensor, string axis)
    {
        for (int i = 0; i < sensor.Axes.Count; i++)
        {
            if (string.Equals(sensor.Axes[i], axis, StringComparison.OrdinalIgnoreCase))
                return i;
        }

        return -1;
    }

    private static string Describe(Sensor sensor) =>
        sensor.IsVector || sensor.Kind == SensorKind.Orientation ? sensor.Name : $"{sensor.Name} ({Names.List(sensor.Axes, 4)})";

    private static bool SameName(string a, string b) => a == b || Key(a) == Key(b);

    private static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
