using System.CommandLine;

namespace Harken.Cli;

/// <summary>
/// A command. Each is one file in Commands/, named as it is typed (<c>TrainCommand</c>), and is found by that name. A subcommand
/// is a nested class that its parent adds to <see cref="Command.Subcommands"/>.
/// </summary>
internal abstract class Verb : Command
{
    /// <param name="name">What the user types.</param>
    /// <param name="summary">One sentence for the list of commands.</param>
    /// <param name="example">A whole command line, starting with <c>harken</c>.</param>
    /// <param name="more">Further examples.</param>
    protected Verb(string name, string summary, string example, params string[] more)
        : base(name, summary)
    {
        Examples = [example, .. more];

        // The parser demands a subcommand of any command that has some and no action.
        SetAction(_ => 0);
    }

    public IReadOnlyList<string> Examples { get; }

    /// <summary>Its name, after its parent's.</summary>
    public string FullName => Parents.FirstOrDefault() is Verb parent ? $"{parent.FullName} {Name}" : Name;

    /// <summary>Whether the first Ctrl+C only cancels <see cref="Invocation.Cancellation"/>. Otherwise it ends the process.</summary>
    public virtual bool StopsGracefully => false;

    /// <summary>The values that its first argument takes, for help to list.</summary>
    public virtual IEnumerable<(string Name, string? Description)> Choices => [];

    /// <summary>Does the work. Bad input is thrown as a <see cref="HarkenException"/>.</summary>
    public abstract void Run(Invocation call);

    /// <summary>Declares arguments and options, in the order that help shows them.</summary>
    protected void Takes(params IEnumerable<Symbol> symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Argument argument)
                Add(argument);
            else
                Add((Option)symbol);
        }
    }
}
