using System.Buffers;
using System.Globalization;
using Harken.Signals;

namespace Harken.IO.Writers;

/// <summary>Writes RFC 4180 text with Unix line ends, in which no cell is a formula to a spreadsheet.</summary>
internal sealed class CsvTableWriter : TableWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly TextWriter _output;
    private readonly char _separator;
    private readonly string[] _timeFormats;
    private readonly ArrayBufferWriter<char> _row = new();

    public CsvTableWriter(TextWriter output, IReadOnlyList<TableColumn> columns, char separator)
        : base(columns)
    {
        (_output, _separator) = (output, separator);
        _timeFormats = [.. columns.Select(TimeFormat)];
        foreach (var column in columns)
            Text(column.Name);
    }

    /// <summary>Whether a spreadsheet would run the text. Such a cell is led by an apostrophe, which the reader takes off again.</summary>
    public static bool LooksLikeFormula(ReadOnlySpan<char> text) => text.TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && !double.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _);

    protected override void WriteText(string value)
    {
        if (LooksLikeFormula(value))
            value = "'" + value;
        Separate();
        _row.Write(value.AsSpan().ContainsAny(NeedQuotes) || value.StartsWith('#') ? $"\"{value.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : value);
    }

    protected override void WriteNumber(double value)
    {
        if (!double.IsFinite(value))
            Separate();
        else if (Columns[Column].Type == CellType.Single)
            Format((float)value, null);
        else
            Format(value, null);
    }

    protected override void WriteTime(long time)
    {
        var clock = Columns[Column].Clock!;
        if (clock.HasDate)
            Format(clock.ToDateTime(time), _timeFormats[Column]);
        else
            Format((decimal)time / Clock.Second, "0.######");
    }

    protected override void EndRow()
    {
        _row.Write("\n");
        _output.Write(_row.WrittenSpan);
        _row.ResetWrittenCount();
    }

    private static string TimeFormat(TableColumn column) => column.Clock is not { HasDate: true } clock ? ""
        : "yyyy-MM-dd'T'HH:mm:ss" + (column.Decimals > 0 ? "." + new string('f', column.Decimals) : "")
            + (clock.Zone is null ? "" : Equals(clock.Zone, TimeZoneInfo.Utc) ? "'Z'" : "zzz");

    private void Format<T>(T value, string? format)
        where T : ISpanFormattable
    {
        Separate();
        value.TryFormat(_row.GetSpan(48), out int length, format, CultureInfo.InvariantCulture);
        _row.Advance(length);
    }

    private void Separate()
    {
        if (Column > 0)
            _row.Write([_separator]);
    }
}
