using Harken.IO.Files;
using Parquet;
using Parquet.Schema;

namespace Harken.IO.Tables;

/// <summary>
/// A Parquet file as CSV, a row group at a time. The members of a structure become columns, and so do the items of a list that
/// always has three. Other lists are left out.
/// </summary>
internal static class ParquetText
{
    public static Stream Open(StoredFile file) => new CsvStream(file, csv => Rows(file, csv));

    private static IEnumerable<CsvStream> Rows(StoredFile file, CsvStream csv)
    {
        using var stream = new RationedStream(new BufferedStream(file.OpenSeekable()));
        ParquetFooter.Check(stream);
        var reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();

        // The schema is built from these elements on demand, so it must be asked for after their annotations have been taken.
        ParquetType[] types = [.. reader.Metadata!.Schema.Where(element => element.Type is not null && !(element.NumChildren > 0)).Select(ParquetType.Take)];
        Column[] columns = [.. reader.Schema.GetDataFields().Select((field, c) => new Column(field, types[c], NamesOf(field, reader, c)))
            .Where(column => column.Names.Length > 0)];
        string[] names = [.. columns.SelectMany(column => column.Names)];
        Array.ForEach(names, csv.Add);
        yield return csv.EndRow();

        for (int g = 0; g < reader.RowGroupCount && names.Length > 0; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            if (group.RowCount > Math.Min(TableLimits.MostCells, file.Allowance / 8) / names.Length)
                throw TableLimits.TooManyCells(file.FullName);
            Action[] cells = group.RowCount == 0 ? [] : [.. columns.SelectMany(column => Enumerable.Repeat(Read(file, group, column, csv), column.Names.Length))];
            for (long row = 0; row < group.RowCount; row++)
            {
                foreach (var add in cells)
                    add();
                yield return csv.EndRow();
            }
        }
    }

    private static string[] NamesOf(DataField field, ParquetReader reader, int column)
    {
        var path = field.Path.ToList();
        if (field.MaxRepetitionLevel == 0)
            return [string.Join('_', path)];
        bool isVector = field.MaxRepetitionLevel == 1 && path is [.., "list", "element" or "item"] && field.ClrType.IsPrimitive
            && reader.Metadata!.RowGroups.TrueForAll(group => group.Columns[column].MetaData?.NumValues == 3 * group.NumRows);
        return isVector ? [.. "xyz".Select(axis => $"{string.Join('_', path[..^2])}_{axis}")] : [];
    }

    /// <summary>Reads a column of a row group, and gives what adds its next cell.</summary>
    private static Action Read(StoredFile file, ParquetRowGroupReader group, Column column, CsvStream csv)
    {
        var (field, type, names) = column;
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Single => Values<float>(value => csv.Add(value)),
            TypeCode.Double => Values<double>(value => csv.Add(value)),
            TypeCode.Int64 => Values<long>(value => type.Add(csv, value)),
            TypeCode.Int32 => Values<int>(value => type.Add(csv, value)),
            TypeCode.Boolean => Values<bool>(value => csv.Add(value ? 1 : 0)),
            TypeCode.DateTime => Values<DateTime>(value => csv.Add(value, isUtc: true)),
            _ => Values<ReadOnlyMemory<byte>>(value => type.Add(csv, value.Span)),
        };

        Action Values<T>(Action<T> add)
            where T : struct
        {
            // Missing values take no place among the others: a definition level below the highest marks them.
            int count = (int)group.RowCount * names.Length, cell = 0, value = 0, present = field.MaxDefinitionLevel;
            var values = new T[count];
            int[]? definitions = present > 0 ? new int[count] : null, repetitions = names.Length > 1 ? new int[count] : null;
            group.ReadRawAsync<T>(field, values, definitions?.AsMemory(), repetitions?.AsMemory()).AsTask().GetAwaiter().GetResult();
            if (repetitions?.Where((level, i) => (level == 0) != (i % names.Length == 0)).Any() == true)
                throw new HarkenException($"{file}: the lists in {Cells.Quote(field.Path.FirstPart!)} differ in length. Save each axis as a column of its own.");
            return () =>
            {
                if (definitions is null || definitions[cell++] == present)
                    add(values[value++]);
                else
                    csv.Add("");
            };
        }
    }

    private sealed record Column(DataField Field, ParquetType Type, string[] Names);
}
