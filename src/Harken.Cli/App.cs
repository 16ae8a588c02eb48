using System.CommandLine;
using System.CommandLine.Parsing;
using System.Reflection;
using Harken.Cli.Commands;
using Harken.Cli.Output;
using Harken.Numerics;
using Harken.Reports;

namespace Harken.Cli;

/// <summary>Finds the command, parses its arguments, runs it, and turns any failure into a message and an exit status.</summary>
internal static class App
{
    public const int BadInput = 1;
    public const int BadUsage = 2;
    public const int Interrupted = 130;

    public static IReadOnlyList<Verb> Verbs() => [.. Discovery.All<Verb>().OrderBy(verb => verb.Name, StringComparer.Ordinal)];

    /// <summary>Runs a command line. <paramref name="starting"/> is told whether the command stops gracefully.</summary>
    public static int Run(string[] args, Terminal terminal, Action<bool>? starting = null, CancellationToken cancellation = default)
    {
        try
        {
            int status = Dispatch(args, terminal, starting, cancellation);
            terminal.Out.Flush();
            return status;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return Interrupted;
        }
        catch (Exception error)
        {
            var (message, status) = Explain(error);
            terminal.Fail(message, Environment.GetEnvironmentVariable("HARKEN_TRACE") is null or "" ? null : error);
            return status;
        }
    }

    internal static (string Message, int Status) Explain(Exception error) => error switch
    {
        AggregateException or TargetInvocationException or TypeInitializationException when error.InnerException is { } cause => Explain(cause),
        UsageException => (error.Message, BadUsage),
        HarkenException or IOException or UnauthorizedAccessException => (error.Message, BadInput),
        OutOfMemoryException => ("There is not enough memory. Try fewer windows (--overlap 0), fewer sensors (--channels) or --recipe fast.", BadInput),
        _ => ($"Harken has a fault ({error.GetType().Name}: {error.Message.ReplaceLineEndings(" ")})\nPlease report it; HARKEN_TRACE=1 shows where it arose.",
            BadInput),
    };

    private static int Dispatch(string[] args, Terminal terminal, Action<bool>? starting, CancellationToken cancellation)
    {
        switch (args)
        {
            case [] or ["help"] or ["--help" or "-h" or "-?", ..]:
                Help.Write(terminal, Verbs());
                return 0;
            case ["--version" or "version"]:
                terminal.Out.WriteLine(typeof(App).Assembly.GetName().Version!.ToString(3));
                return 0;
            case ["help", .. var topic]:
                args = [.. topic, "--help"];
                break;
            case [['-', ..] option, ..]:
                throw new UsageException($"The command comes first, then options such as {option}. 'harken --help' lists the commands.");
        }

        // With response files off, a path may begin with '@'.
        var parsed = Find(args[0]).Parse(args[1..], new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        var verb = (Verb)parsed.CommandResult.Command;
        if (args.TakeWhile(word => word != "--").Any(word => word is "--help" or "-h" or "-?"))
        {
            Help.Write(terminal, verb);
            return 0;
        }

        if (Mistake(parsed, verb, args) is { } mistake)
            throw new UsageException($"{mistake}\nExample: {verb.Examples[0]}   (more with 'harken {verb.FullName} --help')");

        starting?.Invoke(verb.StopsGracefully);
        var call = new Invocation(parsed, terminal, cancellation);
        using var limit = Workers.Limit(call.Get(CommonOptions.Threads), cancellation);
        OutputOption.Check(parsed);
        verb.Run(call);
        return call.ExitStatus;
    }

    // Looking a command up by its class name spares loading the others, and the server's assemblies with them.
    private static Verb Find(string name)
    {
        var type =
            name.All(char.IsAsciiLetter) ? typeof(App).Assembly.GetType($"Harken.Cli.Commands.{name}Command", throwOnError: false, ignoreCase: true) : null;
        return type is not null ? (Verb)Activator.CreateInstance(type)!
            : Verbs().FirstOrDefault(verb => verb.Name == name)
            ?? throw new UsageException($"There is no command '{name}'.{Names.Suggest(name, Verbs().Select(verb => verb.Name))} 'harken --help' lists them.");
    }

    private static bool Takes(Verb verb, string option) => verb.Options.Any(known => known.Name == option);

    private static string Instead(string option, Verb verb) => option switch
    {
        "--output" or "--model" or "--save" when Takes(verb, "--out") && (option != "--model" || Takes(verb, "--recipe")) => " Name the file to write with -o.",
        "--recipe" when Takes(verb, "--model") => " Train a model with that recipe, and give it with --model.",
        "--model" when Takes(verb, "--recipe") => " It trains a --recipe anew for each fold; 'harken predict' uses a saved model.",
        _ => Names.Suggest(option, verb.Options.Select(known => known.Name)),
    };

    private static string? Mistake(ParseResult parsed, Verb verb, string[] args)
    {
        // The parser takes a misspelt option for a path, so those are looked for first.
        var loose = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (loose.FirstOrDefault(word => word is ['-', _, ..] && args.TakeWhile(arg => arg != "--").Contains(word))?.Split('=')[0] is { } option)
            return $"'{verb.FullName}' has no option {option}.{Instead(option, verb)}";
        if (verb is not InspectCommand && loose.FirstOrDefault(ModelOptions.IsModel) is { } model)
        {
            string use = Takes(verb, "--model") ? " Give the model to use with --model." : "";
            string write = verb.Options.Any(o => o.Required && o.HelpName == "MODEL") ? " Name the one to write with -o." : "";
            return $"{model} names a model, and '{verb.FullName}' takes data.{use}{write}";
        }

        if (parsed.CommandResult.Children.OfType<ArgumentResult>().FirstOrDefault(argument => argument.Tokens.Any(token => token.Value.Length == 0)) is { } empty)
            return $"{empty.Argument.Name} is empty: {empty.Argument.Description}";
        if (parsed.UnmatchedTokens is [var extra, ..])
            return $"'{extra}' was not expected. Quote a path with spaces, join a list with commas, and repeat --recipe for each recipe.";
        return parsed.Errors is not [var error, ..] ? null : error.SymbolResult switch
        {
            ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing => $"{missing.Argument.Name} is missing: {missing.Argument.Description}",
            OptionResult { Tokens.Count: 0, Implicit: false } bare => $"{bare.Option.Name} needs a value: {bare.Option.Description}",
            OptionResult { Implicit: true, Option: { Required: true } needed } =>
                $"{needed.Aliases.FirstOrDefault() ?? needed.Name} {needed.HelpName} is missing: {needed.Description}",
            OptionResult { Tokens.Count: > 1, Option.Arity.MaximumNumberOfValues: 1 } repeated => $"{repeated.Option.Name} can be given only once.",
            _ => error.Message,
        };
    }
}
