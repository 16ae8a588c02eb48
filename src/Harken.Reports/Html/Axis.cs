using System.Globalization;

namespace Harken.Reports.Html;

/// <summary>A range of values with round, named ticks.</summary>
internal sealed record Axis(double Low, double High, IReadOnlyList<(double Value, string Text)> Ticks)
{
    private const int MostSteps = 6;
    private const double Day = 86_400;

    private static readonly double[] RoundSteps = [1, 2, 5, 10];
    private static readonly double[] TimeSteps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 14_400, 21_600, 43_200, Day];

    /// <summary>An axis that holds the values, with a margin of that share of their range at each end.</summary>
    public static Axis Around(IEnumerable<double> values, double margin)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double low = finite.Min(), high = finite.Max();
        double pad = high - low > 1e-9 * Math.Abs(high) ? margin * (high - low) : Math.Max(1, Math.Abs(high) / 10);
        double step = RoundStep(high - low + (2 * pad));
        int decimals = Math.Clamp(-(int)Math.Floor(Math.Log10(step)), 0, 15);
        return Stepped(low - pad, high + pad, step, value => Cell.Number(value, decimals).Text);
    }

    public static Axis OfTime(TimelineChart chart)
    {
        double range = Math.Max(1, chart.End - chart.Start);
        double step = TimeSteps.FirstOrDefault(s => range / s <= MostSteps, Day * Math.Ceiling(range / Day / MostSteps));
        return Stepped(chart.Start, chart.Start + range, step, time =>
            chart.FirstDay is { } first && range > Day && time % Day == 0 ? first.AddDays((int)(time / Day)).ToString("d MMM", CultureInfo.InvariantCulture)
            : TimeText(chart, time, withSeconds: step < 60));
    }

    /// <summary>A time of day, or else minutes and seconds from the start, led by hours on a long timeline.</summary>
    public static string TimeText(TimelineChart chart, double time, bool withSeconds)
    {
        long whole = (long)Math.Abs(Math.Round(time)), hours = whole / 3600, minutes = whole / 60 % 60, seconds = whole % 60;
        string sign = time < 0 ? "-" : "";
        return chart.TimeOfDay ? $"{hours % 24:00}:{minutes:00}" + (withSeconds ? $":{seconds:00}" : "")
            : chart.End >= 3600 ? $"{sign}{hours}:{minutes:00}:{seconds:00}"
            : $"{sign}{whole / 60}:{seconds:00}";
    }

    /// <summary>Where a value lies, from 0 at the low end to 100 at the high.</summary>
    public double Percent(double value) => Math.Clamp(100 * (value - Low) / (High - Low), 0, 100);

    private static double RoundStep(double range)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(range / MostSteps)));
        return power * RoundSteps.FirstOrDefault(step => range / (step * power) <= MostSteps, 10);
    }

    private static Axis Stepped(double low, double high, double step, Func<double, string> name) => new(low, high,
        [.. Enumerable.Range(0, MostSteps + 1).Select(i => (Math.Ceiling(low / step) + i) * step)
            .Where(v => v <= high + (1e-9 * step)).Select(v => (v, name(v)))]);
}
