using Harken.IO.Tables;
using Harken.Signals;
using static System.FormattableString;

namespace Harken.IO.Samples;

/// <summary>
/// Settles each track's unit and sign: from <c>--units</c>, else the header, else the device, else the values. The values are judged
/// over all recordings of a sensor together.
/// </summary>
internal sealed class UnitSolver(UnitChoices choices, ReadingNotes notes)
{
    /// <summary>No body-worn gyroscope measures beyond 2000 deg/s, which is this many rad/s.</summary>
    private const double FastestRadians = 35;

    private static readonly Unit[] Usual = [Unit.G, Unit.MetresPerSecond2, Unit.MilliG];

    public static void Settle(IReadOnlyList<Draft> drafts, ReadOptions options, ReadingNotes notes)
    {
        var choices = new UnitChoices(options.Units);
        Track[] tracks = [.. drafts.SelectMany(draft => draft.Tracks)];
        if (tracks.Length > 0)
            choices.Check([.. tracks.Select(track => track.Sensor).Distinct()]);

        var solver = new UnitSolver(choices, notes);
        foreach (var place in drafts.SelectMany(draft => draft.Tracks.GroupBy(track => track.Sensor.Placement)).GroupBy(device => device.Key))
        {
            // Recordings whose gravity is plainly in another unit than the others' come from another device.
            double usual = Evidence.Pool(place.Select(Gravity)).Steady;
            Unit? OwnUnit(Evidence own) => own.Steady > 0.8 * own.Size && Math.Abs(Math.Log(own.Steady / usual)) > 1.6 ? Fitting(own, 0.15) : null;
            foreach (var alike in place.GroupBy(device => OwnUnit(Gravity(device))))
                solver.SettlePlace([.. alike.SelectMany(device => device)]);
        }

        static Evidence Gravity(IEnumerable<Track> device) => device.FirstOrDefault(track => track.Sensor.Kind == SensorKind.Accelerometer)?.Evidence ?? default;
    }

    private static Unit? Fitting(Evidence evidence, double tolerance) =>
        Usual.FirstOrDefault(unit => Math.Abs(Math.Log(evidence.Steady * unit.Scale / Unit.G.Scale)) < tolerance);

    private void SettlePlace(Track[] tracks)
    {
        Unit? acceleration = null;
        double turning = 0;
        bool hasLinear = tracks.Any(track => track.Sensor.Kind == SensorKind.LinearAcceleration);
        bool hasGravity = tracks.Any(track => track.Sensor.Kind is SensorKind.Accelerometer or SensorKind.Gravity);
        foreach (var pool in tracks.GroupBy(track => (track.Sensor, track.Unit, track.Device.HasAppleSign))
            .OrderBy(pool => pool.Key.Sensor.Kind switch { SensorKind.Gravity => 0, SensorKind.Accelerometer => 1, SensorKind.LinearAcceleration => 2, _ => 3 }))
        {
            var (sensor, stated, isApple) = pool.Key;
            var evidence = Evidence.Pool(pool.Select(track => track.Evidence));
            var unit = choices.For(sensor) ?? stated;
            if (sensor.Kind == SensorKind.Accelerometer && !hasLinear && LacksGravity(evidence, unit))
            {
                if (pool.Any(track => track.IsGuessed))
                {
                    throw new HarkenException(
                        $"{pool.First().Stream.Name} has no header, and its first three values do not show gravity. Name its columns with --columns.");
                }

                notes.Assume($"{sensor.Name} shows no gravity, so it is taken as gravity-free acceleration.");
                sensor = new Sensor(SensorKind.LinearAcceleration, sensor.Placement);
            }
            else if (sensor.Kind == SensorKind.LinearAcceleration && !hasGravity && ShowsGravity(evidence, unit))
            {
                // In robotics "linear" is the opposite of "angular".
                notes.Assume($"{sensor.Name} shows gravity, so it is taken as an accelerometer.");
                sensor = new Sensor(SensorKind.Accelerometer, sensor.Placement);
            }

            if (sensor.Kind is SensorKind.Accelerometer or SensorKind.Gravity)
            {
                WarnIfImplausible(sensor, unit, evidence);
                (acceleration, turning) = (unit ??= FromGravity(sensor, evidence), Math.Max(turning, evidence.Turning));
            }
            else if (sensor.Kind == SensorKind.LinearAcceleration)
            {
                unit ??= acceleration ?? Doubt(sensor, Unit.MetresPerSecond2, "g");
            }
            else if (sensor.Kind == SensorKind.Gyroscope)
            {
                unit ??= FromRotation(sensor, evidence, acceleration, turning);
            }
            else if (sensor.Kind == SensorKind.Magnetometer && unit is null && evidence.Size is > 0 and < 5)
            {
                notes.Assume($"{sensor.Name} names no unit and is too weak for uT. Its values are kept; if they are gauss, give --units {sensor.Name}=gauss.");
            }

            int sign = Unit.QuantityOf(sensor.Kind) != Quantity.Acceleration ? 1 : unit is { Sign: not 0 } ? unit.Sign : isApple ? -1 : 1;
            if (sign < 0)
                notes.Assume("Acceleration has Apple's sign (z = -1 g face up), and is negated.");
            foreach (var track in pool)
                (track.Sensor, track.Scale) = (sensor, (float)(sign * (unit?.Scale ?? 1)));
        }
    }

