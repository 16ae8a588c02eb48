using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Harken.IO.Files;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace Harken.IO.Tables;

/// <summary>The sheets of an Excel workbook as CSV.</summary>
internal static class WorkbookText
{
    public static IReadOnlyList<TableFile> Sheets(StoredFile file)
    {
        // Listing it also holds it to the limits of any zip.
        if (FileTree.Open(file).Find("xl/workbook.xml") is null)
            throw new HarkenException($"{file} is a zip, but not an .xlsx workbook. If it holds recordings, give it a name that ends in .zip.");
        using var stream = file.OpenSeekable();
        var names = CsvStream.Guarded(file, () => MiniExcel.GetSheetNames(stream));
        return Tables(file, "xlsx", names, (sheet, csv) => Rows(file, names[sheet], csv));
    }

    /// <summary>The binary .xls, which phyphox exports by default.</summary>
    public static IReadOnlyList<TableFile> OldSheets(StoredFile file) => Tables(file, "xls", CsvStream.Guarded(file, () =>
    {
        using var reader = OpenOld(file);
        List<string> names = reader.ResultsCount > 0 ? [reader.Name] : [];
        while (names.Count <= TableLimits.MostSheets && reader.NextResult())
            names.Add(reader.Name);
        return names;
    }), (sheet, csv) => OldRows(file, sheet, csv));

    private static TableFile[] Tables(StoredFile file, string origin, List<string> names, Func<int, CsvStream, IEnumerable<CsvStream>> rows)
    {
        if (names.Count > TableLimits.MostSheets)
            throw new HarkenException($"{file} has more than {TableLimits.MostSheets} sheets, which is the limit. Save the ones you need as CSV.");
        TableFile[] sheets = [.. names.Select((name, i) =>
            new TableFile($"{file}, sheet {Cells.Quote(name)}", name, () => new CsvStream(file, csv => rows(i, csv))) { Origin = origin })];
        return sheets.Length == 1 ? sheets : [.. sheets.Where(sheet => TableHead.Read(sheet, null).Lines.Count > 0)];
    }

    private static IEnumerable<CsvStream> Rows(StoredFile file, string sheet, CsvStream csv)
    {
        const int MostEmptyCells = 20_000_000;
        using var stream = file.OpenSeekable();
        long empty = 0;
        var settings = new OpenXmlConfiguration { EnableSharedStringCache = false };
        foreach (var row in stream.Query(sheetName: sheet, excelType: ExcelType.XLSX, configuration: settings).Cast<IDictionary<string, object?>>())
        {
            foreach (object? cell in row.Values)
            {
                // One stray cell in a far corner makes billions of empty ones.
                if ((empty = cell is null ? empty + 1 : Math.Max(0, empty - 100)) > MostEmptyCells)
                {
                    throw new HarkenException(
                        $"{file} spans over {MostEmptyCells / 1_000_000} million empty cells, which is the limit. Delete the unused rows and columns.");
                }

                Add(csv, cell);
            }

            yield return csv.EndRow();
        }
    }

    private static IExcelDataReader OpenOld(StoredFile file)
    {
        // The library looks code pages up by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return ExcelReaderFactory.CreateBinaryReader(new MemoryStream(file.ReadAllBytes(), writable: false));
        }
        catch (ExcelReaderException error)
        {
            throw new HarkenException($"{file} is protected by a password, damaged, or no Excel workbook. Save it again as .xlsx or CSV.", error);
        }
    }

    private static IEnumerable<CsvStream> OldRows(StoredFile file, int sheet, CsvStream csv)
    {
        using var reader = OpenOld(file);
        for (int i = 0; i < sheet; i++)
            reader.NextResult();
        if (reader.FieldCount > 256)
            throw ArchiveLimits.Damaged(file.FullName, "a sheet has more columns than the format allows");
        while (reader.Read())
        {
            for (int c = 0; c < reader.FieldCount; c++)
                Add(csv, reader.GetValue(c));
            yield return csv.EndRow();
        }
    }

    private static void Add(CsvStream csv, object? cell)
    {
        if (cell is DateTime time)
        {
            // A serial date is a fraction of a day, good to about a microsecond; Excel itself keeps milliseconds.
            time = new DateTime((time.Ticks + 5000) / 10_000 * 10_000);
            csv.Add(time, time.Year <= 1900 ? "HH:mm:ss.fff" : "yyyy-MM-dd'T'HH:mm:ss.fff");
        }
        else if (cell is TimeSpan span)
        {
            csv.Add(FormattableString.Invariant($"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"));
        }
        else
        {
            csv.Add(Convert.ToString(cell, CultureInfo.InvariantCulture));
        }
    }
}
