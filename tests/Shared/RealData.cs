namespace Harken.Testing;

/// <summary>Finds public data, which the repository does not hold, or skips the test.</summary>
internal static class RealData
{
    /// <summary>A data set's folder under <c>HARKEN_DATA</c>, such as <c>dsads</c>.</summary>
    public static string Set(string name) => Find("HARKEN_DATA", name);

    /// <summary>A device's sample under <c>HARKEN_FORMATS</c>, such as <c>phyphox/tab.csv</c>.</summary>
    public static string Sample(string path) => Find("HARKEN_FORMATS", path);

    private static string Find(string variable, string name)
    {
        string? root = Environment.GetEnvironmentVariable(variable);
        Assert.SkipWhen(string.IsNullOrEmpty(root), $"Set {variable} to the folder that holds {name}.");
        string path = Path.Combine(root, name);
        Assert.SkipUnless(Path.Exists(path), $"{variable} does not hold {name}.");
        return path;
    }
}
