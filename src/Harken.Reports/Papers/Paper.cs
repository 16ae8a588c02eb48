using Harken.Signals;

namespace Harken.Reports.Papers;

/// <summary>A paper's experiments, built from recipes and splits. Each class that derives from this is offered by <c>harken reproduce</c>.</summary>
internal abstract class Paper
{
    public static IReadOnlyList<Paper> All { get; } = [.. Discovery.All<Paper>().OrderBy(paper => paper.Name, StringComparer.Ordinal)];

    /// <summary>What the user types, such as <c>ponce-2016</c>.</summary>
    public abstract string Name { get; }

    /// <summary>Authors and year, such as <c>Ponce et al. (2016)</c>.</summary>
    public abstract string Citation { get; }

    /// <summary>The method, in a few words.</summary>
    public abstract string Summary { get; }

    /// <summary>The data to run it on, in a few words.</summary>
    public abstract string SuitedData { get; }

    /// <summary>The paper's windows, used when the user chooses none.</summary>
    public virtual Windowing? Windowing => null;

    /// <summary>The paper's sensors, used when the user chooses none.</summary>
    public virtual IReadOnlyList<string>? Channels => null;

    /// <summary>By its name, of which the year may be left out where that is enough.</summary>
    public static Paper Find(string name) => All.FirstOrDefault(paper => string.Equals(paper.Name, name, StringComparison.OrdinalIgnoreCase))
        ?? (All.Where(paper => paper.Name.StartsWith(name + "-", StringComparison.OrdinalIgnoreCase)).ToArray() is [var only] ? only : null)
        ?? throw new UsageException($"There is no paper '{name}'.{Names.Suggest(name, All.Select(p => p.Name))} "
            + $"The papers are {Names.List(All.Select(p => p.Name))}.");

    /// <summary>Runs the experiments, and adds their results to <paramref name="document"/>.</summary>
    public abstract void Reproduce(PaperRun run, Document document);

    /// <summary>A table of scores, as fractions, beside the paper's; NaN where the paper has none.</summary>
    protected static Table Beside(string title, string rowTitle, IEnumerable<(string Name, double Published, double Ours)> rows) => new(
        title,
        [rowTitle, "Paper", "Harken", "Difference"],
        rows.Select(row => new[] { row.Name, Cell.Percent(row.Published, 2), Cell.Percent(row.Ours, 2), Cell.Points(row.Ours - row.Published, 2) }));
}
