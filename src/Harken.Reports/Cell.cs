using System.Globalization;

namespace Harken.Reports;

/// <summary>A value as people read it, with the unrounded number behind it. NaN shows as a dash.</summary>
internal readonly record struct Cell(string Text, double? Value = null)
{
    /// <summary>A number that is not known or does not apply.</summary>
    public static Cell Missing { get; } = new("–", double.NaN);

    /// <summary>Whether it stands out, as the best of its column does.</summary>
    public bool Strong { get; init; }

    public static implicit operator Cell(string text) => new(text);

    public static implicit operator Cell(long count) => Number(count, 0);

    public static Cell Number(double value, int decimals = 2, string unit = "") => double.IsFinite(value)
        ? new((Math.Round(value, decimals, MidpointRounding.AwayFromZero) + 0.0).ToString("N" + decimals, CultureInfo.InvariantCulture) + unit, value)
        : Missing;

    /// <summary>A fraction, shown as a percentage.</summary>
    public static Cell Percent(double fraction, int decimals = 1) => Number(100 * fraction, decimals, "%") with { Value = fraction };

    /// <summary>A difference of two fractions, shown in percentage points with its sign.</summary>
    public static Cell Points(double difference, int decimals = 1)
    {
        var cell = Number(100 * difference, decimals);
        return new(Math.Round(100 * difference, decimals) > 0 ? "+" + cell.Text : cell.Text, difference);
    }

    /// <summary>A number to four significant digits.</summary>
    public static Cell General(double value) =>
        Math.Abs(value) >= 1000 || !double.IsFinite(value) ? Number(value, 0) : new(value.ToString("G4", CultureInfo.InvariantCulture), value);

    public static Cell PValue(double p) => p < 0.001 ? new("<0.001", p) : Number(p, 3);

    /// <summary>Seconds, in the unit that suits their size.</summary>
    public static Cell Duration(double seconds) => seconds switch
    {
        0 => Number(0, 0, " s"),
        < 1e-3 => Scaled(seconds * 1e6, " µs"),
        < 1 => Scaled(seconds * 1e3, " ms"),
        < 120 => Scaled(seconds, " s"),
        < 7200 => Number(seconds / 60, 1, " min"),
        _ => Number(seconds / 3600, 1, " h"),
    } with
    { Value = seconds };

    public static Cell Bytes(double bytes) =>
        (bytes < 1e6 ? Scaled(bytes / 1e3, " kB") : bytes < 1e9 ? Scaled(bytes / 1e6, " MB") : Scaled(bytes / 1e9, " GB")) with { Value = bytes };

    /// <summary>A count with its noun: <c>1 subject</c>, <c>9,120 windows</c>.</summary>
    public static string Count(long count, string one, string? many = null) => $"{Number(count, 0)} {(count == 1 ? one : many ?? one + "s")}";

    public override string ToString() => Text;

    private static Cell Scaled(double value, string unit) => Number(value, value < 10 ? 1 : 0, unit);
}
