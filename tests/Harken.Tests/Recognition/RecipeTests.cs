using Harken.Data;
using Harken.Evaluation;
using Harken.Numerics;
using Harken.Recognition;

namespace Harken.Tests.Recognition;

public class RecipeTests
{
    [Theory]
    [InlineData("atuo", "Did you mean 'auto'?")]
    [InlineData("stats18/knn:n=3", "It has balance, k, order, weighted")]
    [InlineData("stats18/knn:k=0", "a whole number from 1")]
    [InlineData("stats18/knn:k=1,3", "in brackets")]
    [InlineData("stats18/standardize", "no learner")]
    [InlineData("stats18/knn/standardize", "cannot follow")]
    [InlineData("stats18/rich/knn", "joined by +")]
    [InlineData("stats18/vote(knn|rich/knn)", "cannot follow")]
    [InlineData("stats18//knn", "empty stage")]
    [InlineData("vote(fast|fast", "do not pair up")]
    [InlineData("fast:k=3", "rich/normal-scores/lda")]
    public void A_wrong_recipe_says_what_is_wrong(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<UsageException>(() => Recipe.Parse(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_recipe_file_means_what_its_text_does()
    {
        using var folder = new TempFolder();
        string path = folder.Write("mine.json", """
            {"window": 2, "overlap": 0, "stages": ["stats18", {"vote": [["lda", {"stage": "knn", "k": [1, 3], "weighted": true}], "standardize/ridge:alpha=1e+2"]}]}
            """);

        var recipe = Recipe.Load(path);

        Assert.Equal(("mine", "stats18/vote(lda/knn:k=[1,3],weighted=True|standardize/ridge:alpha=1e+2)"), (recipe.Name, recipe.Text));
        Assert.Equal(2, recipe.Fit(Models.People).StepSeconds);
    }

    [Fact]
    public void A_grid_is_settled_by_validation_inside_the_training_rows()
    {
        // One neighbour is perfect on the training rows themselves, but these clouds overlap, so many do better on others.
        var noisy = Dataset.FromTable("t", Toy.Blobs(400, 2, classes: 2, distance: 1));

        Assert.Equal("impute/knn:k=31", Recipe.Parse("knn:k=[1,31]").Fit(noisy).Description);
    }

    [Fact]
    public void A_blend_gives_its_weight_to_the_member_that_validates()
    {
        var evaluation = Evaluator.Run(Dataset.FromTable("t", Toy.Blobs(600, 8, classes: 6)), Recipe.Parse("blend(pca:components=1/knn:k=1|lda)"));

        Assert.InRange(evaluation.Results[0].BranchWeights[1].Weight, 0.9, 1);
    }

    [Theory]
    [InlineData("ridge")]
    [InlineData("lda/knn:k=15")]
    [InlineData("auto")]
    public void Confidence_is_the_chance_of_being_right(string recipe)
    {
        FeatureTable training = Toy.Blobs(1200, 30, distance: 1.5f), test = Toy.Blobs(4000, 30, distance: 1.5f, seed: 1);

        var answers = Recipe.Parse(recipe).Fit(Dataset.FromTable("t", training)).Predict(test.Values, test.Schema);

        Assert.Equal(answers.Select((a, r) => a.Label == $"c{test.Labels[r]}" ? 1 : 0).Average(), answers.Average(a => a.Confidence), 0.04);
    }

    [Fact]
    public void A_table_with_missing_cells_trains_and_is_matched_by_column_name()
    {
        var table = Toy.Blobs();
        for (int r = 0; r < table.Rows; r += 5)
            table.Values[r, 3 + (r % 3)] = float.NaN;
        var model = Models.Load(Models.Bytes(Recipe.Fast.Fit(Dataset.FromTable("t", table))));
        Matrix reversed = table.Values.TakeColumns([5, 4, 3, 2, 1, 0]);

        var answers = model.Predict(reversed, new FeatureSchema([.. table.Schema.Names.Reverse()]));

        Assert.True(answers.Where((a, r) => a.Label == $"c{table.Labels[r]}").Count() > 0.95 * table.Rows);
        Assert.Contains(
            "f6", Assert.Throws<HarkenException>(() => model.Predict(reversed.SliceColumns(0, 5), FeatureSchema.Numbered("f", 5))).Message, StringComparison.Ordinal);
    }
}
