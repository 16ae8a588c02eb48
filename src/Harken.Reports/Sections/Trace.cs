namespace Harken.Reports.Sections;

/// <summary>A line of any length in bounded memory. Each stretch keeps its lowest and highest point, and stretches double when they grow too many.</summary>
internal sealed class Trace(string name)
{
    private const int MostStretches = 4096;

    private readonly List<Stretch> _stretches = [];
    private long _width = 1;
    private bool _broken;

    /// <summary>The next point is not joined to the last.</summary>
    public void Break() => _broken = true;

    public void Add(double x, double y)
    {
        var point = new Stretch((x, y), (x, y), 1, _broken);
        _broken = false;
        if (_stretches.Count > 0 && _stretches[^1].Points < _width && !point.AfterBreak)
        {
            _stretches[^1] = _stretches[^1].Join(point);
            return;
        }

        if (_stretches.Count == MostStretches)
        {
            for (int i = 0; i < MostStretches / 2; i++)
                _stretches[i] = _stretches[2 * i].Join(_stretches[(2 * i) + 1]);
            _stretches.RemoveRange(MostStretches / 2, MostStretches / 2);
            _width *= 2;
        }

        _stretches.Add(point);
    }

    public Series ToSeries()
    {
        List<(double, double)> points = [];
        foreach (var stretch in _stretches)
        {
            var (first, second) = stretch.Low.X <= stretch.High.X ? (stretch.Low, stretch.High) : (stretch.High, stretch.Low);
            if (stretch.AfterBreak && points.Count > 0)
                points.Add((first.X, double.NaN));
            points.AddRange(first, second);
        }

        return new Series(name, points);
    }

    private readonly record struct Stretch((double X, double Y) Low, (double X, double Y) High, long Points, bool AfterBreak)
    {
        public Stretch Join(Stretch next) =>
            new(next.Low.Y < Low.Y ? next.Low : Low, next.High.Y > High.Y ? next.High : High, Points + next.Points, AfterBreak || next.AfterBreak);
    }
}
