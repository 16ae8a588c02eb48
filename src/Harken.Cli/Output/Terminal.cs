using System.Text;

namespace Harken.Cli.Output;

/// <summary>Standard output and error, and what they can show.</summary>
internal sealed class Terminal : IDisposable
{
    private const int PipedWidth = 120;

    private readonly TextWriter _out;
    private readonly TextWriter _error;
    private readonly bool _colourErrors;

    public Terminal(TextWriter output, TextWriter error, bool outputIsTerminal = false, bool errorIsTerminal = false, int width = PipedWidth)
    {
        bool colour = Environment.GetEnvironmentVariable("NO_COLOR") is null or "";
        (_out, _error, Width, IsInteractive) = (output, error, width, outputIsTerminal);
        (Colour, _colourErrors) = (colour && outputIsTerminal, colour && errorIsTerminal);
        Progress = new ProgressLine(errorIsTerminal ? error : null, width);
    }

    /// <summary>Standard output. Asking for it takes the progress bar off the screen.</summary>
    public TextWriter Out
    {
        get
        {
            Progress.End();
            return _out;
        }
    }

    public ProgressLine Progress { get; }

    public int Width { get; }

    /// <summary>Whether a person is reading standard output as it is written.</summary>
    public bool IsInteractive { get; }

    public bool Colour { get; }

    /// <summary>The process's own streams. They ignore a closed pipe, so <c>harken … | head</c> ends quietly.</summary>
    public static Terminal OfProcess()
    {
        bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb"
            && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null);
        bool output = !Console.IsOutputRedirected, error = !Console.IsErrorRedirected;
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && (output || error))
            Console.OutputEncoding = utf8;
        return new Terminal(
            new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16) { AutoFlush = output, NewLine = "\n" },
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true, NewLine = "\n" },
            output && capable,
            error && capable,
            output && Console.WindowWidth >= 40 ? Console.WindowWidth : PipedWidth);
    }

    /// <summary>Text with its control characters replaced, so that a label or a file name cannot steer the terminal.</summary>
    public static string Harmless(string text) =>
        text.Any(IsControl) ? string.Concat(text.Select(c => !IsControl(c) ? c : char.IsWhiteSpace(c) ? ' ' : '\uFFFD')) : text;

    /// <summary>Writes to standard error, led by a kind such as <c>warning</c> unless that is empty.</summary>
    public void Say(string kind, string text)
    {
        string lead = kind.Length == 0 ? "" : !_colourErrors ? $"{kind}: " : $"\e[{kind switch { "error" => "1;31", "warning" => "33", _ => "2" }}m{kind}:\e[0m ";
        Progress.Interrupt(() =>
        {
            // Results come first where both streams go to one place.
            _out.Flush();
            _error.WriteLine(lead + string.Join('\n', text.Split('\n', 2).Select(Harmless)));
        });
    }

    public void Fail(string message, Exception? trace)
    {
        Progress.End();
        try
        {
            Say("error", message);
            if (trace is not null)
                _error.WriteLine(trace);
        }
        catch (IOException)
        {
            // With nowhere to write, the exit status is all that can be said.
        }
    }

    public void Dispose() => Progress.Dispose();

    private static bool IsControl(char c) => char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
