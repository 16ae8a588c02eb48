using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>Reads a table of samples as one recording or, where its subject or recording columns say so, as several.</summary>
internal sealed class SampleTable
{
    /// <summary>A table with more cells or rows than these is streamed.</summary>
    private const int HeldCells = 1 << 21, HeldRows = 1 << 17;

    private readonly ColumnPlan _plan;
    private readonly ReadingNotes _notes;
    private readonly NameList _names = new();
    private readonly List<(int Column, string Level)> _labels;
    private readonly int[] _keys;
    private readonly int[] _devices;
    private readonly bool _hasSubject;
    private string? _lacking;

    private SampleTable(ColumnPlan plan, ReadingNotes notes)
    {
        (_plan, _notes, _labels) = (plan, notes, plan.Labels());
        _hasSubject = plan.Where(ColumnRole.Subject).Any();
        _keys = [.. plan.Where(ColumnRole.Subject).Take(1), .. plan.Where(ColumnRole.Recording)];
        _devices = [.. plan.Where(ColumnRole.Device)];
    }

    private Table Table => _plan.Table;

    public static List<Draft> Read(ColumnPlan plan, ReadingNotes notes) => new SampleTable(plan, notes).Read();

    /// <summary>Parts rows by the names in some of their values, keeping the order in which those first appear.</summary>
    private static OrderedDictionary<string, Rows> Partition(IEnumerable<Rows> chunks, int first, int count)
    {
        OrderedDictionary<string, Rows> groups = [];
        foreach (var chunk in chunks)
        {
            for (int from = 0, to; from < chunk.Count; from = to)
            {
                var key = chunk[from].Slice(first, count);
                for (to = from + 1; to < chunk.Count && chunk[to].Slice(first, count).SequenceEqual(key);)
                    to++;
                string text = Convert.ToHexString(System.Runtime.InteropServices.MemoryMarshal.AsBytes(key));
                if (!groups.TryGetValue(text, out var rows))
                    groups[text] = rows = new Rows(chunk.Width);
                rows.Add(chunk, from, to - from);
            }
        }

        return groups;
    }

    private static bool Has(Rows rows, int row, int first, float[] key) => rows[row].Slice(first, key.Length).SequenceEqual(key);

    private List<Draft> Read()
    {
        Describe();
        OrderedDictionary<string, Draft> drafts = [];
        foreach (var time in TimePlan.For(_plan, _notes))
        {
            int[] numbers = [.. time.Sensors.SelectMany(sensor => sensor.Columns)];
            var decoder = new RowDecoder(_plan, time.Column, numbers, [.. _keys, .. _devices, .. _labels.Select(label => label.Column)], _names, _notes);
            int held = Math.Clamp(HeldCells / decoder.Width, 64, HeldRows);
            var start = decoder.Read(held).First();
            if (start.Count == 0)
                continue;

            Func<IEnumerable<Rows>>? decode = start.Count < held ? null : () => decoder.Read(Math.Min(held, 4096));
            float[] firstKey = start[0].Slice(numbers.Length, _keys.Length).ToArray();
            bool several = _keys.Length > 0 && (decode?.Invoke() ?? [start]).Any(chunk => Enumerable.Range(0, chunk.Count).Any(row => !Has(chunk, row, numbers.Length, firstKey)));
            foreach (var rows in several ? Partition(decode?.Invoke() ?? [start], numbers.Length, _keys.Length).Values : (IEnumerable<Rows>)[start])
            {
                string[] key = [.. rows[0].Slice(numbers.Length, _keys.Length).ToArray().Select(number => _names[number])];
                string name = several ? $"{Table.Name} ({string.Join(", ", key.Select(Cells.Quote))})" : Table.Name;
                var (tracks, annotations) = ReadRecording(name, time, rows, several ? null : decode, numbers.Length + _keys.Length, withLabels: !drafts.ContainsKey(name));
                drafts[name] = drafts.TryGetValue(name, out var earlier) ? earlier with { Tracks = [.. earlier.Tracks, .. tracks] }
                    : new Draft(name, Table.File.Path, _plan.Device, tracks, _notes) { Subject = _hasSubject ? key[0] : "", Annotations = annotations, IsExcerpt = several };
            }
        }

        List<Draft> found = [.. drafts.Values.Where(draft => draft.Tracks.Count > 0)];
        if (found.Count < drafts.Count)
            _notes.Warn($"{Names.List(drafts.Values.Except(found).Select(draft => draft.Name), 3)}: no two whole samples have different times, so that is left out.");
        return found.Count > 0 ? found : throw new HarkenException(drafts.Count == 0
            ? $"{Table.Name} has no rows of samples."
            : _lacking ?? $"{Table.Name} has no two samples with values and different times. If a spreadsheet has rounded the times, export the file again, or give --rate.");
    }

