namespace Harken.IO.Tables;

/// <summary>What a table may hold. Input past a limit is refused as soon as it is met.</summary>
internal static class TableLimits
{
    public const int LongestLine = 4 << 20;

    public const int MostColumns = 65_536;

    /// <summary>Sheets of a workbook, streams of a JSON file, or sensors that share a table's rows.</summary>
    public const int MostSheets = 256;

    /// <summary>Cells that are held in memory as one piece: a feature table, a Parquet row group, or rows that must be sorted.</summary>
    public const int MostCells = 1 << 29;

    public static HarkenException TooManyCells(string name) =>
        new($"{name} needs over {MostCells >> 20} million cells in memory at once, which is the limit. Split it into several files.");
}
