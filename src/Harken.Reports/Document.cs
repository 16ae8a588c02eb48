namespace Harken.Reports;

/// <summary>What a command has to say, apart from how it is shown: as a web page, in a terminal or as JSON. All text is plain.</summary>
internal sealed class Document(string title, string subtitle = "")
{
    private readonly List<Block> _blocks = [];

    public string Title => title;

    public string Subtitle => subtitle;

    public IReadOnlyList<Block> Blocks => _blocks;

    public Document Add(params IEnumerable<Block> blocks)
    {
        _blocks.AddRange(blocks);
        return this;
    }

    /// <summary>Adds detail that suits a page but would flood a terminal.</summary>
    public Document AddToPage(params IEnumerable<Block> blocks) => Add(blocks.Select(block => block with { PageOnly = true }));
}

/// <summary>A part of a <see cref="Document"/>.</summary>
internal abstract record Block
{
    /// <summary>Whether the terminal leaves it out.</summary>
    public bool PageOnly { get; init; }
}

/// <summary>Opens a section.</summary>
internal sealed record Heading(string Text) : Block;

internal sealed record Paragraph(string Text) : Block;

/// <summary>A caveat that the reader must not miss, such as that the data are simulated.</summary>
internal sealed record Caution(string Text) : Block;

/// <summary>One large figure, with what it is and a few words that qualify it.</summary>
internal sealed record Headline(string Name, Cell Value, string Detail = "");

internal sealed record Headlines(params IReadOnlyList<Headline> Figures) : Block;

/// <summary>Names and their values, one pair a line, such as a protocol.</summary>
internal sealed record Facts(params IReadOnlyList<(string Name, Cell Value)> Items) : Block;

/// <summary>Rows under named columns. A column that holds numbers is aligned to the right.</summary>
internal sealed record Table(string Title, IReadOnlyList<string> Columns, IEnumerable<Cell[]> Rows) : Block
{
    public IEnumerable<Cell[]> Rows { get; } = [.. Rows.Select(row => row.Length == Columns.Count
        ? row
        : throw new ArgumentException($"A row of '{Title}' has {row.Length} cells under {Columns.Count} columns.", nameof(Rows)))];

    /// <summary>How to read it, printed below.</summary>
    public string Caption { get; init; } = "";

    public bool IsNumeric(int column) => Rows.Any(row => row[column].Value is not null);
}
