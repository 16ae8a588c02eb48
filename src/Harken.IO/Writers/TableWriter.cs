using System.IO.Compression;
using Harken.Signals;

namespace Harken.IO.Writers;

internal enum CellType
{
    Text,
    Single,
    Double,
    Time,
}

/// <summary>A column to write. A time is ISO 8601 (a timestamp in Parquet), or seconds where its clock has no date.</summary>
internal sealed record TableColumn(string Name, CellType Type, Clock? Clock = null, int Decimals = 0)
{
    public static TableColumn Text(string name) => new(name, CellType.Text);

    public static TableColumn Single(string name) => new(name, CellType.Single);

    public static TableColumn Double(string name) => new(name, CellType.Double);

    /// <summary>Times rounded to <paramref name="decimals"/> places of a second, at most 6.</summary>
    public static TableColumn Time(string name, Clock clock, int decimals = 3) => new(name, CellType.Time, clock, decimals);
}

/// <summary>Writes a table row by row, in bounded memory. Give the cells from left to right; a row ends with its last column.</summary>
internal abstract class TableWriter(IReadOnlyList<TableColumn> columns)
{
    protected IReadOnlyList<TableColumn> Columns { get; } = columns;

    /// <summary>The column of the next cell.</summary>
    protected int Column { get; private set; }

    /// <summary>Writes Parquet if the name ends in .parquet, else CSV (tabs for .tsv, compressed for .gz). A failure leaves no file.</summary>
    public static void Write(string path, IReadOnlyList<TableColumn> columns, Action<TableWriter> rows)
    {
        bool Named(params string[] endings) => endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        if (Named(".xlsx", ".xls", ".json", ".zip", ".arff", ".mat"))
            throw new UsageException($"{path}: tables are written as .csv, .tsv, .csv.gz or .parquet. Choose one of those endings.");

        AtomicFile.Write(path, stream =>
        {
            if (Named(".parquet", ".pq"))
            {
                ParquetTableWriter.Write(stream, columns, rows);
                return;
            }

            using var packed = Named(".gz") ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true) : null;
            using var text = new StreamWriter(packed ?? stream, bufferSize: 1 << 16, leaveOpen: true);
            rows(new CsvTableWriter(text, columns, Named(".tsv", ".tsv.gz") ? '\t' : ','));
        });
    }

    /// <summary>Writes CSV to an open writer, such as standard output.</summary>
    public static void Write(TextWriter output, IReadOnlyList<TableColumn> columns, Action<TableWriter> rows) => rows(new CsvTableWriter(output, columns, ','));

    public TableWriter Text(string value)
    {
        WriteText(value);
        return Advance();
    }

    /// <summary>NaN leaves the cell empty.</summary>
    public TableWriter Number(double value)
    {
        WriteNumber(value);
        return Advance();
    }

    public TableWriter Numbers(ReadOnlySpan<float> values)
    {
        foreach (float value in values)
            Number(value);
        return this;
    }

    /// <summary>Nanoseconds on the column's clock.</summary>
    public TableWriter Time(long time)
    {
        long unit = (long)Math.Pow(10, 9 - Columns[Column].Decimals), shifted = time + (unit / 2);
        WriteTime(shifted - (((shifted % unit) + unit) % unit));
        return Advance();
    }

    protected abstract void WriteText(string value);

    protected abstract void WriteNumber(double value);

    protected abstract void WriteTime(long time);

    protected abstract void EndRow();

    private TableWriter Advance()
    {
        if (++Column == Columns.Count)
        {
            EndRow();
            Column = 0;
        }

        return this;
    }
}
