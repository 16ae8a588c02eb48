using System.Globalization;
using System.Text.Json;
using Harken.IO.Files;
using static Harken.IO.Tables.JsonRecord;
using Row = System.Collections.Generic.IEnumerable<(string Name, string Text)>;

namespace Harken.IO.Tables;

/// <summary>
/// JSON as CSV tables: Sensor Logger's export and pushed messages (a table per sensor), Edge Impulse's acquisition format,
/// plain records in an array or one to a line, and the layouts of <see cref="JsonFrame"/>. Records are read one at a time.
/// </summary>
internal static class JsonText
{
    public const string SensorLogger = "Sensor Logger JSON";
    public const string EdgeImpulse = "Edge Impulse JSON";

    private const int MostKeys = 4096;

    private static ReadOnlySpan<byte> Blank => " \t\r\n\uFEFF"u8;

    public static bool IsStart(ReadOnlySpan<byte> start) =>
        start.TrimStart(Blank) is [(byte)'{' or (byte)'[', .. var rest] && rest.TrimStart(Blank) is [(byte)'{' or (byte)'"', ..];

    public static IReadOnlyList<TableFile> Streams(StoredFile file) => CsvStream.Guarded<IReadOnlyList<TableFile>>(file, () =>
    {
        var first = Records(file).Take(2).ToList();
        if (first is [var (_, head), ..] && Member(head, "payload") is var payload && Member(payload, "values").ValueKind == JsonValueKind.Array)
            return [new TableFile(file.FullName, "", () => new CsvStream(file, csv => EdgeImpulseRows(payload, csv))) { Origin = EdgeImpulse }];
        if (first is [("", var document)] && JsonFrame.Tables(document).Take(TableLimits.MostSheets + 1).ToList() is [_, ..] frames)
        {
            return [.. KeysOf(file, frames.SelectMany((frame, i) => frame.Rows.Select(row => (i, row))))
                .Select(keys => Table(file, frames[keys.Key].Name, "json", keys.Value, frames[keys.Key].Rows))];
        }

        var records = Records(file).Select(record => (record.Stream, Row: Fields(record.Record)));
        TableFile[] tables = [.. KeysOf(file, records).Select(keys => Table(
            file, keys.Key, keys.Key.Length > 0 ? SensorLogger : "json", keys.Value, records.Where(record => record.Stream == keys.Key).Select(record => record.Row)))];
        return tables.Length > 0 || first.Count == 0
            ? tables
            : throw new HarkenException($"{file} holds no rows of named values, such as {{\"t\":0,\"x\":1,\"y\":2,\"z\":3}}. Export it as CSV.");
    });

    /// <summary>The names that the rows of each table use, in order of their first use.</summary>
    private static IEnumerable<KeyValuePair<T, OrderedDictionary<string, bool>>> KeysOf<T>(StoredFile file, IEnumerable<(T Table, Row Row)> rows)
        where T : notnull
    {
        OrderedDictionary<T, OrderedDictionary<string, bool>> tables = [];
        foreach (var (table, row) in rows)
        {
            if (!tables.TryGetValue(table, out var keys))
                tables[table] = keys = [];
            foreach (var field in row)
                keys.TryAdd(field.Name, true);
            if (tables.Count > TableLimits.MostSheets || keys.Count > MostKeys)
                throw new HarkenException($"{file} has more than {TableLimits.MostSheets} sensors or {MostKeys} keys, which is the limit. Export it as CSV.");
        }

        return tables.Where(table => table.Value.Count > 0);
    }

    private static TableFile Table(StoredFile file, string name, string origin, OrderedDictionary<string, bool> keys, IEnumerable<Row> rows) =>
        new(name.Length > 0 ? $"{file}, {Cells.Quote(name)}" : file.FullName, name, () => new CsvStream(file, csv => Write(keys, rows, csv))) { Origin = origin };

    /// <summary>Of two fields with one name, the later counts.</summary>
    private static IEnumerable<CsvStream> Write(OrderedDictionary<string, bool> keys, IEnumerable<Row> rows, CsvStream csv)
    {
        foreach (string key in keys.Keys)
            csv.Add(key);
        yield return csv.EndRow();

        string?[] cells = new string?[keys.Count];
        foreach (var row in rows)
        {
            Array.Clear(cells);
            foreach (var (name, text) in row)
                cells[keys.IndexOf(name)] = text;
            Array.ForEach(cells, csv.Add);
            yield return csv.EndRow();
        }
    }

    private static IEnumerable<CsvStream> EdgeImpulseRows(JsonElement payload, CsvStream csv)
    {
        double interval = double.Parse(Text(Member(payload, "interval_ms")), CultureInfo.InvariantCulture);
        csv.Add("timestamp (ms)");
        foreach (var sensor in payload.GetProperty("sensors").EnumerateArray())
            csv.Add($"{Text(Member(sensor, "name"))} ({Text(Member(sensor, "units"))})");
        yield return csv.EndRow();

        foreach (var (i, sample) in payload.GetProperty("values").EnumerateArray().Index())
        {
            csv.Add(i * interval);
            foreach (var value in sample.ValueKind == JsonValueKind.Array ? sample.EnumerateArray() : (IEnumerable<JsonElement>)[sample])
                csv.Add(Text(value));
            yield return csv.EndRow();
        }
    }

    /// <summary>Each record with the name of its Sensor Logger stream, which is empty for any other record.</summary>
    private static IEnumerable<(string Stream, JsonElement Record)> Records(StoredFile file)
    {
        byte[] start = new byte[256];
        using (var peek = TextEncodings.OpenUtf8(file.Open(), null))
            peek.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        using var stream = TextEncodings.OpenUtf8(file.Open(), null);
        var settings = new JsonSerializerOptions(JsonSerializerOptions.Default) { AllowTrailingCommas = true, ReadCommentHandling = JsonCommentHandling.Skip };
        bool inArray = start.AsSpan().IndexOfAny("[{"u8) is >= 0 and int first && start[first] == '[';
        foreach (var item in JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(stream, topLevelValues: !inArray, settings).ToBlockingEnumerable())
        {
            if (Member(item, "payload") is { ValueKind: JsonValueKind.Array } readings)
            {
                foreach (var reading in readings.EnumerateArray())
                    yield return (Text(Member(reading, "name")), reading);
            }
            else
            {
                string sensor = Text(Member(item, "sensor"));
                yield return (sensor == "Metadata" || Member(item, "seconds_elapsed").ValueKind != JsonValueKind.Undefined ? sensor : "", item);
            }
        }
    }
}
