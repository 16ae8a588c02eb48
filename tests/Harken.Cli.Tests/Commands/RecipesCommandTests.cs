using Harken.Recognition;

namespace Harken.Cli.Tests.Commands;

public sealed class RecipesCommandTests
{
    [Fact]
    public void Every_recipe_and_stage_is_listed_and_can_be_shown()
    {
        string listing = CommandLine.Succeeds("recipes").Out;
        Assert.All(Catalogue.Recipes.Select(recipe => recipe.Name).Concat(Catalogue.Stages.Select(stage => stage.Name)),
            name => Assert.Contains($"\n  {name} ", listing));
        Assert.All(Catalogue.Stages, stage =>
            Assert.All(stage.Options, option => Assert.Contains($"\n  {option.Name} ", CommandLine.Succeeds("recipes", stage.Name).Out)));
    }

    [Fact]
    public void A_name_of_two_stages_shows_both() =>
        Assert.Equal(["learner", "transform"],
            CommandLine.Succeeds("recipes", "lda", "--json").Json.GetProperty("stages").EnumerateArray().Select(s => s.GetProperty("kind").GetString()).Order());

    [Fact]
    public void A_misspelt_name_gets_a_suggestion() => Assert.Contains("Did you mean 'random-forest'?", CommandLine.Fails(2, "recipes", "randomforest"));
}
