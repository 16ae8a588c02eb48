using System.Numerics.Tensors;
using Harken.Data;
using Harken.Features;
using Harken.Numerics;

namespace Harken.Reports.Sections;

/// <summary>ACF and PACF plots, which show that the same axis follows another process in each activity and in each person.</summary>
internal static class CorrelogramSections
{
    private const int MostLines = 6, MostPartialLags = 12;

    /// <summary>For the first three channels by activity, and for the first of them by person within the commonest activity.</summary>
    public static IEnumerable<Block> All(WindowSet windows)
    {
        var targets = windows.Targets;
        int[] rows = targets.RowsWhere(_ => true);
        int commonest = Array.IndexOf(targets.ClassCounts, targets.ClassCounts.Max());
        yield return new Heading("Autocorrelation");
        yield return new Paragraph(
            $"Each line is a mean over windows, for up to {MostLines} activities or people. The dashes bound 95% of what one window of white noise would give. "
            + "An autoregressive process cuts off in the PACF, a moving average in the ACF, and a mixed one in neither.");
        for (int channel = 0; channel < Math.Min(3, windows.Layout.Channels.Count); channel++)
        {
            foreach (var chart in Pair(windows, channel, "by activity", rows.GroupBy(r => targets.Classes[targets.Labels[r]])))
                yield return chart;
        }

        var people = rows.Where(r => targets.Labels[r] == commonest).GroupBy(r => $"person {targets.SubjectNames[targets.Subjects[r]]}");
        foreach (var chart in Pair(windows, 0, $"in {targets.Classes[commonest]}, by person", people))
            yield return chart;
    }

    private static LineChart[] Pair(WindowSet windows, int channel, string what, IEnumerable<IGrouping<string, int>> groups)
    {
        int length = Statistics.UpperMedian(windows.Windows.Select(window => window.Length)), lags = Math.Clamp(length / 2, 1, 60);
        var lines = groups.OrderBy(group => group.Key, Names.NaturalOrder).Take(MostLines)
            .Select(group => (group.Key, Mean: Mean(windows, group, channel, lags))).ToArray();
        double band = Correlogram.Band(0.05) / Math.Sqrt(length);
        LineChart Chart(string name, Func<(double[] Acf, double[] Pacf), double[]> pick) => new(
            $"{name} of {windows.Layout.Channels[channel]} {what}", "Lag (samples)", name,
            [.. lines.Select(line => new Series(line.Key, [.. pick(line.Mean).Select((value, i) => (i + 1.0, value))]))])
        { Guides = [-band, band] };
        return [Chart("ACF", mean => mean.Acf), Chart("PACF", mean => mean.Pacf)];
    }

    private static (double[] Acf, double[] Pacf) Mean(WindowSet windows, IEnumerable<int> rows, int channel, int lags)
    {
        double[] acf = new double[lags], pacf = new double[Math.Min(lags, MostPartialLags)], acfSum = [.. acf], pacfSum = [.. pacf];
        int count = 0;
        foreach (int row in rows)
        {
            double[] series = new double[windows.Windows[row].Length];
            Correlogram.Standardize(windows.Windows[row][channel], series);
            Correlogram.Acf(series, acf);
            Correlogram.Pacf(acf, pacf);
            TensorPrimitives.Add<double>(acfSum, acf, acfSum);
            TensorPrimitives.Add<double>(pacfSum, pacf, pacfSum);
            count++;
        }

        return ([.. acfSum.Select(sum => sum / count)], [.. pacfSum.Select(sum => sum / count)]);
    }
}