    private void Describe()
    {
        if (_plan.IsGuessed)
            _notes.Assume($"There is no header, so the columns are taken as {string.Join(',', _plan.Columns.Select(column => column.Text))}; --columns says otherwise.");
        if (_plan.Device.Assumption is { } assumption)
            _notes.Assume(assumption);
        foreach (string warning in _plan.Device.Warning is { } one ? _plan.Warnings.Append(one) : _plan.Warnings)
            _notes.Warn(warning);
        int[] unused = [.. _plan.Where(ColumnRole.Other, ColumnRole.Statistic).Where(c => Table.Kinds[c] != CellKind.Empty && !_plan.IsClock(c)).Except(_plan.Sensors.SelectMany(s => s.Columns))];
        if (unused.Length > 0)
            _notes.Assume($"Columns that are not used: {Names.List(unused.Select(c => Cells.Quote(_plan.Columns[c].Text)), 8)}.");
    }

    /// <summary>The tracks of each device whose rows the recording holds, and the labels on the first one's rows.</summary>
    private (List<Track> Tracks, List<Annotation> Labels) ReadRecording(string name, TimePlan time, Rows start, Func<IEnumerable<Rows>>? decode, int deviceAt, bool withLabels)
    {
        List<Rows> devices = _devices.Length == 0 ? [start] : [.. Partition([start], deviceAt, _devices.Length).Values];
        if (devices.Count > TableLimits.MostSheets)
            throw new HarkenException($"{name} names over {TableLimits.MostSheets} sensors in {Cells.Quote(_plan.Columns[_devices[0]].Text)}, which is the limit. Skip that column with --columns.");

        // The stream outlives the table's head, so it must not hold on to this object.
        var (column, rate, burst, device, options, notes) = (time.Column, time.RateHz, time.BurstLength, _plan.Device, Table.Options, _notes);
        float[][] keys = [.. devices.Select(rows => rows[0].Slice(deviceAt, _devices.Length).ToArray())];
        var meanings = keys.Select(key => ColumnWords.FindSensor(string.Join(' ', key.Select(number => _names[number])))).ToArray();
        bool placed = meanings.Select(meaning => string.Join('_', meaning.Others)).Distinct().Count() > 1 && (meanings.All(m => m.Kind is null) || meanings.Where(m => m.Kind is not null).CountBy(m => m.Kind!.Value).Any(kind => kind.Value > 1));
        List<Track> tracks = [];
        List<Annotation> labels = [];
        foreach (var (index, rows) in devices.Index())
        {
            var (kind, words) = meanings[index];
            if (kind is null && meanings.Any(meaning => meaning.Kind is not null))
                continue;
            var stream = new RowStream(name, rows, decode is null || devices.Count == 1 ? decode : OfDevice(decode, deviceAt, keys[index]), NewTimeline(name, column, rate, burst, device, options, notes), device.MayStartStale, notes);
            string place = placed ? (words is [[>= '0' and <= '9', ..], ..] ? "sensor" : "") + string.Join('_', words) : "";
            if (withLabels && tracks.Count == 0 && _labels.Count > 0)
                labels = Labels(stream);
            tracks.AddRange(Tracks(time, stream, kind, place).Where(track => track.RateHz > 0 || (track.Count == 1 && Table.File.Origin == JsonText.SensorLogger)));
        }

        if (options.RateHz is { } given && tracks.Count > 0 && Math.Abs((tracks.Max(track => track.RateHz) / given) - 1) > 0.1)
            notes.Warn($"{name} has times of its own, which take precedence over --rate. To ignore them, skip their column with --columns.");
        return (tracks, labels);
    }

