using System.Text.Json.Nodes;

namespace Harken.Reports;

/// <summary>Documents and numbers as JSON.</summary>
internal static class Json
{
    /// <summary>A number, or null for NaN and the infinities, which JSON lacks.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    public static JsonArray Array(IEnumerable<string> items) => Array(items, item => item);

    /// <summary>A document's text, figures and tables, with numbers unrounded and percentages as fractions.</summary>
    public static JsonObject Of(Document document) => new()
    {
        ["title"] = document.Title,
        ["subtitle"] = document.Subtitle,
        ["blocks"] = new JsonArray([.. document.Blocks.Select(Of).OfType<JsonNode>()]),
    };

    private static JsonObject? Of(Block? block) => block switch
    {
        Heading heading => new() { ["heading"] = heading.Text },
        Paragraph paragraph => new() { ["text"] = paragraph.Text },
        Caution caution => new() { ["caution"] = caution.Text },
        Headlines headlines => new() { ["figures"] = Array(headlines.Figures, figure => Pair(figure.Name, figure.Value)) },
        Facts facts => new() { ["facts"] = Array(facts.Items, item => Pair(item.Name, item.Value)) },
        Table table => new() { ["table"] = table.Title, ["columns"] = Array(table.Columns), ["rows"] = Array(table.Rows, row => Array(row, Value)) },
        Chart chart => Of(chart.AsTable()),
        _ => null,
    };

    private static JsonObject Pair(string name, Cell value) => new() { ["name"] = name, ["value"] = Value(value) };

    private static JsonNode? Value(Cell cell) => cell.Value is { } number ? Number(number) : cell.Text;
}
