using System.Text;
using System.Text.RegularExpressions;
using Harken.Recognition;

namespace Harken.Tests;

public partial class ManualTests
{
    /// <summary>The folders of the library, in the order that data flows through them.</summary>
    private static readonly string[] Layers =
        ["Numerics", "Signals", "Data", "Stages", "Kinematics", "Features", "Transforms", "Learners", "Recognition", "Evaluation", "Simulation"];

    [Fact]
    public void The_catalogue_page_lists_every_recipe_stage_and_option()
    {
        string path = Path.Combine(Repository.Root, "docs", "catalogue.md");
        if (Environment.GetEnvironmentVariable("HARKEN_UPDATE_DOCS") == "1")
            File.WriteAllText(path, CataloguePage());

        Assert.True(CataloguePage() == File.ReadAllText(path), "docs/catalogue.md is out of date. Run the tests with HARKEN_UPDATE_DOCS=1.");
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file()
    {
        var pages = Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories).Append(Path.Combine(Repository.Root, "README.md"));
        string[] targets = [.. pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)))];

        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), $"{target} does not exist."));
    }

    [Fact]
    public void A_folder_of_the_library_uses_only_those_before_it()
    {
        static string Code(string file) => string.Join('\n', File.ReadLines(file).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)));
        foreach (var (rank, layer) in Layers.Index())
        {
            Assert.All(Directory.GetFiles(Path.Combine(Repository.Root, "src", "Harken", layer), "*.cs", SearchOption.AllDirectories), file =>
                Assert.DoesNotMatch($@"(?<![\w.])(Harken\.)({string.Join('|', Layers.Skip(rank + 1).Append("IO"))})\b", Code(file)));
        }
    }

    private static string CataloguePage()
    {
        static string Cell(string text) => text.Replace("|", "\\|", StringComparison.Ordinal);
        List<string> lines =
        [
            "# Catalogue", "",
            "Every named recipe and stage; `harken recipes` prints the same. [Recipes](recipes.md) explains how to combine them.",
            "This page is written from the code: run the tests with `HARKEN_UPDATE_DOCS=1`.", "",
            "## Named recipes", "", "| Name | What it is | Stages |", "|---|---|---|",
            .. Catalogue.Recipes.Select(recipe => $"| `{recipe.Name}` | {Cell(recipe.Summary)} | `{Cell(recipe.Text)}` |"),
        ];
        (string Kind, string Title)[] kinds =
        [
            ("signal", "Signal stages"), ("window", "Window stages"), ("features", "Feature sets"), ("transform", "Transforms"),
            ("learner", "Learners"), ("gate", "Gates"), ("smoother", "Smoothers"),
        ];
        foreach (var (kind, title) in kinds)
        {
            lines.AddRange("", $"## {title}", "", "| Stage | Option and default | What it does |", "|---|---|---|");
            foreach (var type in Catalogue.Stages.Where(type => type.Kind == kind))
            {
                lines.Add($"| **`{type.Name}`** | | {Cell(type.Summary)} |");
                lines.AddRange(type.Options.Select(option => $"| | `{option.Name}={Cell(RecipeText.Quote(option.Get(type.Default)))}` | {Cell(option.Summary)} |"));
            }
        }

        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