    private static Func<Timeline> NewTimeline(string name, TimeColumn? column, double? rate, int burst, Devices.Device device, ReadOptions options, ReadingNotes notes) =>
        () => new Timeline(name, column, rate, burst, device, options, notes);

    private static Func<IEnumerable<Rows>> OfDevice(Func<IEnumerable<Rows>> decode, int deviceAt, float[] key) =>
        () => decode().Select(chunk => chunk.Where(row => Has(chunk, row, deviceAt, key)));

    private IEnumerable<Track> Tracks(TimePlan time, RowStream stream, SensorKind? kindOfRows, string place)
    {
        var defaults = new UnitChoices(_plan.Device.Units);
        int offset = 0;
        foreach (var columns in time.Sensors)
        {
            int first = offset;
            offset += columns.Axes.Length;
            if (_devices.Length == 0 && columns.Columns.Where((_, axis) => stream.Start.IsBlank(first + axis)).ToArray() is [var empty, ..])
            {
                _notes.Warn(_lacking = $"{Table.Name}: {Cells.Quote(_plan.Columns[empty].Text)} is empty, so its sensor has no whole samples.");
                if (stream.IsWhole)
                    continue;
            }

            var kind = columns.Kind ?? kindOfRows ?? KindOfBareAxes(columns.Unit);
            var sensor = new Sensor(kind == SensorKind.Orientation && columns.Axes.Length != 4 ? SensorKind.Other : kind, string.Join('_', new[] { place, columns.Placement }.Where(part => part.Length > 0)), columns.Axes);
            yield return new Track(sensor, stream, first, _plan.Device, _plan.Sensors.Count > 1, time.Column is null ? time.RateHz : null)
            {
                Unit = columns.Unit?.For(kind) ?? defaults.For(sensor),
                IsGuessed = _plan.IsGuessed,
            };
        }
    }

    /// <summary>The sensor of columns named only x, y and z: the one in the file's name if their unit allows it, else the unit's.</summary>
    private SensorKind KindOfBareAxes(Unit? unit)
    {
        if (ColumnWords.FindSensor(Table.File.Stem).Kind is { } named and not SensorKind.Orientation && (unit is null || unit.For(named) is not null))
            return named;
        if (unit is null)
            _notes.Assume("The columns x, y and z are taken as an accelerometer's; --columns says otherwise.");
        return unit?.Quantity switch
        {
            Quantity.AngularRate => SensorKind.Gyroscope,
            Quantity.MagneticField => SensorKind.Magnetometer,
            _ => SensorKind.Accelerometer,
        };
    }

    /// <summary>Each run of rows with one label is a span, which ends a step after its last row.</summary>
    private List<Annotation> Labels(RowStream stream)
    {
        var spans = _labels.ConvertAll(_ => new List<Annotation>());
        var open = new (float Name, long Start)[_labels.Count];
        long last = 0;
        void Close(int level, long next)
        {
            if (open[level].Name != 0)
                spans[level].Add(new Annotation(open[level].Start, next - last <= 2 * stream.Step ? next : last + stream.Step, _names[open[level].Name], _labels[level].Level));
        }

        foreach (var rows in stream.Read())
        {
            for (int row = 0; row < rows.Count; last = rows.Times[row++])
            {
                var names = rows[row][^open.Length..];
                for (int level = 0; level < open.Length; level++)
                {
                    if (names[level] == open[level].Name)
                        continue;
                    Close(level, rows.Times[row]);
                    open[level] = (names[level], rows.Times[row]);
                }
            }
        }

        for (int level = 0; level < open.Length; level++)
            Close(level, last + stream.Step);
        return [.. spans.SelectMany(level => level)];
    }
}
