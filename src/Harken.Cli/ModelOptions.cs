using System.CommandLine;
using Harken.Recognition;

namespace Harken.Cli;

/// <summary>The option that names a trained model.</summary>
internal static class ModelOptions
{
    public static Option<string?> Model { get; } =
        CommonOptions.Text("--model", "MODEL", "A file from 'harken train' (default: the built-in model of everyday activities).");

    public static bool IsModel(string path) => path.EndsWith(".harken", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path);

    public static Recognizer Open(Invocation call) => call.Get(Model) is { } path ? Recognizer.Load(path) : Recognizer.BuiltIn;
}
