namespace Harken.IO.Datasets;

/// <summary>The folder that keeps downloaded data sets, each under its name.</summary>
internal sealed record DatasetCache(string Root)
{
    /// <summary>The folder in <c>HARKEN_CACHE</c>, or else one in the user's local application data.</summary>
    public static DatasetCache ForUser => new(Environment.GetEnvironmentVariable("HARKEN_CACHE") is { Length: > 0 } chosen
        ? chosen
        : Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "harken", "datasets"));

    public string Folder(KnownDataset set) => Path.Join(Root, set.Info.Name);

    public bool Has(KnownDataset set) => Directory.Exists(Folder(set));
}