    private static bool LacksGravity(Evidence evidence, Unit? unit) => evidence.Seconds >= 2 && evidence.Size > 0 && (unit is null
        ? evidence.Steady < 0.3 || evidence.Steady < 0.3 * evidence.Size
        : evidence.Steady * unit.Scale < 0.2 * Unit.G.Scale && !(evidence.Steady > 0.7 * evidence.Size && Fitting(evidence, 0.3) is not null));

    private static bool ShowsGravity(Evidence evidence, Unit? unit) =>
        evidence.Seconds >= 2 && evidence.Steady > 0.7 * evidence.Size && Fitting(evidence, 0.15)?.Scale == (unit ?? Unit.MetresPerSecond2).Scale;

    private void WarnIfImplausible(Sensor sensor, Unit? unit, Evidence evidence)
    {
        if (unit is not null && evidence.Seconds >= 2 && evidence.Steady * unit.Scale / Unit.G.Scale is (> 0 and < 0.2) or > 5)
        {
            notes.Warn(Invariant($"{sensor.Name} is said to be in {unit.Name}, but gravity then reads {evidence.Steady * unit.Scale:G3} m/s^2. ")
                + $"If that is wrong, give --units {sensor.Name}={Fitting(evidence, 0.3)?.Name ?? "UNIT"}.");
        }
    }

    private Unit FromGravity(Sensor sensor, Evidence evidence)
    {
        if (evidence.Steady == 0)
            return Unit.MetresPerSecond2;
        var unit = Fitting(evidence, evidence.IsWhole && evidence.Steady > 100 ? 0.015 : evidence.IsWhole ? 0.2 : 0.5);
        if (unit is null && evidence.IsWhole && evidence.Steady > 12)
        {
            // Converters give a power of two for 1 g, or nearly.
            double power = Math.Pow(2, Math.Round(Math.Log2(evidence.Steady)));
            bool isUsual = Math.Abs(evidence.Steady / power - 1) < 0.1;
            unit = Unit.G.Over(isUsual ? power : Math.Round(evidence.Steady));
            if (!isUsual)
                notes.Warn($"{sensor.Name} is taken as counts in {unit.Name}, which is unusual. If they are unsigned or have an offset, convert them first; else give --units.");
        }

        if (unit is null)
            return Doubt(sensor, Usual.MinBy(usual => Math.Abs(Math.Log(evidence.Steady * usual.Scale / Unit.G.Scale)))!, "g/4096");
        notes.Assume(Invariant($"{sensor.Name} names no unit. Gravity reads {evidence.Steady:0.##}, so it is taken to be in {unit.Name}; --units says otherwise."));
        return unit;
    }

    /// <summary>Degrees, if radians would be faster than a gyroscope measures; radians, if degrees would be slower than gravity is seen to turn.</summary>
    private Unit FromRotation(Sensor sensor, Evidence evidence, Unit? acceleration, double turning)
    {
        if (evidence.IsWhole && evidence.Size > 0 && (evidence.Peak > 3500 || acceleration?.Name.StartsWith("g/", StringComparison.Ordinal) == true))
            return Doubt(sensor, Unit.DegreesPerSecond, "deg/s/16.4");
        var unit = evidence.Peak > FastestRadians ? Unit.DegreesPerSecond
            : turning > 0.05 && evidence.Peak * Unit.DegreesPerSecond.Scale < 0.5 * turning ? Unit.RadiansPerSecond
            : null;
        if (unit is null)
        {
            // Devices that write g mostly write degrees, and those that write m/s² radians.
            return acceleration is null || acceleration.Scale == 1 ? Doubt(sensor, Unit.RadiansPerSecond, "deg/s") : Doubt(sensor, Unit.DegreesPerSecond, "rad/s");
        }

        notes.Assume(Invariant($"{sensor.Name} names no unit. It peaks at {evidence.Peak:0.#}, so it is taken to be in {unit.Name}; --units says otherwise."));
        return unit;
    }

    private Unit Doubt(Sensor sensor, Unit taken, string other)
    {
        notes.Warn(
            $"The unit of {sensor.Name} cannot be told from its values; {taken.Name} is assumed. Settle it with --units {sensor.Name}={taken.Name}, or such as {sensor.Name}={other}.");
        return taken;
    }
}
