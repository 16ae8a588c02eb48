using Harken.IO.Devices;
using Harken.IO.Tables;

namespace Harken.IO.Samples;

/// <summary>Names the columns of a table with no header, such as a serial dump, where they follow the usual order.</summary>
internal static class HeaderlessColumns
{
    /// <summary>Times, then three, six or nine numbers (accelerometer, gyroscope, magnetometer), and perhaps a label or a tag such as <c>a/g:</c>.</summary>
    public static string[] Guess(Table table)
    {
        string[] names = [.. Enumerable.Range(1, table.Width).Select(c => $"column{c}")];
        if (Enumerable.Range(0, table.Width).Where(c => table.Kinds[c] == CellKind.Text).ToArray() is [var label])
            names[label] = table.Peek(1) is [var row] && row[label].EndsWith(':') ? "-" : "label";
        int[] rest = [.. Enumerable.Range(0, table.Width).Where(c => table.Kinds[c] is CellKind.Number or CellKind.Date)];
        int times = rest.Take(3).TakeWhile(c => table.Kinds[c] == CellKind.Date || Ascends(TimeColumn.FirstNumbers(table, c))).Count();

        // In a few rows, a sensor's axis may ascend by chance.
        while (times > 0 && (rest.Length - times) % 3 != 0)
            times--;
        if (rest.Length - times is not (3 or 6 or 9) || rest[times..].Any(c => table.Kinds[c] == CellKind.Date)
            || (times == 0 && names.Contains("label") && table.Options.RateHz is null))
            return names;

        string[] guessed = [.. Enumerable.Repeat("time", times), .. Device.Axes("acc"), .. Device.Axes("gyro"), .. Device.Axes("mag")];
        foreach (var (column, name) in rest.Zip(guessed))
            names[column] = name;
        return names;
    }

    private static bool Ascends(List<double> values)
    {
        int rises = values.Zip(values.Skip(1)).Count(pair => pair.Second > pair.First), falls = values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First);
        return rises > 0 && 10 * falls < rises;
    }
}
