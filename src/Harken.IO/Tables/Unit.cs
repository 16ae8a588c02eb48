using System.Globalization;
using Harken.Signals;

namespace Harken.IO.Tables;

internal enum Quantity
{
    Acceleration,
    AngularRate,
    MagneticField,
    Angle,
    Time,
}

/// <summary>A unit of measure.</summary>
/// <param name="Quantity">What it measures.</param>
/// <param name="Scale">Its size in m/s², rad/s, µT, degrees or nanoseconds.</param>
/// <param name="Name">Its spelling in messages.</param>
/// <param name="Sign">-1 if it was written with a minus, which marks Apple's sign; 1 with a plus; else 0.</param>
internal sealed record Unit(Quantity Quantity, double Scale, string Name, int Sign = 0)
{
    public static readonly Unit G = new(Quantity.Acceleration, 9.80665, "g");
    public static readonly Unit MilliG = new(Quantity.Acceleration, 9.80665e-3, "mg");
    public static readonly Unit MetresPerSecond2 = new(Quantity.Acceleration, 1, "m/s^2");
    public static readonly Unit RadiansPerSecond = new(Quantity.AngularRate, 1, "rad/s");
    public static readonly Unit DegreesPerSecond = new(Quantity.AngularRate, Math.PI / 180, "deg/s");
    public static readonly Unit Seconds = new(Quantity.Time, 1e9, "s");
    public static readonly Unit Milliseconds = new(Quantity.Time, 1e6, "ms");
    public static readonly Unit Microseconds = new(Quantity.Time, 1e3, "us");
    public static readonly Unit Nanoseconds = new(Quantity.Time, 1, "ns");

    private static readonly Dictionary<string, Unit> Spellings = new (Unit Unit, string Spellings)[]
    {
        (G, "g gs g's"),
        (MilliG, "mg millig"),
        (MetresPerSecond2, "m/s2 m/s/s m/sec2 ms-2 ms2 mps2 mss m/ss"),
        (new(Quantity.Acceleration, 0.01, "cm/s^2"), "cm/s2"),
        (new(Quantity.Acceleration, 0.001, "mm/s^2"), "mm/s2"),
        (new(Quantity.Acceleration, 0.3048, "ft/s^2"), "ft/s2"),
        (RadiansPerSecond, "rad/s rad/sec rads rads-1 radps radians/s rads/s radians/second"),
        (DegreesPerSecond, "deg/s d/s deg/sec degs degs-1 dps degps degrees/s degree/s degrees/second"),
        (new(Quantity.AngularRate, Math.PI / 180_000, "mdps"), "mdps mdeg/s"),
        (new(Quantity.AngularRate, Math.Tau / 60, "rpm"), "rpm"),
        (new(Quantity.MagneticField, 1, "uT"), "ut microtesla"),
        (new(Quantity.MagneticField, 1e-3, "nT"), "nt"),
        (new(Quantity.MagneticField, 1e3, "mT"), "mt"),
        (new(Quantity.MagneticField, 1e6, "T"), "t tesla"),
        (new(Quantity.MagneticField, 100, "gauss"), "gauss"),
        (new(Quantity.MagneticField, 0.1, "mgauss"), "mgauss milligauss"),
        (new(Quantity.Angle, 1, "deg"), "deg degree degrees"),
        (new(Quantity.Angle, 180 / Math.PI, "rad"), "rad radian radians"),
        (new(Quantity.Time, 3600e9, "h"), "h hours"),
        (new(Quantity.Time, 60e9, "min"), "min minutes"),
        (Seconds, "s sec secs second seconds"),
        (Milliseconds, "ms msec millis millisecond milliseconds"),
        (Microseconds, "us usec micros microsecond microseconds"),
        (Nanoseconds, "ns nsec nanos nanosecond nanoseconds"),
    }.SelectMany(entry => entry.Spellings.Split(' ').Select(spelling => (spelling, entry.Unit))).ToDictionary();

    /// <summary>Reads a unit, with an optional sign and divisor, as in <c>m/(s^2)</c>, <c>-g</c> or <c>g/64</c>; null if it is none.</summary>
    public static Unit? Parse(string text)
    {
        string key = string.Concat(text.ToLowerInvariant().Where(c => !" ^()[]*·âî".Contains(c)).Select(c => c switch
        {
            'µ' or 'μ' => "u",
            '°' or 'º' => "deg",
            '²' => "2",
            '⁻' or '\u2212' => "-",
            '¹' => "1",
            _ => c.ToString(),
        }));
        int sign = key.StartsWith('-') ? -1 : key.StartsWith('+') ? 1 : 0, slash = key.LastIndexOf('/');
        if (slash > 1 - (sign == 0 ? 1 : 0)
            && double.TryParse(key.AsSpan(slash + 1), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double divisor)
            && divisor is > 1e-9 and < 1e12)
        {
            return Spellings.GetValueOrDefault(key[Math.Abs(sign)..slash]) is { } whole ? whole.Over(divisor) with { Sign = sign } : null;
        }

        return Spellings.GetValueOrDefault(key[Math.Abs(sign)..]) is { } unit ? unit with { Sign = sign } : null;
    }

    /// <summary>The unit in which a number of this size is a Unix time; seconds for any smaller one.</summary>
    public static Unit OfTime(double size) => size switch { > 9e17 => Nanoseconds, > 9e14 => Microseconds, > 9e11 => Milliseconds, _ => Seconds };

    public static Quantity? QuantityOf(SensorKind kind) => kind switch
    {
        SensorKind.Accelerometer or SensorKind.LinearAcceleration or SensorKind.Gravity => Quantity.Acceleration,
        SensorKind.Gyroscope => Quantity.AngularRate,
        SensorKind.Magnetometer => Quantity.MagneticField,
        SensorKind.JointAngle => Quantity.Angle,
        _ => null,
    };

    public Unit Over(double divisor) => this with { Scale = Scale / divisor, Name = FormattableString.Invariant($"{Name}/{divisor:G6}") };

    /// <summary>What it means above a sensor's column, where G is gauss for a magnetometer and a gyroscope's degrees are per second.</summary>
    public Unit? For(SensorKind kind) => (kind, Name) switch
    {
        (SensorKind.Magnetometer, "g") => Spellings["gauss"],
        (SensorKind.Magnetometer, "mg") => Spellings["mgauss"],
        (SensorKind.Gyroscope, "deg") => DegreesPerSecond,
        (SensorKind.Gyroscope, "rad") => RadiansPerSecond,
        _ => QuantityOf(kind) == Quantity ? this : null,
    };
}
