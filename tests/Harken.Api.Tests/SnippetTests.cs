using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Harken.Data;
using Harken.IO;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Harken.Api.Tests;

/// <summary>The C# blocks of each page, in order, are one program. It is compiled, and run in a folder with the files that the manual names.</summary>
[CollectionDefinition(nameof(SnippetTests), DisableParallelization = true)] // They change the current folder and the console.
[Collection(nameof(SnippetTests))]
public partial class SnippetTests
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading;";

    /// <summary>What a page takes for granted if it has no using directive of its own.</summary>
    private const string Granted = """
        global using System.Numerics; global using Harken; global using Harken.Data; global using Harken.Evaluation; global using Harken.IO; global using Harken.Kinematics;
        global using Harken.Recognition; global using Harken.Signals; global using Harken.Simulation; global using Harken.Stages; global using static Readings;
        static class Readings { public static readonly Vector3 acceleration = new(0, 0, 9.81f), angularRate = new(0, 0, 0.1f), magneticField = new(0, 20, -40); }
        """;

    private static readonly Simulator Simulator = new() { RateHz = 25, Placements = ["wrist"] };

    public static TheoryData<string> Pages => [.. Repository.Pages().Where(page => Blocks(page).Any())];

    [Fact]
    public void The_readme_and_the_library_page_are_among_those_run() =>
        Assert.Superset(new HashSet<string> { "README.md", "docs/library.md" }, Pages.Select(row => row.Data).ToHashSet());

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_snippets_of_a_page_compile_and_run(string page)
    {
        var main = Compile(page).EntryPoint!;
        using var folder = new TempFolder();
        WriteFiles(folder);
        var (home, console) = (Environment.CurrentDirectory, Console.Out);
        using var output = new StringWriter();
        try
        {
            Environment.CurrentDirectory = folder.Path;
            Console.SetOut(output);
            main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = home;
        }

        TestContext.Current.TestOutputHelper!.Write(output.ToString());
        Assert.Equal(Blocks(page).Any(block => block.Contains("Console.Write", StringComparison.Ordinal)), output.ToString().Length > 0);
    }

    private static IEnumerable<string> Blocks(string page) =>
        Block().Matches(File.ReadAllText(Path.Combine(Repository.Root, page))).Select(match => match.Groups[1].Value);

    private static Assembly Compile(string page)
    {
        var units = Blocks(page).Select(block => SyntaxFactory.ParseCompilationUnit(block)).ToList();
        string[] usings = [.. units.SelectMany(unit => unit.Usings).Select(directive => directive.ToString()).Distinct()];
        var members = units.SelectMany(unit => unit.Members).OrderBy(member => member is not GlobalStatementSyntax).Select(member => member.ToFullString());
        string[] sources = [string.Join('\n', [.. usings, "_ = args;", .. members]), ImplicitUsings, usings.Length == 0 ? Granted : ""];
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is "Harken.dll" or "Harken.IO.dll" || Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal));

        // Only the page for contributors may use internals, which it does under the name of an assembly that is allowed to.
        var compilation = CSharpCompilation.Create(
            page == "docs/architecture.md" ? "Harken.Tests" : "Snippets",
            sources.Select(source => CSharpSyntaxTree.ParseText(source)),
            libraries.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(fault => fault.Severity >= DiagnosticSeverity.Warning)
            .Select(fault => $"{fault.GetMessage(CultureInfo.InvariantCulture)} at {fault.Location.SourceTree?.GetText().Lines.GetLineFromPosition(fault.Location.SourceSpan.Start)}"));
        return Assembly.Load(image.ToArray());
    }

    private static void WriteFiles(TempFolder folder)
    {
        foreach (string activity in (string[])["walking", "squats", "standing"])
        {
            for (int person = 1; person <= 3; person++)
                Write(folder[$"recordings/p{person}/{activity}/first.csv"], Simulator.Perform(person, [(activity, 10)]));
            Write(folder[$"me/{activity}/first.csv"], Simulator.Perform(8, [(activity, 10)]));
        }

        Write(folder["session.csv"], Simulator.Perform(9, [("walking", 15), ("squats", 15)]));
        Recipe.Fast.Fit(Dataset.Open(folder["recordings"])).Save(folder["gym.harken"]);
    }

    private static void Write(string path, RecordingSource source)
    {
        var samples = source.ReadBlocks()
            .SelectMany(block => Enumerable.Range(0, block.Count).Select(i => (Time: block.Times.Span[i], Values: block.Slice(i, 1).Values.ToArray())));
        var rows = samples.Where(sample => sample.Time >= source.Annotations[0].Start).GroupBy(sample => sample.Time)
            .Select(row => string.Join(
                ',', row.SelectMany(sample => sample.Values).Prepend((float)Clock.Seconds(row.Key)).Select(v => v.ToString(CultureInfo.InvariantCulture))));
        File.WriteAllLines(path, ["time (s),acc_x (m/s^2),acc_y (m/s^2),acc_z (m/s^2),gyro_x (rad/s),gyro_y (rad/s),gyro_z (rad/s)", .. rows]);
    }

    [GeneratedRegex(@"^```(?:csharp|cs|c#)\r?\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
