using Harken.Data;
using Harken.IO.Files;
using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.FeatureTables;

/// <summary>Reads a table with a row for each window: its label, perhaps its subject, recording, start and end, and then numbers.</summary>
internal sealed class FeatureFile
{
    private readonly ColumnPlan _plan;
    private readonly Table _table;
    private readonly ReadingNotes _notes;
    private readonly int[] _features;
    private readonly List<float> _values = [];
    private readonly List<Row> _rows = [];
    private readonly (int Count, string? First)[] _texts;
    private readonly int[] _numbers;

    private FeatureFile(ColumnPlan plan, ReadingNotes notes, int label)
    {
        (_plan, _table, _notes) = (plan, plan.Table, notes);
        _features = [.. Enumerable.Range(0, _table.Width).Where(c => c != label && !plan.IsClock(c) && _table.Kinds[c] != CellKind.Date
            && plan.Columns[c].Role is ColumnRole.Other or ColumnRole.Statistic or ColumnRole.Axis or ColumnRole.Time)];
        (_texts, _numbers) = (new (int, string?)[_features.Length], new int[_features.Length]);
    }

    /// <summary>
    /// Null if the file holds samples. Missing cells are NaN. For learning, rows without a label are left out, and the others are put
    /// in order of recording and time.
    /// </summary>
    public static Dataset? TryRead(StoredFile file, ReadOptions options, bool forLearning)
    {
        // A workbook's other sheets are mostly notes. With no header and no label, a narrow table is more likely a serial dump.
        var tables = TableFile.In(file);
        var plan = new ColumnPlan(Table.Open(tables[0], options));
        if (!plan.IsFeatureTable || (plan.Labels().Count == 0 && (tables.Count > 1 || (plan.IsGuessed && plan.Columns.Length <= 12))))
            return null;

        var notes = new ReadingNotes();
        if (plan.IsGuessed)
            notes.Assume("There is no header, so each row is taken as the features of a window. If the rows are samples, name the columns with --columns.");
        int label = LabelColumn(plan, notes);
        if (forLearning && label < 0)
            throw new HarkenException($"{file} has no column 'label', and no sensor's columns. Name the label's column with --columns, as in --columns kind=label.");
        var reader = new FeatureFile(plan, notes, label);
        reader.ReadRows(label);
        return Dataset.FromTable(file.FullName, reader.ToTable(forLearning)) with { Notes = notes };
    }

    private static int LabelColumn(ColumnPlan plan, ReadingNotes notes)
    {
        int[] named = [.. plan.Labels().Select(label => label.Column)];
        int[] others = [.. plan.Where(ColumnRole.Other, ColumnRole.Axis).Where(c => plan.Table.Kinds[c] == CellKind.Text || plan.Columns[c].Key == "y")];
        int label = named.Length > 0 ? named[0] : others is [var only] ? only : -1;
        if (label >= 0 && named.Length != 1)
            notes.Assume($"Labels come from the column {Cells.Quote(plan.Columns[label].Text)}; --columns says otherwise.");
        return label;
    }

    private void ReadRows(int label)
    {
        int First(ColumnRole role) => _plan.Where(role).FirstOrDefault(-1);
        int subject = First(ColumnRole.Subject), start = First(ColumnRole.Start), end = First(ColumnRole.End);
        int[] recording = [.. _plan.Where(ColumnRole.Recording)];
        using var rows = _table.Rows();
        while (rows.Next())
        {
            if (_table.IsAside(rows))
                continue;
            if (_rows.Count > 0 && rows.Text(0).ToLowerInvariant() is "total" or "totals" or "sum")
            {
                _notes.Warn($"{_table.Name}, line {rows.Line}: a row of totals was skipped.");
                continue;
            }

            if (rows.Count < _table.Width && rows.IsUnterminated)
            {
                _notes.Warn($"{_table.Name}: the last line is cut short, and was skipped.");
                break;
            }

            if (rows.Filled > _table.Width || rows.Count <= _features.LastOrDefault())
                throw rows.Fault($"it has {rows.Count} cells, where the table has {_table.Width} columns. Correct or delete the row.");
            if (_values.Count > TableLimits.MostCells)
                throw TableLimits.TooManyCells(_table.Name);
            for (int f = 0; f < _features.Length; f++)
            {
                if (!rows.TryNumber(_features[f], _table.Marks[_features[f]], out double value) && !TryTruth(rows.Text(_features[f]), out value))
                    _texts[f] = (_texts[f].Count + 1, _texts[f].First ?? $"line {rows.Line}: {Cells.Quote(rows.Text(_features[f]))}");
                _numbers[f] += double.IsNaN(value) ? 0 : 1;
                _values.Add(float.IsFinite((float)value) ? (float)value : float.NaN);
            }

            string Name(int column) => column < 0 ? "" : Table.NameAt(rows, column, _notes);
            _rows.Add(new Row(Name(label), Name(subject), string.Join('\n', recording.Select(Name)), Time(rows, start), Time(rows, end)));
        }
    }

