using System.Text.Json;
using Harken.Numerics;

namespace Harken.Testing;

/// <summary>Reads the answers that the scripts in tests/reference wrote.</summary>
internal static partial class Repository
{
    /// <summary>The contents of tests/reference/NAME.json.</summary>
    public static JsonElement Reference(string name) => JsonElement.Parse(File.ReadAllBytes(Path.Combine(Root, "tests", "reference", name + ".json")));

    public static float[] Floats(this JsonElement parent, string name) => Floats(parent.GetProperty(name));

    public static int[] Ints(this JsonElement parent, string name) => [.. parent.GetProperty(name).EnumerateArray().Select(v => v.GetInt32())];

    public static Matrix Matrix(this JsonElement parent, string name) => Numerics.Matrix.FromRows([.. parent.GetProperty(name).EnumerateArray().Select(Floats)]);

    private static float[] Floats(JsonElement array) => [.. array.EnumerateArray().Select(v => v.GetSingle())];
}
