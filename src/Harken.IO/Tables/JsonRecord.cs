using System.Text.Json;

namespace Harken.IO.Tables;

/// <summary>One JSON object as the named cells of a row.</summary>
internal static class JsonRecord
{
    /// <summary>Its plain members, those of the objects in it, and arrays of three numbers as axes. Under <c>values</c> they keep their own names.</summary>
    public static IEnumerable<(string Name, string Text)> Fields(JsonElement record, string prefix = "") => record.ValueKind != JsonValueKind.Object ? []
        : record.EnumerateObject().SelectMany(member => member.Value.ValueKind switch
        {
            JsonValueKind.Object => Fields(member.Value, Within(prefix, member)),
            JsonValueKind.Array => member.Value.GetArrayLength() == 3 && member.Value[0].ValueKind == JsonValueKind.Number
                ? "xyz".Select((axis, i) => (Within(prefix, member) + axis, Text(member.Value[i])))
                : [],
            _ => [(prefix + member.Name, Text(member.Value))],
        });

    public static JsonElement Member(JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty(name, out var member) ? member : default;

    public static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => "",
    };

    private static string Within(string prefix, JsonProperty member) => member.Name == "values" ? prefix : $"{prefix}{member.Name}_";
}
