using System.CommandLine;
using Harken.Cli.Output;
using Harken.Reports;

namespace Harken.Cli;

/// <summary>The help pages, which lead with examples.</summary>
internal static class Help
{
    public static void Write(Terminal terminal, IEnumerable<Verb> verbs)
    {
        var page = new TextPage(terminal);
        page.Paragraph("Harken recognises human activities from wearable sensors.");
        Lines(page, "Usage", "harken COMMAND [options]", "harken COMMAND --help");
        Lines(page, "Start with", "harken demo", "harken predict walk.zip", "harken train recordings -o gym.harken");
        Entries(page, "Commands", verbs.Select(verb => (verb.Name, verb.Description)));
    }

    public static void Write(Terminal terminal, Verb verb)
    {
        var page = new TextPage(terminal);
        page.Paragraph(verb.Description!);
        Lines(page, "Usage", Usage(verb));
        Lines(page, verb.Examples.Count > 1 ? "Examples" : "Example", [.. verb.Examples]);
        Entries(page, "Arguments", verb.Arguments.Select(argument => (argument.Name, argument.Description)));
        Entries(page, "Choices", verb.Choices);
        Entries(page, "Commands", verb.Subcommands.Select(command => (command.Name, command.Description)));
        Entries(page, "Options", verb.Options.Where(option => !option.Hidden)
            .Select(option => (string.Join(", ", [.. option.Aliases, option.Name]) + ValueName(option), option.Description)));
    }

    private static string Usage(Verb verb) => string.Join(' ', [
        "harken",
        verb.FullName,
        .. verb.Arguments.Select(a => a.Arity.MinimumNumberOfValues == 0 ? $"[{a.Name}]" : a.Arity.MaximumNumberOfValues > 1 ? $"{a.Name}..." : a.Name),
        .. verb.Options.Where(option => option.Required).Select(option => (option.Aliases.FirstOrDefault() ?? option.Name) + ValueName(option)),
        "[options]"]);

    private static string ValueName(Option option) =>
        option.ValueType == typeof(bool) ? "" : " " + (option.HelpName ?? option.Name.TrimStart('-').ToUpperInvariant());

    private static void Lines(TextPage page, string title, params string[] lines)
    {
        page.Title(title);
        foreach (string line in lines)
            page.Line("  " + line);
    }

    private static void Entries(TextPage page, string title, IEnumerable<(string Name, string? Description)> entries)
    {
        Cell[][] rows = [.. entries.Select(entry => new Cell[] { entry.Name, entry.Description ?? "" })];
        if (rows.Length == 0)
            return;
        page.Title(title);
        page.Grid(null, rows, [false, false]);
    }
}
