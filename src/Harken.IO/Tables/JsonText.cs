using System.Globalization;
using System.Text.Json;
using Harken.IO.Files;

namespace Harken.IO.Tables;

/// <summary>
/// JSON as CSV tables: Sensor Logger's export and pushed messages (a table per sensor), Edge Impulse's acquisition format, and
/// plain records in an array or one to a line. Records are read one at a time.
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
        OrderedDictionary<string, OrderedDictionary<string, bool>> streams = [];
        foreach (var (stream, record) in Records(file))
        {
            if (Member(record, "payload") is { ValueKind: JsonValueKind.Object } payload && Member(payload, "values").ValueKind == JsonValueKind.Array)
                return [new TableFile(file.FullName, "", () => new CsvStream(file, csv => EdgeImpulseRows(payload, csv))) { Origin = EdgeImpulse }];
            if (!streams.TryGetValue(stream, out var keys))
                streams[stream] = keys = [];
            foreach (var field in Fields(record))
                keys.TryAdd(field.Name, true);
            if (streams.Count > TableLimits.MostSheets || keys.Count > MostKeys)
                throw new HarkenException($"{file} has more than {TableLimits.MostSheets} sensors or {MostKeys} keys, which is the limit. Export it as CSV.");
        }

        return [.. streams.Where(stream => stream.Value.Count > 0).Select(stream => Table(file, stream.Key, stream.Value))];
    });

    private static TableFile Table(StoredFile file, string stream, OrderedDictionary<string, bool> keys) =>
        new(stream.Length > 0 ? $"{file}, {Cells.Quote(stream)}" : file.FullName, stream, () => new CsvStream(file, csv => Rows(file, stream, keys, csv)))
        {
            Origin = stream.Length > 0 ? SensorLogger : "json",
        };

    private static IEnumerable<CsvStream> Rows(StoredFile file, string name, OrderedDictionary<string, bool> keys, CsvStream csv)
    {
        foreach (string key in keys.Keys)
            csv.Add(key);
        yield return csv.EndRow();

        string?[] cells = new string?[keys.Count];
        foreach (var (_, record) in Records(file).Where(record => record.Stream == name))
        {
            Array.Clear(cells);
            foreach (var field in Fields(record))
                cells[keys.IndexOf(field.Name)] = Text(field.Value);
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

    /// <summary>A record's plain members, and those of the objects in it. Under <c>values</c> they keep their own names.</summary>
    private static IEnumerable<(string Name, JsonElement Value)> Fields(JsonElement record, string prefix = "") => record.ValueKind != JsonValueKind.Object ? []
        : record.EnumerateObject().SelectMany(member => member.Value.ValueKind switch
        {
            JsonValueKind.Object => Fields(member.Value, member.Name == "values" ? prefix : $"{prefix}{member.Name}_"),
            JsonValueKind.Array => [],
            _ => [(prefix + member.Name, member.Value)],
        });

    private static JsonElement Member(JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty(name, out var member) ? member : default;

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => "",
    };
}
