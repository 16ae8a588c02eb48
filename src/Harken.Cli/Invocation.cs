using System.Buffers;
using System.CommandLine;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Harken.Cli.Output;
using Harken.Reports;
using Harken.Reports.Html;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Cli;

/// <summary>One run of a command: what was typed, and where results, progress and warnings go.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    private const int MostNotes = 6;

    private static readonly JsonWriterOptions JsonStyle = new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly HashSet<string> _said = [];

    public Terminal Terminal => terminal;

    /// <summary>Standard output, for results only. It is buffered unless it is a terminal.</summary>
    public TextWriter Out => terminal.Out;

    public CancellationToken Cancellation => cancellation;

    public IProgress<WorkProgress> Progress => terminal.Progress;

    public int Seed => Get(CommonOptions.Seed) ?? 0;

    public bool WantsJson => Get(CommonOptions.Json);

    public bool WantsReport => Get(CommonOptions.Report) is not null;

    /// <summary>The seed, progress bar and warnings, as the library takes them.</summary>
    public FitContext Context => new(Seed) { Progress = Progress, Warn = Warn };

    /// <summary>For a command that finishes its work although part of it failed.</summary>
    public int ExitStatus { get; set; }

    /// <summary>An option's value; if it was not given and has no default, null rather than the parser's empty list.</summary>
    public T? Get<T>(Option<T> option) => parsed.GetResult(option) is null ? default : parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>Whether the user typed the option.</summary>
    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Says on a terminal what is being done, until the next status or output.</summary>
    public void Status(string text) => terminal.Progress.Begin(text);

    /// <summary>Writes a warning to standard error, once however often it is given. Thread-safe.</summary>
    public void Warn(string text) => SayOnce("warning", text);

    /// <summary>Writes a remark that is no result, such as where a file went, to standard error.</summary>
    public void Note(string text) => SayOnce("", text);

    /// <summary>Passes on what the readers assumed and found wrong, cutting long lists short.</summary>
    public void Tell(ReadingNotes notes)
    {
        foreach (var (kind, texts) in new[] { ("note", notes.Assumptions), ("warning", notes.Warnings) })
        {
            foreach (string text in texts.Take(MostNotes))
                SayOnce(kind, text);
            if (texts.Count > MostNotes)
                SayOnce(kind, "There are more like these; 'harken inspect' lists them.");
        }
    }

    /// <summary>Prints a document, or under <c>--json</c> the given JSON or else the document's, and saves it under <c>--report</c>.</summary>
    public void Show(Document document, Func<JsonNode>? json = null)
    {
        if (WantsJson)
            WriteJson(json?.Invoke() ?? Json.Of(document));
        else
            TextPage.Write(document, terminal);
        SaveReport(document);
    }

    /// <summary>Saves a document as a page if <c>--report</c> was given.</summary>
    public void SaveReport(Document document)
    {
        if (Get(CommonOptions.Report) is not { } path)
            return;
        HtmlPage.Save(document, path);
        Note($"Wrote the report to {path}.");
    }

    public void WriteJson(JsonNode node)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(text, JsonStyle))
            node.WriteTo(writer);
        Out.WriteLine(Encoding.UTF8.GetString(text.WrittenSpan));
    }

    /// <summary>Prints an array as its items are produced. A failure before the first prints nothing.</summary>
    public void WriteJsonArray(Action<Action<JsonNode>> produce)
    {
        var text = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(text, JsonStyle);
        string Take()
        {
            writer.Flush();
            string written = Encoding.UTF8.GetString(text.WrittenSpan);
            text.ResetWrittenCount();
            return written;
        }

        writer.WriteStartArray();
        produce(item =>
        {
            item.WriteTo(writer);
            Out.Write(Take());
        });
        writer.WriteEndArray();
        Out.WriteLine(Take());
    }

    private void SayOnce(string kind, string text)
    {
        lock (_said)
        {
            if (_said.Add(text))
                terminal.Say(kind, text);
        }
    }
}