    private static bool TryTruth(string text, out double value)
    {
        bool parsed = bool.TryParse(text, out bool truth);
        value = !parsed ? double.NaN : truth ? 1 : 0;
        return parsed;
    }

    /// <summary>Seconds or a date. Only the order and overlap of windows depend on it, so a large number may be in any unit.</summary>
    private long? Time(RowReader rows, int column)
    {
        if (column < 0)
            return null;
        if (!rows.TryNumber(column, _table.Marks[column], out double value))
            return DateText.TryParse(rows[column], _table.Options.DateOrder, out var moment) ? moment.Time : null;
        double time = value * (_plan.Columns[column].Unit ?? Unit.OfTime(Math.Abs(value))).Scale;
        return Math.Abs(time) < Moment.Latest ? (long)Math.Round(time) : null;
    }

    private FeatureTable ToTable(bool forLearning)
    {
        int[] kept = [.. Enumerable.Range(0, _features.Length).Where(f => _texts[f].Count <= _numbers[f])];
        foreach (int f in kept.Where(f => _texts[f].Count > 0))
        {
            throw new HarkenException(
                $"{_table.Name}, {_texts[f].First} under {Cells.Quote(_plan.Columns[_features[f]].Text)} is not a number. Correct it, or leave the cell empty.");
        }

        var identifiers = _plan.Where(ColumnRole.Counter, ColumnRole.Device).Where(c => _plan.Columns[c].Text.Length > 0);
        int[] left = [.. _features.Except(kept.Select(f => _features[f])), .. identifiers];
        if (left.Length > 0)
            _notes.Assume($"Columns that are not features: {Names.List(left.Select(c => Cells.Quote(_plan.Columns[c].Text)))}.");

        var recordings = _rows.Select(row => (Names.Fold(row.Subject), row.Recording)).Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] recordingOf = [.. _rows.Select(row => recordings[(Names.Fold(row.Subject), row.Recording)])];
        bool timed = _rows.TrueForAll(row => row.End > row.Start), named = _plan.Where(ColumnRole.Recording).Any();
        var order = Enumerable.Range(0, _rows.Count).Where(r => !forLearning || _rows[r].Label.Length > 0);
        int[] rows = [.. forLearning && named ? order.OrderBy(r => recordingOf[r]).ThenBy(r => timed ? _rows[r].Start : r) : order];
        if (rows.Length == 0 || kept.Length == 0)
            throw new HarkenException($"{_table.Name} has no {(kept.Length == 0 ? "columns of numbers" : forLearning ? "rows with a label" : "rows")}.");
        if (rows.Length < _rows.Count)
            _notes.Warn($"{_table.Name}: {_rows.Count - rows.Length} rows have no label, and are left out.");

        var values = Matrix.Uninitialized(rows.Length, kept.Length);
        for (int r = 0; r < rows.Length; r++)
        {
            var row = values[r];
            for (int f = 0; f < kept.Length; f++)
                row[f] = _values[(rows[r] * _features.Length) + kept[f]];
        }

        var targets = Targets.FromNames(
            [.. rows.Select(r => _rows[r].Label)],
            [.. rows.Select(r => _rows[r].Subject)],
            i => timed ? (recordingOf[rows[i]], _rows[rows[i]].Start!.Value, _rows[rows[i]].End!.Value) : (recordingOf[rows[i]], i, i + 1));
        return new FeatureTable(values, new FeatureSchema(_plan.UniqueNames(kept.Select(f => _features[f]))), targets);
    }

    private readonly record struct Row(string Label, string Subject, string Recording, long? Start, long? End);
}
