using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Reads a recipe's text: stages joined by <c>/</c>, with options, grids, joined feature sets and branches.</summary>
internal sealed class RecipeParser(StageType[] supplied)
{
    private const int LongestText = 4000;
    private const int MostSteps = 12;
    private const int DeepestBranch = 4;

    /// <summary>The first named recipe that the text used, if any.</summary>
    public NamedRecipe? Named { get; private set; }

    /// <summary>Each step's choices, in an order that can be fitted.</summary>
    public List<Stage[]> Parse(string text) => text.Length <= LongestText
        ? ParseChain(text, depth: 0, hasFeatures: false)
        : throw new UsageException($"A recipe may be at most {LongestText} characters long.");

    private static int Rank(Stage stage) => stage switch
    {
        SignalStage => 0,
        WindowStage => 1,
        FeatureUnion or FeatureSet => 2,
        Transform => 3,
        Learner or Branches => 4,
        Gate => 5,
        _ => 6,
    };

    private static string NameOf(string step) => RecipeText.Split(step, ':')[0];

    /// <summary>Whether only a gate or a smoother follows, so that this step has to be the learner.</summary>
    private static bool EndsAt(IEnumerable<string> later) => later.All(step => Catalogue.Named(NameOf(step)) is [var type] && Rank(type.Default) > 4);

    private Stage[] ParseStage(string text, bool last)
    {
        string name = NameOf(text);
        var types = Catalogue.Named(name, supplied);
        if (types.Length == 0)
        {
            string hint = Names.Suggest(name, Catalogue.Recipes.Select(r => r.Name).Concat(Catalogue.Stages.Concat(supplied).Select(s => s.Name)));
            throw new UsageException(Catalogue.Recipe(name) is { } named
                ? $"'{name}' is a whole recipe and takes no options. Write out its stages and set them there: {named.Text}"
                : CustomStage.IsName(name) && hint.Length == 0 ? $"There is no recipe or stage '{name}'. A recipe file's name ends in .json, and a custom stage has to be given to Recipe.Parse."
                : $"There is no recipe or stage '{name}'.{hint} 'harken recipes' lists them.");
        }

        var type = types.FirstOrDefault(t => t.Default is Learner == last) ?? types[0];
        string[] options = [.. RecipeText.Split(text, ':').Skip(1).SelectMany(part => RecipeText.Split(part, ','))];
        return [.. Plan.Product(options.Select(option => ParseOption(type, option))).Select(choice => type.Create(choice, supplied)).Distinct()];
    }

    private static KeyValuePair<string, string>[] ParseOption(StageType type, string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            throw new UsageException($"'{text}' in {type.Name}'s options is not name=value. Values to tune over go in brackets, as in knn:k=[1,3,5].");
        string[] values = value is ['[', .., ']'] ? RecipeText.Split(value[1..^1], ',') : [value];
        return [.. values.Select(v => KeyValuePair.Create(name, RecipeText.Unquote(v)))];
    }

    private static void CheckOrder(List<Stage[]> steps, List<string> texts, int depth, bool hasFeatures)
    {
        for (int i = 0; i < steps.Count; i++)
        {
            int rank = Rank(steps[i][0]), before = i > 0 ? Rank(steps[i - 1][0]) : hasFeatures ? 3 : 0;
            if (rank < before || (rank == before && rank is 2 or >= 4))
            {
                throw new UsageException(
                    $"'{texts[i]}' cannot follow {(i > 0 ? $"'{texts[i - 1]}'" : "the features before the branches")}. "
                    + "The order is: signal stages, window stages, feature sets (joined by +), transforms, one learner, a gate, a smoother.");
            }

            if (rank is 0 or > 4 && depth > 0)
                throw new UsageException($"'{texts[i]}' applies to the whole recipe, so it goes outside the branches.");
            if (rank is 0 or > 4 && steps[i].Length > 1)
                throw new UsageException($"'{texts[i]}' cannot be tuned in a grid. Compare its values with one --recipe each.");
        }

        if (!steps.Any(step => Rank(step[0]) == 4))
            throw new UsageException($"'{string.Join('/', texts)}' has no learner. End it with one, as in stats18/standardize/lda.");
    }

    private List<Stage[]> ParseChain(string text, int depth, bool hasFeatures)
    {
        List<string> texts = Expand(text, whole: depth == 0);
        if (texts.Count > MostSteps || depth > DeepestBranch)
            throw new UsageException($"A recipe may have at most {MostSteps} stages in a row, and branches {DeepestBranch} deep.");
        if (texts.Contains(""))
            throw new UsageException($"Recipe '{text}' has an empty stage.");

        List<Stage[]> steps = [];
        foreach (var (i, step) in texts.Index())
            steps.Add(ParseStep(step, EndsAt(texts.Skip(i + 1)), depth, hasFeatures || steps.Any(s => Rank(s[0]) is 2 or 3)));
        CheckOrder(steps, texts, depth, hasFeatures);
        return steps;
    }

    /// <summary>Replaces the names of recipes by their stages. A name that is also a stage's means the recipe only when it stands alone.</summary>
    private List<string> Expand(string text, bool whole)
    {
        string[] steps = RecipeText.Split(text, '/');
        List<string> expanded = [];
        foreach (var (i, step) in steps.Index())
        {
            if (Catalogue.Recipe(step) is { } named && (Catalogue.Named(step).Length == 0 || (whole && i == 0 && EndsAt(steps.Skip(1)))))
            {
                Named ??= named;
                expanded.AddRange(Expand(named.Text, whole: false));
            }
            else
            {
                expanded.Add(step);
            }
        }

        return expanded;
    }

    private Stage[] ParseStep(string text, bool last, int depth, bool hasFeatures)
    {
        foreach (var combiner in Enum.GetValues<Combiner>())
        {
            string opening = $"{combiner}(";
            if (text.StartsWith(opening, StringComparison.OrdinalIgnoreCase) && text.EndsWith(')'))
                return [new Branches(combiner, [.. RecipeText.Split(text[opening.Length..^1], '|').Select(m => new Plan(ParseChain(m, depth + 1, hasFeatures)))])];
        }

        Stage[][] parts = [.. RecipeText.Split(text, '+').Select(part => ParseStage(part, last))];
        if (parts.All(choices => choices[0] is FeatureSet))
            return [.. Plan.Product(parts).Select(sets => new FeatureUnion([.. sets.Cast<FeatureSet>()]))];
        return parts is [var only] ? only : throw new UsageException($"Only feature sets are joined with +, and '{text}' has another kind of stage.");
    }
}
