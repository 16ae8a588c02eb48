namespace Harken.IO.Tables;

/// <summary>One of a table's first rows, which may turn out to be a title, the header, its units or data.</summary>
internal sealed class HeadRow
{
    private readonly byte[] _inner = [];

    public HeadRow(RowReader rows, bool withText = true)
    {
        (Line, Filled, IsComment, Texts) = (rows.Line, rows.Filled, rows.IsComment, withText ? rows.Texts() : []);
        Kinds = new CellKind[rows.Count];
        for (int c = 0; c < Kinds.Length; c++)
        {
            if ((Kinds[c] = Cells.KindOf(rows[c])) == CellKind.Text && _inner.Length == 0 && rows[c].ContainsAny("\t;|"u8))
                _inner = rows[c].ToArray();
        }
    }

    public long Line { get; }

    public int Filled { get; }

    public bool IsComment { get; }

    public string[] Texts { get; }

    public CellKind[] Kinds { get; }

    /// <summary>Whether it numbers the columns from 0, as pandas does for a table with no names.</summary>
    public bool IsNumbering =>
        Filled >= 3 && Line == 1 && Texts.Take(Filled).SkipWhile(text => text.Length == 0).Select((text, i) => text == $"{i}").All(same => same);

    public bool IsUnits => Texts.Count(text => Unit.Parse(text) is not null) is > 0 and int units
        && 3 * units >= Texts.Count(text => text.Length > 0) && !Kinds.Contains(CellKind.Number)
        && KnownNames <= Texts.Count(text => Unit.Parse(text) is not null) + 1
        && !Texts.Any(text => ColumnName.Parse(text).Role == ColumnRole.Axis);

    public int KnownNames =>
        Texts.Take(64).Count(text => text.Length > 0 && ColumnName.Parse(text.TrimStart('#', '%', '/', ' ')).Role is not (ColumnRole.Other or ColumnRole.Skip));

    public bool Holds(byte separator) => _inner.Contains(separator);

    public bool CanName(int width, byte separator)
    {
        int texts = Kinds.Count(kind => kind == CellKind.Text), named = Texts.Count(text => text.Length > 0);
        return (2 * named > width || (separator == ',' && named >= 3 && KnownNames >= 2)) && (2 * texts > named || (texts > 0 && KnownNames > 0 && CountsUp()));
    }

    public bool IsMostlyData(HeadRow data) => !IsComment && Filled == data.Filled && 2 * Kinds.Count(kind => kind is CellKind.Number or CellKind.Date) > Filled;

    public bool IsData(CellKind[] usual)
    {
        int fitting = 0, wanted = 0;
        for (int c = 0; c < usual.Length; c++)
        {
            if (usual[c] is not (CellKind.Number or CellKind.Date))
                continue;
            var kind = c < Kinds.Length ? Kinds[c] : CellKind.Empty;
            if (kind == CellKind.Text)
                return false;
            (wanted, fitting) = (wanted + 1, fitting + (kind == CellKind.Empty ? 0 : 1));
        }

        return wanted > 0 && fitting >= Math.Min(2, wanted) && 2 * Kinds.Length > usual.Length && !IsComment && !IsNumbering
            && !(Kinds.Contains(CellKind.Text) && CountsUp() && KnownNames > 0);
    }

    /// <summary>Whether its numbers are 0, 1, 2 and so on, as the names of unnamed features are.</summary>
    private bool CountsUp() =>
        Texts.Where((_, c) => Kinds[c] == CellKind.Number).ToArray() is { Length: >= 3 } numbers && numbers.Select((text, i) => text == $"{i}").All(same => same);
}
