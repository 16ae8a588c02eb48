using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>Turns columns of labels into spans: each run of rows with one label, ending a step after its last row.</summary>
internal static class RowLabels
{
    /// <param name="stream">Rows whose last values are the numbers of their labels, one for each level.</param>
    /// <param name="levels">The names of the levels.</param>
    /// <param name="names">The labels, by number.</param>
    public static List<Annotation> Read(RowStream stream, List<string> levels, NameList names)
    {
        var spans = levels.ConvertAll(_ => new List<Annotation>());
        var open = new (float Name, long Start)[levels.Count];
        long last = 0;
        void Close(int level, long next)
        {
            long end = next - last <= 2 * stream.Step ? next : last + stream.Step;
            if (open[level].Name != 0)
                spans[level].Add(new Annotation(open[level].Start, end, names[open[level].Name], levels[level]));
        }

        foreach (var rows in stream.Read())
        {
            for (int row = 0; row < rows.Count; last = rows.Times[row++])
            {
                var labels = rows[row][^open.Length..];
                for (int level = 0; level < open.Length; level++)
                {
                    if (labels[level] == open[level].Name)
                        continue;
                    Close(level, rows.Times[row]);
                    open[level] = (labels[level], rows.Times[row]);
                }
            }
        }

        for (int level = 0; level < open.Length; level++)
            Close(level, last + stream.Step);
        return [.. spans.SelectMany(level => level)];
    }
}
