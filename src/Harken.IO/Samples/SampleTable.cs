using Harken.IO.Devices;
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
            RowKey recording = new(numbers.Length, _keys.Length), device = new(numbers.Length + _keys.Length, _devices.Length);
            bool several = recording.Varies(decode?.Invoke() ?? [start]);
            foreach (var rows in several ? recording.Partition(decode?.Invoke() ?? [start]) : [start])
            {
                string[] key = NamesIn(rows, recording);
                string name = several ? $"{Table.Name} ({string.Join(", ", key.Select(Cells.Quote))})" : Table.Name;
                var draft = drafts.GetValueOrDefault(name)
                    ?? new Draft(name, Table.File.Path, _plan.Device, [], _notes) { Subject = _hasSubject ? key[0] : "", IsExcerpt = several };
                drafts[name] = WithTracks(draft, time, rows, several ? null : decode, device);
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
        {
            _notes.Assume(
                $"There is no header, so the columns are taken as {string.Join(',', _plan.Columns.Select(column => column.Text))}; --columns says otherwise.");
        }

        if (_plan.Device.Assumption is { } assumption)
            _notes.Assume(assumption);
        foreach (string warning in _plan.Device.Warning is { } one ? _plan.Warnings.Append(one) : _plan.Warnings)
            _notes.Warn(warning);
        int[] unused = [.. _plan.Where(ColumnRole.Other, ColumnRole.Statistic).Where(c => Table.Kinds[c] != CellKind.Empty && !_plan.IsClock(c))
            .Except(_plan.Sensors.SelectMany(s => s.Columns))];
        if (unused.Length > 0)
            _notes.Assume($"Columns that are not used: {Names.List(unused.Select(c => Cells.Quote(_plan.Columns[c].Text)), 8)}.");
    }

    private string[] NamesIn(Rows rows, RowKey key) => [.. key.Of(rows, 0).ToArray().Select(number => _names[number])];

    /// <summary>Adds the tracks of each device whose rows the recording holds, and the labels on the first one's rows.</summary>
    private Draft WithTracks(Draft draft, TimePlan time, Rows start, Func<IEnumerable<Rows>>? decode, RowKey device)
    {
        var devices = device.Count == 0 ? [start] : device.Partition([start]);
        if (devices.Count > TableLimits.MostSheets)
        {
            throw new HarkenException($"{draft.Name} names over {TableLimits.MostSheets} sensors in {Cells.Quote(_plan.Columns[_devices[0]].Text)}, "
                + "which is the limit. Skip that column with --columns.");
        }

        var timeline = NewTimeline(draft.Name, time, _plan.Device, Table.Options, _notes);
        var meanings = Meanings(devices.Select(rows => string.Join(' ', NamesIn(rows, device))));
        List<Track> tracks = [];
        foreach (var (rows, (kind, place)) in devices.Zip(meanings))
        {
            // Where the rows name their sensors, the unknown ones are barometers and the like.
            if (kind is null && meanings.Exists(meaning => meaning.Kind is not null))
                continue;
            var own = decode is null || devices.Count == 1 ? decode : device.Only(rows, decode);
            var stream = new RowStream(draft.Name, rows, own, timeline, _plan.Device.MayStartStale, _notes);
            if (draft.Tracks.Count + tracks.Count == 0 && _labels.Count > 0)
            {
                draft = draft with { Annotations = RowLabels.Read(stream, _labels.ConvertAll(label => label.Level), _names) };
                if (draft.Annotations.Count > 0 && rows.Count > 10 * draft.Annotations.Count && draft.Annotations.All(span => span.End - span.Start <= 2 * stream.Step))
                    _notes.Warn($"{Table.Name}: each label stands on a single row, and the rows after it are unlabelled. If it marks a start, fill it down.");
            }

            bool isPushed = Table.File.Origin == JsonText.SensorLogger;
            tracks.AddRange(Tracks(time, stream, kind, place).Where(track => track.RateHz > 0 || (track.Count == 1 && isPushed)));
        }

        if (time.Column is not null && tracks.Exists(track => track.RateHz > 10_000))
            _notes.Warn($"{draft.Name}: its times give over 10,000 samples a second. If their unit is wrong, give it, as in --units time=s.");
        if (Table.Options.RateHz is { } given && tracks.Count > 0 && Math.Abs((tracks.Max(track => track.RateHz) / given) - 1) > 0.1)
            _notes.Warn($"{draft.Name} has times of its own, which take precedence over --rate. To ignore them, skip their column with --columns.");
        return draft with { Tracks = [.. draft.Tracks, .. tracks] };
    }

    /// <summary>Static, because a stream outlives the table's head and must not hold on to it.</summary>
    private static Func<Timeline> NewTimeline(string name, TimePlan time, Device device, ReadOptions options, ReadingNotes notes) =>
        () => new Timeline(name, time.Column, time.RateHz, time.BurstLength, device, options, notes);

    /// <summary>The sensor that each device's name mentions. Its other words are a placement only where the kinds do not tell the devices apart.</summary>
    private static List<(SensorKind? Kind, string Place)> Meanings(IEnumerable<string> names)
    {
        var found = names.Select(ColumnWords.FindSensor).Select(name => (name.Kind, Place: string.Join('_', name.Others))).ToList();
        var kinds = found.Select(name => name.Kind).OfType<SensorKind>().ToList();
        bool placed = found.DistinctBy(name => name.Place).Count() > 1 && (kinds.Count == 0 || kinds.Distinct().Count() < kinds.Count);
        return found.ConvertAll(name => (name.Kind, !placed ? "" : name.Place is [>= '0' and <= '9', ..] ? "sensor" + name.Place : name.Place));
    }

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
            string placement = string.Join('_', new[] { place, columns.Placement }.Where(part => part.Length > 0));
            var sensor = new Sensor(kind == SensorKind.Orientation && columns.Axes.Length != 4 ? SensorKind.Other : kind, placement, columns.Axes);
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
}
