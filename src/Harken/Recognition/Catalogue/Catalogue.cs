using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Every stage and named recipe. Recipe text, model files, help, the manual's tables and contract tests follow from it.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<StageType> Stages { get; } =
    [
        .. CoreEntries.Stages, .. Ponce2016Entries.Stages, .. Abidine2022Entries.Stages,
        .. Saputri2014Entries.Stages, .. LopezNava2018Entries.Stages, .. Amjad2021Entries.Stages,
    ];

    public static IReadOnlyList<NamedRecipe> Recipes { get; } =
    [
        .. CoreEntries.Recipes, .. Ponce2016Entries.Recipes, .. Abidine2022Entries.Recipes,
        .. Saputri2014Entries.Recipes, .. LopezNava2018Entries.Recipes, .. Amjad2021Entries.Recipes,
    ];

    /// <summary>The stages of a name; <c>lda</c> is both a transform and a learner.</summary>
    public static StageType[] Named(string name, StageType[]? supplied = null) =>
        [.. Stages.Concat(supplied ?? []).Where(type => string.Equals(type.Name, name, StringComparison.OrdinalIgnoreCase))];

    public static NamedRecipe? Recipe(string name) => Recipes.FirstOrDefault(recipe => string.Equals(recipe.Name, name, StringComparison.OrdinalIgnoreCase));

    public static StageType TypeOf(Stage stage) => stage.Custom is { } custom ? StageType.Of(custom) : Stages.First(type => type.Default.GetType() == stage.GetType());

    /// <summary>A stage as it is written in a recipe, with the options that differ from their defaults, or all of a custom stage's.</summary>
    public static string Describe(Stage stage)
    {
        var type = TypeOf(stage);
        string[] options = [.. type.Options.Where(o => stage.Custom is not null || o.Get(stage) != o.Get(type.Default))
            .Select(o => $"{o.Name}={RecipeText.Quote(o.Get(stage))}")];
        return options.Length == 0 ? type.Name : $"{type.Name}:{string.Join(',', options)}";
    }

    /// <summary>Writes a stage with all its options, so that a later change of defaults cannot change a saved model.</summary>
    public static void Save(StateWriter entry, Stage stage, FittedStage? fitted = null)
    {
        var type = TypeOf(stage);
        entry.Write("kind", type.Kind);
        entry.Write("stage", type.Name);
        entry.Write("options", type.Options.Select(option => $"{option.Name}={option.Get(stage)}"));
        fitted?.Save(entry.Child("state"));
    }

    public static T Load<T>(StateReader entry)
        where T : Stage
    {
        string name = entry.String("stage");
        var type = Named(name, entry.Supplied).FirstOrDefault(t => t.Default is T) ?? throw new HarkenException(CustomStage.IsName(name)
            ? $"it uses the custom {(typeof(T) == typeof(Learner) ? "learner" : "feature set")} '{name}', which was not supplied. Only a program that gives that stage to Recognizer.Load can use this model."
            : $"it uses a stage '{name}' that this version of Harken does not have. Update Harken.");
        return (T)type.Create(entry.Strings("options").Select(option => option.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[^1])), entry.Supplied);
    }
}
