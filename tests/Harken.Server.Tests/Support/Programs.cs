namespace Harken.Server.Tests;

internal static class Programs
{
    /// <summary>The program that a variable names, or else the first of these on the PATH; skips the test if there is none.</summary>
    public static string Find(string variable, params string[] names)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string? program = Environment.GetEnvironmentVariable(variable) is { Length: > 0 } named
            ? named
            : names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, $"Install {names[0]}, or set {variable} to it.");
        return program;
    }
}
