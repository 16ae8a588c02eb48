using System.CommandLine;
using System.Globalization;

namespace Harken.Cli;

/// <summary>The options that <see cref="Invocation"/> acts on for any command that takes them, and makers of checked options.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json { get; } = new("--json") { Description = "Print the result as JSON." };

    public static Option<string?> Report { get; } = new OutputOption("--report", "Also write a report, as one offline web page.") { HelpName = "FILE.html", Ending = ".html" };

    public static Option<int?> Seed { get; } = Integer("--seed", "N", "The seed of every random choice (default 0).", int.MinValue);

    public static Option<int?> Threads { get; } = Integer("--threads", "N", "Use at most this many threads (default: all). Results do not depend on it.", 1);

    /// <summary>The option <c>-o FILE</c>.</summary>
    public static Option<string?> Output(string description) =>
        new OutputOption("--out", description, "-o");

    /// <summary>The option <c>-o MODEL</c>.</summary>
    public static Option<string?> ModelOutput(string description) =>
        new OutputOption("--out", description, "-o") { HelpName = "MODEL", Required = true, Ending = ".harken" };

    public static Option<string?> Text(string name, string valueName, string description) => new(name) { HelpName = valueName, Description = description };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    /// <summary>Names joined by commas; null if the option is not given.</summary>
    public static Option<string[]?> List(string name, string valueName, string description) => Parsed(name, valueName, description, string[]? (text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } names
            ? names
            : throw new UsageException($"{name} needs at least one name."));

    public static Option<int?> Integer(string name, string valueName, string description, int least = 0, int most = int.MaxValue) =>
        Parsed<int?>(name, valueName, description, text =>
            int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
                ? value
                : throw new UsageException($"{name} must be a whole number{Range(least, most)}, not '{text}'."));

    public static Option<double?> Number(string name, string valueName, string description, double least = 0, double most = int.MaxValue) =>
        Parsed<double?>(name, valueName, description, text => ParseNumber(text) is { } value && value >= least && value <= most
            ? value
            : throw new UsageException($"{name} must be a number{Range(least, most)}, not '{text}'."));

    /// <summary>An option whose text is read by <paramref name="parse"/>, which throws a <see cref="UsageException"/> to refuse it.</summary>
    public static Option<T> Parsed<T>(string name, string valueName, string description, Func<string, T> parse) => new(name)
    {
        HelpName = valueName,
        Description = description,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            try
            {
                return parse(result.Tokens[^1].Value);
            }
            catch (UsageException error)
            {
                result.AddError(error.Message);
                return default;
            }
        },
    };

    /// <summary>A number with a decimal point. Commas are refused, since the parser's own reading makes 5 of <c>0,5</c>.</summary>
    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static string Range(double least, double most) =>
        least <= int.MinValue ? "" : most >= int.MaxValue ? FormattableString.Invariant($" of {least} or more")
            : FormattableString.Invariant($" from {least} to {most}");
}
