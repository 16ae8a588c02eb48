using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using Harken.Numerics;

namespace Harken.Stages;

/// <summary>
/// Reads what a <see cref="StateWriter"/> wrote, from a file that cannot be trusted. Anything missing, not finite, or of another
/// type or size than asked for is an <see cref="InvalidDataException"/>. A stage states every size it relies on, and checks
/// the rest (such as that a tree's links lead downwards) with <see cref="Require"/>.
/// </summary>
internal sealed class StateReader
{
    /// <summary>Stands for a size that the caller does not know beforehand.</summary>
    public const int Any = -1;

    private readonly JsonElement _node;
    private readonly ReadOnlyMemory<byte> _arrays;

    // Shared by all readers of a file, so that many entries pointing at the same bytes cannot multiply its size.
    private readonly StrongBox<long> _budget;

    public StateReader(JsonElement node, ReadOnlyMemory<byte> arrays, StageType[]? supplied = null)
        : this(node, arrays, supplied ?? [], new StrongBox<long>(4L * arrays.Length))
    {
    }

    private StateReader(JsonElement node, ReadOnlyMemory<byte> arrays, StageType[] supplied, StrongBox<long> budget)
    {
        Require(node.ValueKind == JsonValueKind.Object, "an entry is not an object");
        (_node, _arrays, Supplied, _budget) = (node, arrays, supplied, budget);
    }

    /// <summary>The user's own stages that the file may name.</summary>
    public StageType[] Supplied { get; }

    public static void Require([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
            throw new InvalidDataException(fault);
    }

    public static bool AllFinite<T>(ReadOnlySpan<T> values)
        where T : INumberBase<T> => values.IsEmpty || TensorPrimitives.IsFiniteAll(values);

    public bool Has(string name) => _node.TryGetProperty(name, out _);

    public int Int(string name, int min = 0, int max = int.MaxValue)
    {
        Require(Get(name, JsonValueKind.Number).TryGetInt32(out int value) && value >= min && value <= max, $"'{name}' is out of range");
        return value;
    }

    public double Double(string name, double min = double.MinValue, double max = double.MaxValue)
    {
        Require(Get(name, JsonValueKind.Number).TryGetDouble(out double value) && value >= min && value <= max, $"'{name}' is out of range");
        return value;
    }

    public bool Bool(string name) => _node.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.True;

    public string String(string name) => Text(Get(name, JsonValueKind.String), name);

    public string[] Strings(string name) => [.. Get(name, JsonValueKind.Array).EnumerateArray().Select(item => Text(item, name))];

    /// <summary>Integers, each from <paramref name="min"/> to <paramref name="max"/> inclusive.</summary>
    public int[] Ints(string name, int length, int min, int max)
    {
        int[] values = Array<int>(name, "int32", length);
        Require(!values.AsSpan().ContainsAnyExceptInRange(min, max) && (min <= max || values.Length == 0), $"'{name}' is out of range");
        return values;
    }

    public byte[] Bytes(string name, int length) => Array<byte>(name, "uint8", length);

    public float[] Floats(string name, int length) => Array<float>(name, "float32", length);

    public double[] Doubles(string name, int length) => Array<double>(name, "float64", length);

    /// <summary>A matrix of the given shape; a side given as <see cref="Any"/> is at least 1.</summary>
    public Matrix Matrix(string name, int rows, int columns)
    {
        var entry = Child(name);
        rows = rows == Any ? entry.Int("rows", 1) : entry.Int("rows", rows, rows);
        columns = columns == Any ? entry.Int("columns", 1) : entry.Int("columns", columns, columns);
        float[] values = Floats(name, Any);
        Require(values.Length == (long)rows * columns && Math.Max(rows, columns) <= Math.Max(values.Length, 1 << 20), $"'{name}' has the wrong size");
        return new Matrix(values, rows, columns);
    }

    public LinearMap LinearMap(string name, int inputs, int outputs)
    {
        var child = Child(name);
        var weights = child.Matrix("weights", outputs, inputs);
        return new LinearMap(weights, child.Floats("bias", weights.Rows));
    }

    public StateReader Child(string name) => new(Get(name, JsonValueKind.Object), _arrays, Supplied, _budget);

    /// <summary>A list of the given length; with <see cref="Any"/>, of any length including 0.</summary>
    public StateReader[] Children(string name, int count = Any)
    {
        var list = Get(name, JsonValueKind.Array);
        Require(count == Any || list.GetArrayLength() == count, $"'{name}' has the wrong length");
        return [.. list.EnumerateArray().Select(item => new StateReader(item, _arrays, Supplied, _budget))];
    }

    private static string Text(JsonElement value, string name)
    {
        Require(value.ValueKind == JsonValueKind.String, $"'{name}' is not text");
        return value.GetString()!;
    }

    private JsonElement Get(string name, JsonValueKind kind)
    {
        Require(_node.TryGetProperty(name, out var value) && value.ValueKind == kind, $"'{name}' is missing");
        return value;
    }

    private T[] Array<T>(string name, string type, int length)
        where T : unmanaged, INumberBase<T>
    {
        var entry = Child(name);
        int offset = entry.Int("offset"), stored = entry.Int("length");
        long bytes = (long)stored * Unsafe.SizeOf<T>();
        Require(entry.String("type") == type && (length == Any || stored == length), $"'{name}' has the wrong type or size");
        Require(offset + bytes <= _arrays.Length && (_budget.Value -= bytes) >= 0, $"'{name}' reaches beyond the stored arrays");
        T[] values = MemoryMarshal.Cast<byte, T>(_arrays.Span.Slice(offset, (int)bytes)).ToArray();
        Require(AllFinite<T>(values), $"'{name}' is not finite");
        return values;
    }
}
