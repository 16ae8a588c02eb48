using System.Globalization;
using System.Reflection;

namespace Harken.Stages;

/// <summary>Reads and writes one option of a stage as text.</summary>
internal sealed class StageOption(string stage, PropertyInfo property)
{
    private readonly OptionAttribute _attribute = property.GetCustomAttribute<OptionAttribute>()!;

    public string Name { get; } = Names.Kebab(property.Name);

    public string Summary => _attribute.Summary;

    /// <summary>The values it takes, if it is a choice or a switch; else none.</summary>
    public string[] Choices =>
        property.PropertyType.IsEnum ? [.. Enum.GetNames(property.PropertyType).Select(Names.Kebab)] : property.PropertyType == typeof(bool) ? ["true", "false"] : [];

    /// <summary>The values it takes, in words.</summary>
    public string Expected => property.PropertyType switch
    {
        { IsEnum: true } => "one of " + string.Join(", ", Choices),
        var type when type == typeof(bool) => "true or false",
        var type when type == typeof(string) => "text",
        var type => FormattableString.Invariant($"{(type == typeof(int) ? "a whole number" : "a number")} from {_attribute.Min}")
            + (_attribute.Max < 1e9 ? FormattableString.Invariant($" to {_attribute.Max}") : ""),
    };

    public string Get(Stage options) => property.GetValue(Holder(options)) switch
    {
        bool flag => flag ? "true" : "false",
        Enum choice => Names.Kebab(choice.ToString()),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>Only for a stage that is still being made.</summary>
    public void Set(Stage options, string text) =>
        property.SetValue(Holder(options), Parse(text) ?? throw new UsageException($"{stage}:{Name} must be {Expected}, not '{text}'."));

    /// <summary>Throws unless the option's value in a stage that is still being made can be written as text and read back.</summary>
    public void Check(Stage options)
    {
        var type = property.PropertyType;
        if (!property.CanRead || !property.CanWrite || !(type.IsEnum || type == typeof(int) || type == typeof(double) || type == typeof(bool) || type == typeof(string)))
            throw new UsageException($"{stage}:{Name} cannot be an option. One is a property with get and init, of type int, double, bool, string or an enum.");
        Set(options, Get(options));
    }

    private static object Holder(Stage options) => (object?)options.Custom ?? options;

    private object? Parse(string text)
    {
        var type = property.PropertyType;
        if (type == typeof(string))
            return text;
        if (type == typeof(bool))
            return bool.TryParse(text, out bool flag) ? flag : null;
        if (type.IsEnum)
        {
            string? name = Enum.GetNames(type).FirstOrDefault(n => string.Equals(Names.Kebab(n), text, StringComparison.OrdinalIgnoreCase));
            return name is null ? null : Enum.Parse(type, name);
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) || !(number >= _attribute.Min && number <= _attribute.Max))
            return null;
        return type == typeof(double) ? (object)number : double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number : null;
    }
}
