using System.CommandLine.Parsing;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Harken.Simulation;

namespace Harken.Cli.Tests;

public sealed partial class ManualTests
{
    [Fact]
    public void Every_command_in_the_manual_uses_options_that_exist()
    {
        string[][] lines = [.. Repository.Pages().SelectMany(Commands)];
        var options = Verbs().ToLookup(verb => verb.FullName.Split(' ')[0], verb => verb.Options.SelectMany(option => option.Aliases.Append(option.Name)));

        Assert.NotEmpty(lines);
        Assert.All(lines, words =>
        {
            Assert.True(options.Contains(words[0]), $"There is no command {words[0]}.");
            Assert.Empty(words.Where(word => word is ['-', '-' or 'o', ..] and not "--help").Except(options[words[0]].SelectMany(names => names)));
        });
    }

    /// <summary>Scripts depend on these, so the list only ever grows.</summary>
    [Fact]
    public void The_commands_and_options_are_those_that_were_released()
    {
        string path = Path.Combine(Repository.Root, "tests", "compatibility", "commands.txt");
        string[] present = [.. Verbs()
            .SelectMany(verb => verb.Options.SelectMany(option => option.Aliases.Append(option.Name)).Select(name => $"{verb.FullName} {name}").Prepend(verb.FullName))];
        if (Environment.GetEnvironmentVariable("HARKEN_ADD_FIXTURES") == "1")
            File.WriteAllText(
                path, string.Concat((File.Exists(path) ? File.ReadAllLines(path) : []).Union(present).Order(StringComparer.Ordinal).Select(line => line + "\n")));

        Assert.Empty(File.ReadAllLines(path).Except(present));
        Assert.True(!present.Except(File.ReadAllLines(path)).Any(), "A command or option is new. Run this test with HARKEN_ADD_FIXTURES=1.");
    }

    /// <summary>All but <c>serve</c> and <c>replay</c>, which the server's tests and .ci/packages run.</summary>
    [Fact]
    public void The_tutorial_can_be_followed_from_top_to_bottom()
    {
        using var folder = new TempFolder();
        var phone = new Simulator { RateHz = 20 };
        void Export(string name, int person, params (string, double)[] plan)
        {
            using var zip = ZipFile.Open(folder[name], ZipArchiveMode.Create);
            zip.CreateEntryFromFile(Study.Write(folder["export.csv"], phone.Perform(person, plan), skipSeconds: 5), "samples.csv");
        }

        foreach (string activity in (string[])["squats", "standing", "sitting"])
        {
            for (int person = 1; person <= 3; person++)
                Export($"recordings/p{person}/{activity}/first.zip", person, (activity, 20));
            Export($"me/{activity}/first.zip", 9, (activity, 30));
        }

        Export("walk.zip", 1, ("walking", 20));
        Export("session.zip", 9, ("sitting", 30), ("running", 40), ("squats", 30));
        foreach (string[] words in Commands("docs/tutorial.md").Where(words => words[0] is not ("serve" or "replay")))
        {
            if (words is ["adapt", "new", ..])
                File.WriteAllText(folder["new/recordings.csv"], File.ReadAllText(folder["new/recordings.csv"]).Replace("unknown", "running", StringComparison.Ordinal));
            CommandLine.Succeeds([words[0], .. words.Skip(1).Select((word, before) => word[0] == '-' || words[before] == "--recipe" ? word : folder[word])]);
        }

        Assert.Contains(",squats,", File.ReadAllText(folder["timeline.csv"]));
        Assert.Contains(",running,", CommandLine.Succeeds("predict", folder["session.zip"], "--model", folder["mine.harken"]).Out);
    }

    private static IEnumerable<Verb> Verbs() => App.Verbs().SelectMany(verb => verb.Subcommands.Cast<Verb>().Prepend(verb));

    /// <summary>The words after <c>harken</c> on each line that starts with it.</summary>
    private static IEnumerable<string[]> Commands(string page) =>
        Line().Matches(File.ReadAllText(Path.Combine(Repository.Root, page))).Select(line => CommandLineParser.SplitCommandLine(line.Groups[1].Value).ToArray());

    [GeneratedRegex(@"^ *(?:\$ )?harken ([a-z][^#\n]*?)(?: +[#|>&].*)?$", RegexOptions.Multiline)]
    private static partial Regex Line();
}
