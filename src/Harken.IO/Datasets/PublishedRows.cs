using Harken.IO.Tables;

namespace Harken.IO.Datasets;

/// <summary>Strict reading of a published file's rows, in which any fault means that the copy is damaged.</summary>
internal static class PublishedRows
{
    /// <summary>The position of a name in the current row, which is a header.</summary>
    public static int Column(this RowReader header, string name) =>
        Array.FindIndex(header.Texts(), text => text.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int column
            ? column
            : throw header.Fault($"there is no column '{name}'. Give the data set as it was published.");

    /// <summary>NaN for an empty cell.</summary>
    public static double Number(this RowReader row, int column) => column < row.Count && row.TryNumber(column, (byte)'.', out double value)
        ? value
        : throw row.Fault($"field {column + 1} is missing or is not a number. Copy or download the file again.");
}
