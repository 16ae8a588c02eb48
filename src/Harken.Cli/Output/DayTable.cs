using Harken.IO.Writers;
using Harken.Recognition;

namespace Harken.Cli.Output;

/// <summary>The table of days: a row for each recording and local day, with wear time, and minutes and bouts for each label.</summary>
internal static class DayTable
{
    /// <param name="path">The file.</param>
    /// <param name="labels">A diary's labels.</param>
    /// <param name="recordings">Each recording's name and days.</param>
    public static void Write(string path, IReadOnlyList<string> labels, IEnumerable<(string Name, IReadOnlyList<DayTotals> Days)> recordings)
    {
        string[] numbers = ["recorded_min", "wear_min", .. labels.Select(label => label + "_min"), .. labels.Select(label => label + "_bouts")];
        TableWriter.Write(path, [TableColumn.Text("recording"), TableColumn.Text("day"), .. numbers.Select(TableColumn.Double)], rows =>
        {
            foreach (var (name, days) in recordings)
            {
                foreach (var day in days)
                {
                    rows.Text(name).Text(day.Name);
                    foreach (double value in (double[])[day.RecordedMinutes, day.WearMinutes, .. day.Minutes, .. day.Bouts])
                        rows.Number(Math.Round(value, 2));
                }
            }
        });
    }
}
