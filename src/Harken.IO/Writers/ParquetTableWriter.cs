using Harken.Signals;
using Parquet;
using Parquet.Schema;

namespace Harken.IO.Writers;

/// <summary>Gathers rows into Parquet row groups of a few million cells.</summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int CellsInGroup = 1 << 22;

    private readonly ParquetWriter _writer;
    private readonly DataField[] _fields;
    private readonly Array[] _cells;
    private readonly int _capacity;
    private int _rows;

    private ParquetTableWriter(Stream stream, IReadOnlyList<TableColumn> columns)
        : base(columns)
    {
        _capacity = Math.Clamp(CellsInGroup / columns.Count, 256, 1 << 17);
        _fields = [.. columns.Select(Field)];
        _cells = [.. columns.Select(column => column.Type switch
        {
            CellType.Text => new string[_capacity],
            CellType.Single => new float?[_capacity],
            CellType.Time when column.Clock!.HasDate => new DateTime[_capacity],
            _ => (Array)new double?[_capacity],
        })];
        _writer = ParquetWriter.CreateAsync(new ParquetSchema(_fields), stream).GetAwaiter().GetResult();
    }

    public static void Write(Stream stream, IReadOnlyList<TableColumn> columns, Action<TableWriter> rows)
    {
        var table = new ParquetTableWriter(stream, columns);
        rows(table);
        table.WriteGroup();
        table._writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    protected override void WriteText(string value) => ((string[])_cells[Column])[_rows] = value;

    protected override void WriteNumber(double value)
    {
        if (_cells[Column] is float?[] singles)
            singles[_rows] = double.IsFinite(value) ? (float)value : null;
        else
            ((double?[])_cells[Column])[_rows] = double.IsFinite(value) ? value : null;
    }

    protected override void WriteTime(long time)
    {
        if (_cells[Column] is DateTime[] dates)
            dates[_rows] = DateTime.UnixEpoch.AddTicks(time / 100);
        else
            WriteNumber(Clock.Seconds(time));
    }

    protected override void EndRow()
    {
        if (++_rows == _capacity)
            WriteGroup();
    }

    private static DataField Field(TableColumn column) => column.Type switch
    {
        CellType.Text => new DataField<string>(column.Name),
        CellType.Single => new DataField<float?>(column.Name),
        CellType.Time when column.Clock!.HasDate =>
            new DateTimeDataField(column.Name, DateTimeFormat.Timestamp, isAdjustedToUTC: column.Clock.Zone is not null, DateTimeTimeUnit.Micros),
        _ => new DataField<double?>(column.Name),
    };

    private void WriteGroup()
    {
        if (_rows == 0)
            return;
        using var group = _writer.CreateRowGroup();
        for (int c = 0; c < _cells.Length; c++)
        {
            var writing = _cells[c] switch
            {
                string[] texts => group.WriteAsync(_fields[c], texts[.._rows]),
                float?[] singles => group.WriteAsync<float>(_fields[c], singles.AsMemory(0, _rows)),
                DateTime[] dates => group.WriteAsync<DateTime>(_fields[c], dates.AsMemory(0, _rows)),
                var doubles => group.WriteAsync<double>(_fields[c], ((double?[])doubles).AsMemory(0, _rows)),
            };
            writing.GetAwaiter().GetResult();
        }

        _rows = 0;
    }
}
