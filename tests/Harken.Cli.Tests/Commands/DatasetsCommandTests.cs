namespace Harken.Cli.Tests.Commands;

public class DatasetsCommandTests
{
    [Fact]
    public void Every_set_is_listed_with_its_credit_and_has_a_row_in_the_manual()
    {
        string listed = CommandLine.Succeeds("datasets").Out, manual = File.ReadAllText(Path.Join(Repository.Root, "docs", "datasets.md"));

        Assert.Contains("Malekzadeh", listed);
        Assert.All(CommandLine.Succeeds("datasets", "--json").Json.EnumerateArray(), set => Assert.Contains($"| `{set.GetProperty("name")}` |", manual));
    }

    [Fact]
    public void A_misspelt_name_gets_a_suggestion() => Assert.Contains("Did you mean 'dsads'?", CommandLine.Fails(2, "datasets", "get", "dsad"));
}
