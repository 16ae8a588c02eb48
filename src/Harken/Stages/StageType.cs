using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Harken.Stages;

/// <summary>A line of the catalogue: a stage's name and options, from which parsing, printing, help and tests all follow.</summary>
internal sealed class StageType
{
    private readonly Func<Stage> _create;
    private readonly Lazy<StageOption[]> _options;

    private StageType([DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] Type type, Func<Stage> create)
    {
        var attribute = type.GetCustomAttribute<StageAttribute>() ?? throw new InvalidOperationException($"{type.Name} lacks [Stage].");
        (Name, Summary, _create, Default) = (attribute.Name, attribute.Summary, create, create());
        var properties = type.GetProperties();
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
        where T : Stage, new() => new(typeof(T), () => new T());

    public StageOption Option(string name) => Options.FirstOrDefault(o => string.Equals(o.Name, name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(Options.Count == 0
            ? $"'{Name}' has no options, so '{name}' cannot be set."
            : $"'{Name}' has no option '{name}'. It has {Names.List(Options.Select(o => o.Name), 20)}.");

    /// <summary>Makes the stage from options as they are written in a recipe.</summary>
    public Stage Create(IEnumerable<KeyValuePair<string, string>> options)
    {
        var stage = _create();
        foreach (var (name, text) in options)
            Option(name).Set(stage, text);
        stage.Validate();
        return stage;
    }
}
