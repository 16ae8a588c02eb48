using Harken.IO.Files;
using Parquet;
using Parquet.Schema;

namespace Harken.IO.Tables;

/// <summary>The flat columns of a Parquet file as CSV, a row group at a time.</summary>
internal static class ParquetText
{
    public static Stream Open(StoredFile file) => new CsvStream(file, csv => Rows(file, csv));

    private static IEnumerable<CsvStream> Rows(StoredFile file, CsvStream csv)
    {
        using var stream = new RationedStream(new BufferedStream(file.OpenSeekable()));
        ParquetFooter.Check(stream);
        var reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
        DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        foreach (var field in fields)
            csv.Add(field.Name);
        yield return csv.EndRow();

        for (int g = 0; g < reader.RowGroupCount && fields.Length > 0; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            if (group.RowCount > Math.Min(TableLimits.MostCells, file.Allowance / 8) / fields.Length)
                throw TableLimits.TooManyCells(file.FullName);
            int count = (int)group.RowCount;
            var columns = Array.ConvertAll(fields, field => Column(group, field, count, csv));
            for (int row = 0; row < count; row++)
            {
                foreach (var add in columns)
                    add(row);
                yield return csv.EndRow();
            }
        }
    }

    private static Action<int> Column(ParquetRowGroupReader group, DataField field, int count, CsvStream csv)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string?[count];
            group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => csv.Add(texts[row]);
        }

        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Single => Numbers<float>(),
            TypeCode.Double => Numbers<double>(),
            TypeCode.Decimal => Numbers<decimal>(),
            TypeCode.Int64 => Numbers<long>(),
            TypeCode.UInt64 => Numbers<ulong>(),
            TypeCode.Int32 => Numbers<int>(),
            TypeCode.UInt32 => Numbers<uint>(),
            TypeCode.Int16 => Numbers<short>(),
            TypeCode.UInt16 => Numbers<ushort>(),
            TypeCode.SByte => Numbers<sbyte>(),
            TypeCode.Byte => Numbers<byte>(),
            TypeCode.Boolean => Values<bool>(value => csv.Add(value ? 1 : 0)),
            TypeCode.DateTime => Values<DateTime>(value => csv.Add(value, field is DateTimeDataField { IsAdjustedToUTC: true })),
            _ => _ => csv.Add(""),
        };

        Action<int> Numbers<T>()
            where T : struct, IUtf8SpanFormattable => Values<T>(value => csv.Add(value));

        Action<int> Values<T>(Action<T> add)
            where T : struct
        {
            if (!field.IsNullable)
            {
                var all = new T[count];
                group.ReadAsync<T>(field, all.AsMemory()).AsTask().GetAwaiter().GetResult();
                return row => add(all[row]);
            }

            var some = new T?[count];
            group.ReadAsync<T>(field, some.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row =>
            {
                if (some[row] is { } value)
                    add(value);
                else
                    csv.Add("");
            };
        }
    }
}
