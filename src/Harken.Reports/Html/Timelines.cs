namespace Harken.Reports.Html;

/// <summary>Lanes of coloured spans, over the signal that they describe.</summary>
internal static class Timelines
{
    private const int MostSpans = 1500;

    public static void Draw(Markup html, TimelineChart chart)
    {
        var time = Axis.OfTime(chart);
        var present = chart.Lanes.SelectMany(lane => lane.Spans).Select(span => span.Label).ToHashSet();
        string[] labels = [.. chart.Labels.Union(chart.Lanes.SelectMany(lane => lane.Spans.Select(span => span.Label).Distinct().Order(Names.NaturalOrder)))];
        var palette = new Palette(labels);

        html.Write($"<div class=\"timeline\">");
        foreach (var lane in chart.Lanes)
        {
            html.Write($"\n<span>{lane.Name}</span>");
            html.Write($"<svg class=\"lane\" role=\"img\" aria-label=\"{lane.Name}: {Names.List(lane.Spans.Select(span => span.Label))}\">");
            foreach (var (start, end, label) in lane.Spans.Count > MostSpans ? Coarsen(lane, time) : lane.Spans)
            {
                html.Write($"<rect x=\"{time.Percent(start)}%\" width=\"{Math.Max(0.02, time.Percent(end) - time.Percent(start))}%\"");
                html.Write($" height=\"100%\" fill=\"{palette[label]}\">");
                html.Write($"<title>{label}, {Axis.TimeText(chart, start, withSeconds: true)} to {Axis.TimeText(chart, end, withSeconds: true)}</title></rect>");
            }

            html.Write($"</svg>");
        }

        if (chart.Signal is { } signal)
        {
            var height = Axis.Around(signal.Points.Select(point => point.Y), 0.06);
            html.Write($"\n<span class=\"signal-name\">{signal.Name}</span><svg class=\"signal\" role=\"img\" aria-label=\"{signal.Name} over time\">");
            Plots.DrawTicks(html, time, height);
            Plots.DrawPath(html, signal.Name, Plots.Envelope(signal, time), time, height, "currentColor");
        }
        else
        {
            html.Write($"\n<span></span><svg class=\"ruler\" aria-hidden=\"true\">");
            Plots.DrawTicks(html, time, null);
        }

        html.Write($"</svg></div>");
        palette.WriteLegend(html, labels.Where(present.Contains));
    }

    /// <summary>Where spans are too many to see, each narrow column takes the label that fills most of it.</summary>
    private static List<(double Start, double End, string Label)> Coarsen(Lane lane, Axis time)
    {
        double width = (time.High - time.Low) / MostSpans;
        var columns = new SortedDictionary<int, Dictionary<string, double>>();
        foreach (var (start, end, label) in lane.Spans)
        {
            for (int c = Math.Max(0, (int)((start - time.Low) / width)); c < MostSpans && time.Low + (c * width) < end; c++)
            {
                var shares = columns.TryGetValue(c, out var known) ? known : columns[c] = [];
                shares[label] = shares.GetValueOrDefault(label) + Math.Min(end, time.Low + ((c + 1) * width)) - Math.Max(start, time.Low + (c * width));
            }
        }

        List<(double Start, double End, string Label)> spans = [];
        foreach (var (c, shares) in columns)
        {
            (double start, double end, string label) = (time.Low + (c * width), time.Low + ((c + 1) * width), shares.MaxBy(share => share.Value).Key);
            if (spans.Count > 0 && spans[^1].End == start && spans[^1].Label == label)
                spans[^1] = spans[^1] with { End = end };
            else
                spans.Add((start, end, label));
        }

        return spans;
    }
}
