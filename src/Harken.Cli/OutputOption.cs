using System.CommandLine;
using System.CommandLine.Parsing;

namespace Harken.Cli;

/// <summary>An option that names a file to write.</summary>
internal sealed class OutputOption : Option<string?>
{
    public OutputOption(string name, string description, params string[] aliases)
        : base(name, aliases) => (Description, HelpName) = (description, "FILE");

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
            if (!Path.Exists(path))
                TryWriting(path);
        }
    }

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
