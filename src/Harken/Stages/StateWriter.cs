using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Harken.Numerics;

namespace Harken.Stages;

/// <summary>Collects what a stage learnt: small values as JSON, and arrays as little-endian bytes that the JSON points into.</summary>
internal sealed class StateWriter(JsonObject node, Stream arrays)
{
    public void Write(string name, int value) => node[name] = value;

    public void Write(string name, double value) => node[name] = double.IsFinite(value) ? value : throw NotFinite(name);

    public void Write(string name, bool value) => node[name] = value;

    public void Write(string name, string value) => node[name] = value;

    public void Write(string name, IEnumerable<string> values) => node[name] = new JsonArray([.. values.Select(v => (JsonNode)v)]);

    public void Write(string name, ReadOnlySpan<int> values) => Append(name, "int32", MemoryMarshal.AsBytes(values), values.Length);

    public void Write(string name, ReadOnlySpan<byte> values) => Append(name, "uint8", values, values.Length);

    public void Write(string name, ReadOnlySpan<float> values) =>
        Append(name, "float32", StateReader.AllFinite(values) ? MemoryMarshal.AsBytes(values) : throw NotFinite(name), values.Length);

    public void Write(string name, ReadOnlySpan<double> values) =>
        Append(name, "float64", StateReader.AllFinite(values) ? MemoryMarshal.AsBytes(values) : throw NotFinite(name), values.Length);

    public void Write(string name, Matrix matrix)
    {
        Write(name, (matrix.Stride == matrix.Columns ? matrix : matrix.Clone()).Span);
        node[name]!["rows"] = matrix.Rows;
        node[name]!["columns"] = matrix.Columns;
    }

    public void Write(string name, LinearMap map)
    {
        var child = Child(name);
        child.Write("weights", map.Weights);
        child.Write("bias", map.Bias);
    }

    public StateWriter Child(string name) => new((JsonObject)(node[name] = new JsonObject()), arrays);

    /// <summary>Writes a list, giving each item a writer of its own.</summary>
    public void Children<T>(string name, IEnumerable<T> items, Action<T, StateWriter> write)
    {
        var list = new JsonArray();
        node[name] = list;
        foreach (var item in items)
        {
            var child = new JsonObject();
            list.Add((JsonNode)child);
            write(item, new StateWriter(child, arrays));
        }
    }

    private static HarkenException NotFinite(string name) =>
        new($"The model cannot be saved, because fitting left '{name}' not finite. Put 'standardize' before the learner.");

    private void Append(string name, string type, ReadOnlySpan<byte> bytes, int length)
    {
        node[name] = new JsonObject { ["type"] = type, ["offset"] = arrays.Position, ["length"] = length };
        arrays.Write(bytes);
    }
}
