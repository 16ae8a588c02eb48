namespace Harken.Reports;

/// <summary>A picture of data. A terminal shows only those that can be put as a table.</summary>
internal abstract record Chart(string Title) : Block
{
    /// <summary>How to read it, printed below.</summary>
    public string Caption { get; init; } = "";

    public virtual Table? AsTable() => null;
}

/// <summary>A bar, with a whisker of <paramref name="Spread"/> to either side if that is above 0.</summary>
internal sealed record Bar(string Name, Cell Value, double Spread = 0)
{
    /// <summary>A figure to compare with, such as a paper's, drawn as a mark across the bar.</summary>
    public double? Reference { get; init; }
}

/// <summary>Horizontal bars from zero.</summary>
internal sealed record BarChart(string Title, IReadOnlyList<Bar> Bars) : Chart(Title)
{
    /// <summary>The value of a full bar; by default the largest.</summary>
    public double? Maximum { get; init; }

    public override Table AsTable() => new(Title, ["Name", "Value"], Bars.Select(bar => new[] { bar.Name, bar.Value })) { Caption = Caption };
}

/// <summary>A grid of values, each shaded by its share of its row, as suits a confusion matrix.</summary>
internal sealed record HeatMap(string Title, IReadOnlyList<string> Rows, IReadOnlyList<string> Columns, Func<int, int, Cell> At) : Chart(Title)
{
    public string RowTitle { get; init; } = "";

    public string ColumnTitle { get; init; } = "";

    /// <summary>If given, cells are shaded by their share of this and not of their row.</summary>
    public double? Maximum { get; init; }

    /// <summary>Whether cells whose row and column differ in name are mistakes, and take a warning colour.</summary>
    public bool MarksMistakes { get; init; }

    public override Table AsTable()
    {
        // Where columns repeat the rows, numbers stand for their names to keep the table narrow.
        bool numbered = Columns.Take(Rows.Count).SequenceEqual(Rows);
        return new Table(
            Title,
            [RowTitle, .. Columns.Select((name, c) => numbered && c < Rows.Count ? $"{c + 1}" : name)],
            Rows.Select(Cell[] (name, r) => [numbered ? $"{r + 1} {name}" : name, .. Columns.Select((_, c) => At(r, c))]))
        { Caption = Caption };
    }
}

/// <summary>Named points. In a line, a NaN breaks it.</summary>
internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points);

/// <summary>Series on two axes. Long ones are thinned when drawn, lines in a way that keeps their peaks.</summary>
internal abstract record XYChart(string Title, string XTitle, string YTitle, IReadOnlyList<Series> Series) : Chart(Title)
{
    /// <summary>Heights at which dashed lines are drawn, such as confidence bounds.</summary>
    public IReadOnlyList<double> Guides { get; init; } = [];
}

/// <summary>Lines through points that ascend in x.</summary>
internal sealed record LineChart(string Title, string XTitle, string YTitle, IReadOnlyList<Series> Series) : XYChart(Title, XTitle, YTitle, Series);

internal sealed record ScatterChart(string Title, string XTitle, string YTitle, IReadOnlyList<Series> Series) : XYChart(Title, XTitle, YTitle, Series);

/// <summary>A row of a timeline: labelled spans, in seconds.</summary>
internal sealed record Lane(string Name, IReadOnlyList<(double Start, double End, string Label)> Spans);

/// <summary>Lanes of coloured spans between two times in seconds, over an optional signal.</summary>
internal sealed record TimelineChart(string Title, double Start, double End, IReadOnlyList<Lane> Lanes) : Chart(Title)
{
    public Series? Signal { get; init; }

    /// <summary>Whether times count from a midnight and are shown as times of day.</summary>
    public bool TimeOfDay { get; init; }

    /// <summary>The date of that midnight, by which a timeline of several days names them.</summary>
    public DateOnly? FirstDay { get; init; }

    /// <summary>The labels in the order that they take colours, so that several charts can agree.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];
}
