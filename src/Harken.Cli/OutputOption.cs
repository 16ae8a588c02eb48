using System.CommandLine;
using System.CommandLine.Parsing;

namespace Harken.Cli;

/// <summary>An option that names a file to write.</summary>
internal sealed class OutputOption : Option<string?>
{
    public OutputOption(string name, string description, params string[] aliases)
        : base(name, aliases) => (Description, HelpName) = (description, "FILE");

    /// <summary>The ending that suits what is written; null if the writer goes by the ending.</summary>
    public string? Ending { get; init; }

    /// <summary>Refuses, before any long work, an output that cannot be written or that is also an input or another output.</summary>
    public static void Check(ParseResult parsed)
    {
        var given = parsed.CommandResult.Children.ToLookup(result => result is OptionResult { Option: OutputOption });
        var taken = given[false].SelectMany(result => result.Tokens).Select(token => token.Value).Where(File.Exists).Select(Path.GetFullPath).ToHashSet();
        foreach (var result in given[true].Cast<OptionResult>())
        {
            string path = result.GetValueOrDefault<string>();
            if (path is "" or "-" || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
                throw new UsageException(
                    $"{result.Option.Name} needs the name of a file to write, and '{path}' is {(path is "" or "-" ? "not one" : "a folder")}.");
            if (!taken.Add(Path.GetFullPath(path)))
                throw new UsageException($"{result.Option.Name} would overwrite {path}, which this command also uses. Give another name.");
            if (result.Option is OutputOption { Ending: { } usual } && Misleads(Path.GetExtension(path).ToLowerInvariant(), usual))
                throw new UsageException($"{result.Option.Name}: {path} would not hold what its name says. Give a name that ends in {usual}.");
            if (!Path.Exists(path))
                TryWriting(path);
        }
    }

    /// <summary>Only the endings of other well-known formats are refused; <c>model.v2</c> is the user's own affair.</summary>
    private static bool Misleads(string ending, string usual) =>
        ending is ".csv" or ".tsv" or ".txt" or ".json" or ".parquet" or ".xlsx" or ".pdf" or ".png" or ".svg" or ".docx" or ".md" or ".html" or ".onnx" or ".pkl" or ".harken"
        && ending != usual;

    private static void TryWriting(string path)
    {
        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        while (folder is not null && !Path.Exists(folder))
            folder = Path.GetDirectoryName(folder);
        if (!Directory.Exists(folder))
            throw new HarkenException($"{path} cannot be written, because {folder ?? "its drive"} is not a folder.");
        try
        {
            File.Create(Path.Combine(folder, $".harken-{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HarkenException($"{path} cannot be written, because {folder} is read-only or full. Choose another folder.", error);
        }
    }
}
