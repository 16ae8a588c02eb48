using System.CommandLine;
using System.Text.Json.Nodes;
using Harken.IO.Datasets;
using Harken.Reports;

namespace Harken.Cli.Commands;

internal sealed class DatasetsCommand : Verb
{
    public DatasetsCommand()
        : base("datasets", "List the public data sets that Harken reads as published, or download one.", "harken datasets", "harken datasets get dsads")
    {
        Takes(CommonOptions.Json);
        Subcommands.Add(new Get());
    }

    public override void Run(Invocation call)
    {
        var cache = DatasetCache.ForUser;
        var document = new Document("Public data sets", "Give a set's folder or archive as DATA, or its name once it is downloaded.");
        foreach (var set in KnownDatasets.All)
        {
            var (name, content, credit, terms, address) = set.Info;
            string copy = cache.Has(set) ? cache.Folder(set) : $"harken datasets get {name}{(address is null ? " --from ARCHIVE" : "")}";
            document.Add(new Heading(name), new Facts(("Holds", content), ("Credit", credit), ("Terms", terms), (cache.Has(set) ? "Kept in" : "Get it", copy)));
        }

        call.Show(document, () => new JsonArray([.. KnownDatasets.All.Select(set => new JsonObject
        {
            ["name"] = set.Info.Name,
            ["content"] = set.Info.Content,
            ["credit"] = set.Info.Credit,
            ["terms"] = set.Info.Terms,
            ["address"] = set.Info.Address,
            ["folder"] = cache.Has(set) ? cache.Folder(set) : null,
        })]));
    }

    private sealed class Get : Verb
    {
        private readonly Argument<string> _name = new("NAME") { Description = $"One of {Names.List(KnownDatasets.All.Select(set => set.Info.Name))}." };
        private readonly Option<string?> _from = CommonOptions.Text("--from", "URL|ARCHIVE", "Take it from this mirror or file, replacing any earlier copy.");

        public Get()
            : base("get", "Download a data set, so that its name works as DATA.", "harken datasets get hapt", "harken datasets get sar --from sensors.zip") =>
            Takes(_name, _from);

        public override bool StopsGracefully => true;

        public override void Run(Invocation call)
        {
            string typed = call.Get(_name);
            string[] names = [.. KnownDatasets.All.Select(known => known.Info.Name)];
            var set = KnownDatasets.Named(typed)
                ?? throw new UsageException($"There is no data set '{typed}'.{Names.Suggest(typed, names)} Harken knows {Names.List(names)}.");
            var (cache, info) = (DatasetCache.ForUser, set.Info);
            if (cache.Has(set) && !call.Has(_from))
            {
                call.Note($"{info.Name} is already downloaded.");
            }
            else
            {
                string from = call.Get(_from) ?? info.Address
                    ?? throw new HarkenException(
                        $"Harken has no address for {info.Name}. Fetch it from its authors ({info.Credit}) and give the archive with --from.");
                call.Status($"Getting {info.Name}");
                var downloader = new DatasetDownloader(cache) { Progress = call.Progress, Warn = call.Warn };
                var data = downloader.GetAsync(set, from, call.Cancellation).GetAwaiter().GetResult();
                string size = data.Table is { } table ? Cell.Count(table.Rows, "row") : Cell.Count(data.Recordings.Count, "recording");
                call.Note($"Read {size}. Try: harken evaluate {info.Name}");
            }

            call.Note($"Credit: {info.Credit}. Terms: {info.Terms}.");
            call.Out.WriteLine(cache.Folder(set));
        }
    }
}
