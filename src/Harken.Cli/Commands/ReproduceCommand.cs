using System.CommandLine;
using Harken.Reports;
using Harken.Reports.Papers;

namespace Harken.Cli.Commands;

internal sealed class ReproduceCommand : Verb
{
    private readonly Argument<string> _paper = new("PAPER") { Description = $"One of {Names.List(Paper.All.Select(paper => paper.Name))}." };
    private readonly Option<bool> _quick = CommonOptions.Flag("--quick", "Leave out repeats and the slowest experiments.");

    public ReproduceCommand()
        : base("reproduce", "Run a paper's experiments, and print its figures beside ours.", "harken reproduce ponce-2016 dsads --report ponce.html") =>
        Takes([_paper, DataOptions.Data, _quick, CommonOptions.Report, CommonOptions.Json, .. DataOptions.All, CommonOptions.Seed, CommonOptions.Threads]);

    public override IEnumerable<(string Name, string? Description)> Choices =>
        Paper.All.Select(paper => (paper.Name, (string?)$"{paper.Citation}: {paper.Summary}. Suits {paper.SuitedData}."));

    public override void Run(Invocation call)
    {
        var paper = Paper.Find(call.Get(_paper));
        var data = DataOptions.Open(call, paper.Windowing, paper.Channels);
        var document = new Document($"{paper.Citation}: {paper.Summary}", $"Reproduced on {data.Name}");
        call.Status($"Reproducing {paper.Name}");
        paper.Reproduce(new PaperRun(data, call.Context) { Quick = call.Get(_quick) }, document);
        call.Tell(data.Notes);
        call.Show(document);
    }
}
