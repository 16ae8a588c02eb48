using Harken.IO.Files;

namespace Harken.IO.Tables;

/// <summary>Delimited text: a file as it is, or a sheet, a Parquet file or a JSON stream turned into CSV while it is read.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Path">Its place in its tree, without an extension. A file of several tables counts as their folder.</param>
/// <param name="Open">Reads it from the start.</param>
internal sealed record TableFile(string Name, string Path, Func<Stream> Open)
{
    public string Stem => TreePath.Name(Path);

    public string Folder => TreePath.Folder(Path);

    /// <summary>What it was turned from, such as <c>parquet</c>; null for text.</summary>
    public string? Origin { get; init; }

    /// <summary>The names of its columns, where the text has no line for them.</summary>
    public IReadOnlyList<string>? Header { get; init; }

    /// <summary>Finds a neighbour, such as <c>Metadata</c> or <c>meta/time</c>, in which an app describes the recording.</summary>
    public Func<string, TableFile?> Beside { get; init; } = _ => null;

    /// <summary>Whether a file in a folder is named like a table.</summary>
    public static bool IsTable(StoredFile file) =>
        file.Extension is ".csv" or ".tsv" or ".txt" or ".tab" or ".dat" or ".log" or ".json" or ".jsonl" or ".ndjson" or ".xlsx" or ".xls" or ".parquet" or ".pq";

    /// <summary>The tables in a file, whose kind is told by its contents. Its neighbours lie in the tree or, without one, on disk.</summary>
    public static IReadOnlyList<TableFile> In(StoredFile file, FileTree? tree = null)
    {
        string path = file.StemPath;
        ReadOnlySpan<byte> start = file.ReadStart(4096);
        if (start.StartsWith("PAR1"u8))
            return [new TableFile(file.FullName, path, () => ParquetText.Open(file)) { Origin = "parquet" }];
        if (start.StartsWith("PK\x03\x04"u8))
            return Gather(file, path, WorkbookText.Sheets(file));
        if (start is [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Gather(file, path, WorkbookText.OldSheets(file));
        if (start is [0x1F, 0x8B, ..])
            throw new HarkenException($"{file} is compressed with gzip. Add .gz to its name.");
        if (file.Extension is ".json" or ".jsonl" or ".ndjson" || JsonText.IsStart(start))
            return Gather(file, path, JsonText.Streams(file));
        if (SerialText.TryOpen(file, start) is { } serial)
            return [serial];
        return [new TableFile(file.FullName, path, file.Open) { Beside = name => Neighbour(file, tree, name + ".csv") is { } found ? In(found, tree)[0] : null }];
    }

    /// <summary>Files are read more than once, and a pipe would give each reading another part.</summary>
    public static void RefusePipe(string path)
    {
        if (!File.Exists(path))
            return;
        using var stream = (StoredFile.OnDisk(path) with { Path = "" }).Open();
        if (!stream.CanSeek)
            throw new HarkenException($"{path} is a pipe or a device, which can be read only once. Save its contents to a file first.");
    }

    /// <summary>A file at a path relative to another's folder.</summary>
    public static StoredFile? Neighbour(StoredFile file, FileTree? tree, string name)
    {
        if (tree is not null)
            return tree.Find($"{file.Folder}/{name}");
        string path = System.IO.Path.Join(System.IO.Path.GetDirectoryName(file.FullName), name);
        return file.IsOnDisk && File.Exists(path) ? StoredFile.OnDisk(path) : null;
    }

    /// <summary>What a zip has as <c>meta/time</c>, a workbook has as the sheet <c>Metadata Time</c>.</summary>
    private static string SheetKey(string name) => ColumnWords.Key(name.Replace("meta/", "Metadata ", StringComparison.Ordinal));

    private static TableFile[] Gather(StoredFile file, string path, IReadOnlyList<TableFile> sheets)
    {
        if (sheets.Count == 0)
            throw new HarkenException($"{file} holds no rows.");
        if (sheets is [{ Origin: not JsonText.SensorLogger } only])
            return [only with { Name = file.FullName, Path = path }];
        return [.. sheets.Select(sheet => sheet with
        {
            Path = $"{file.Path}/{sheet.Path.Replace('/', ' ')}",
            Beside = name => sheets.FirstOrDefault(other => ColumnWords.Key(other.Path) == SheetKey(name)),
        })];
    }
}
