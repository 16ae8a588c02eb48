using System.Text;
using Harken.IO.Files;

namespace Harken.IO.Datasets;

/// <summary>The lines of a published comma-separated file, whose dialect is known, as trimmed fields. Blank lines are passed over.</summary>
internal ref struct CommaFields(ByteWindow window)
{
    private readonly List<Range> _fields = [];
    private ReadOnlySpan<byte> _line;

    public readonly int Count => _fields.Count;

    public readonly ReadOnlySpan<byte> this[int field] => field < Count
        ? _line[_fields[field]].Trim(" \t\""u8)
        : throw window.Fault($"there are {Count} fields, and field {field + 1} is needed. Copy or download the file again.");

    public bool MoveNext()
    {
        do
        {
            if (!window.TryReadLine(out _line))
                return false;
        }
        while (!_line.ContainsAnyExcept(" \t,"u8));

        _fields.Clear();
        int start = 0;
        bool quoted = false;
        for (int i = 0; i < _line.Length; i++)
        {
            quoted ^= _line[i] == '"';
            if (_line[i] == ',' && !quoted)
            {
                _fields.Add(start..i);
                start = i + 1;
            }
        }

        _fields.Add(start..);
        return true;
    }

    public readonly string Text(int field) => Encoding.UTF8.GetString(this[field]);

    /// <summary>NaN for an empty field.</summary>
    public readonly double Number(int field) => Utf8Number.TryParse(this[field], out double value) ? value
        : this[field].IsEmpty || Ascii.EqualsIgnoreCase(this[field], "nan"u8) ? double.NaN
        : throw window.Fault($"field {field + 1} is not a number. Copy or download the file again.");

    /// <summary>The position of a name in the current line, which is a header.</summary>
    public readonly int Column(string name)
    {
        for (int field = 0; field < Count; field++)
        {
            if (Ascii.EqualsIgnoreCase(this[field], name))
                return field;
        }

        throw window.Fault($"there is no column '{name}'. Give the data set as it was published.");
    }
}
