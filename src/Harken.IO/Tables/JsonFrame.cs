using System.Globalization;
using System.Text.Json;
using Row = System.Collections.Generic.IEnumerable<(string Name, string Text)>;

namespace Harken.IO.Tables;

/// <summary>
/// The tables in a JSON file that is a single object: records under a name such as <c>samples</c> or <c>gyroscope</c>, an array
/// for each column, or any layout of a pandas data frame.
/// </summary>
internal static class JsonFrame
{
    private const int MostShared = 16;

    /// <summary>Each table with the name that it stands under. A label or subject beside a table belongs to all its rows.</summary>
    public static IEnumerable<(string Name, IEnumerable<Row> Rows)> Tables(JsonElement document) => Find("", document, []);

    private static IEnumerable<(string Name, IEnumerable<Row> Rows)> Find(string name, JsonElement value, (string Name, string Text)[] outer)
    {
        JsonProperty[] members = value.ValueKind == JsonValueKind.Object ? [.. value.EnumerateObject()] : [];
        (string Name, string Text)[] shared =
        [
            .. outer.Concat(members.Where(member => IsPlain(member.Value) && ColumnName.Parse(member.Name).Role is ColumnRole.Label or ColumnRole.Subject)
                .Select(member => (member.Name, JsonRecord.Text(member.Value)))).Reverse().DistinctBy(field => field.Item1).Take(MostShared),
        ];
        if ((Records(value) ?? Split(value) ?? Keyed(members) ?? Arrays(members)) is not { } rows)
            return members.Where(member => member.Name != "schema").SelectMany(member => Find(member.Name, member.Value, shared));

        string sensor = ColumnWords.FindSensor(name).Kind is null ? "" : name + "_";
        return [(name, rows.Select(row => shared.Concat(row.Select(field => field.Name is "x" or "y" or "z" ? (sensor + field.Name, field.Text) : field))))];
    }

    private static bool IsPlain(JsonElement value) => value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);

    private static bool IsArrayOf(JsonElement value, Func<JsonElement, bool> isItem) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 1 && isItem(value[0]);

    /// <summary><c>[{"t":0,"x":1},...]</c></summary>
    private static IEnumerable<Row>? Records(JsonElement value) =>
        IsArrayOf(value, item => item.ValueKind == JsonValueKind.Object) ? value.EnumerateArray().Select(record => JsonRecord.Fields(record)) : null;

    /// <summary><c>{"columns":["t","x"],"index":[0,...],"data":[[0,1],...]}</c></summary>
    private static IEnumerable<Row>? Split(JsonElement value)
    {
        JsonElement columns = JsonRecord.Member(value, "columns"), index = JsonRecord.Member(value, "index"), data = JsonRecord.Member(value, "data");
        if (!IsArrayOf(columns, IsPlain) || !IsArrayOf(data, item => item.ValueKind == JsonValueKind.Array))
            return null;
        var rows = data.EnumerateArray().Select(row => Texts(columns).Zip(Texts(row)));
        return IsArrayOf(index, IsPlain) && index.GetArrayLength() == data.GetArrayLength() ? WithIndex([.. Texts(index)], rows) : rows;
    }

    /// <summary><c>{"x":{"0":1,...},...}</c> by column, or <c>{"0":{"x":1,...},...}</c> by row: the keys that are numbers or times tell which.</summary>
    private static IEnumerable<Row>? Keyed(JsonProperty[] members)
    {
        if (members.Length < 2 || !members.All(member => member.Value.ValueKind == JsonValueKind.Object))
            return null;
        if (members.All(member => IsIndex(member.Name)))
            return WithIndex([.. members.Select(member => member.Name)], members.Select(member => JsonRecord.Fields(member.Value)));

        static IEnumerable<string> Keys(JsonProperty column) => column.Value.EnumerateObject().Select(cell => cell.Name);
        string[] keys = [.. Keys(members[0])];
        return keys.Length > 1 && keys.All(IsIndex) && members.All(column => Keys(column).SequenceEqual(keys))
            ? WithIndex(keys, Across(members, column => column.EnumerateObject().Select(cell => cell.Value)))
            : null;
    }

    /// <summary><c>{"t":[0,...],"x":[1,...]}</c>. Shorter arrays beside them, such as a list of units, are no columns.</summary>
    private static IEnumerable<Row>? Arrays(JsonProperty[] members)
    {
        JsonProperty[] arrays = [.. members.Where(member => IsArrayOf(member.Value, IsPlain))];
        int length = arrays.Select(array => array.Value.GetArrayLength()).DefaultIfEmpty().Max();
        JsonProperty[] columns = [.. arrays.Where(array => array.Value.GetArrayLength() == length)];
        return columns.Length < 3 || length <= 4 ? null : Across(columns, column => column.EnumerateArray());
    }

    private static IEnumerable<Row> Across(JsonProperty[] columns, Func<JsonElement, IEnumerable<JsonElement>> cellsOf)
    {
        var cursors = Array.ConvertAll(columns, column => cellsOf(column.Value).GetEnumerator());
        while (cursors.All(cursor => cursor.MoveNext()))
            yield return [.. columns.Select((column, c) => (column.Name, JsonRecord.Text(cursors[c].Current)))];
    }

    /// <summary>An index of row numbers says nothing. Any other holds the times, unless a column does.</summary>
    private static IEnumerable<Row> WithIndex(string[] index, IEnumerable<Row> rows) =>
        index.All(key => long.TryParse(key, CultureInfo.InvariantCulture, out long number) && number < 900_000_000)
            ? rows
            : rows.Zip(index, (row, key) => row.Prepend(("time", key)));

    private static bool IsIndex(string key) => Cells.KindOf(System.Text.Encoding.UTF8.GetBytes(key)) is CellKind.Number or CellKind.Date;

    private static IEnumerable<string> Texts(JsonElement array) => array.EnumerateArray().Select(JsonRecord.Text);
}
