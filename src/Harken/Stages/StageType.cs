using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Harken.Stages;

/// <summary>A line of the catalogue: a stage's name and options, from which parsing, printing, help and tests all follow.</summary>
internal sealed class StageType
{
    private readonly Func<Stage> _create;
    private readonly Lazy<StageOption[]> _options;

    private StageType(string name, string summary, PropertyInfo[] properties, Func<Stage> create)
    {
        (Name, Summary, _create, Default) = (name, summary, create, create());
        _options = new(() => [.. properties.Where(p => p.IsDefined(typeof(OptionAttribute)))
            .Select(p => new StageOption(Name, p)).OrderBy(option => option.Name, StringComparer.Ordinal)]);
    }

    public string Name { get; }

    public string Summary { get; }

    /// <summary>The stage with no option set.</summary>
    public Stage Default { get; }

    public IReadOnlyList<StageOption> Options => _options.Value;

    public string Kind => Default switch
    {
        SignalStage => "signal",
        WindowStage => "window",
        FeatureSet => "features",
        Transform => "transform",
        Learner => "learner",
        Gate => "gate",
        _ => "smoother",
    };

    public static StageType Of<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>()
        where T : Stage, new()
    {
        var attribute = typeof(T).GetCustomAttribute<StageAttribute>() ?? throw new InvalidOperationException($"{typeof(T).Name} lacks [Stage].");
        return new(attribute.Name, attribute.Summary, typeof(T).GetProperties(), () => new T());
    }

    /// <summary>The type of a user's stage, whose options default to this instance's.</summary>
    public static StageType Of(CustomStage custom) => new(custom.Name, "", custom.GetType().GetProperties(), () => (custom with { }) switch
    {
        CustomFeatureSet set => new FeatureSetAdapter(set),
        var learner => new LearnerAdapter((CustomLearner)learner),
    });

    /// <summary>The types of the stages that a user supplied, refusing at once any that could be trained but not loaded.</summary>
    public static StageType[] Of(IReadOnlyList<CustomStage> stages)
    {
        ArgumentNullException.ThrowIfNull(stages);
        StageType[] types = [.. stages.Select(custom => Of(custom ?? throw new ArgumentNullException(nameof(stages))))];
        foreach (var type in types)
        {
            if (types.Count(other => other.Name == type.Name) > 1)
                throw new UsageException($"Two custom stages are named '{type.Name}'. Supply one, and set its options in the recipe.");
            foreach (var option in type.Options)
                option.Check(type._create());
        }

        return types;
    }

    public StageOption Option(string name) => Options.FirstOrDefault(o => string.Equals(o.Name, name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(Options.Count == 0
            ? $"'{Name}' has no options, so '{name}' cannot be set."
            : $"'{Name}' has no option '{name}'. It has {Names.List(Options.Select(o => o.Name), 20)}.");

    /// <summary>Makes the stage from options as they are written in a recipe, which may use the <paramref name="supplied"/> stages.</summary>
    public Stage Create(IEnumerable<KeyValuePair<string, string>> options, StageType[]? supplied = null)
    {
        var stage = _create().Knowing(supplied ?? []);
        foreach (var (name, text) in options)
            Option(name).Set(stage, text);
        stage.Validate();
        return stage;
    }
}
