namespace Harken.Signals;

/// <summary>The samples of one sensor between two gaps, from which values at any time are interpolated.</summary>
internal sealed class Stretch(int axes)
{
    /// <summary>How far behind the cursor samples are kept, for mirroring a dropout at the end.</summary>
    private const long History = 2 * Clock.Second;

    private long[] _times = new long[64];
    private float[] _values = new float[64 * axes];
    private int _count;
    private int _cursor;
    private int _unfilled;

    /// <summary>Whether a gap or the end of the recording follows.</summary>
    public bool IsClosed { get; private set; }

    /// <summary>Whether a dropout at its start still waits for the samples to mirror.</summary>
    public bool IsWaiting => _unfilled > 0;

    /// <summary>The earliest time that can still be asked for.</summary>
    public long Start => _times[_cursor];

    public long End => _times[_count - 1];

    public ReadOnlySpan<float> Last => _values.AsSpan((_count - 1) * axes, axes);

    /// <summary>Starts with dropped samples, which will mirror those after them.</summary>
    public void Lead(List<long> dropped)
    {
        foreach (long time in dropped)
            Append(time);
        _unfilled = dropped.Count;
    }

    public void Add(long time, ReadOnlySpan<float> sample)
    {
        var slot = Append(time);
        for (int a = 0; a < slot.Length; a++)
            slot[a] = sample[a];
        if (_unfilled > 0 && _count > 2 * _unfilled)
            FillLead();
    }

    /// <summary>Ends with dropped samples, which mirror those before them.</summary>
    public void Close(List<long> dropped)
    {
        FillLead();
        long end = End;
        int available = 0;
        while (available < _count - 1 && end - _times[_count - 2 - available] < History)
            available++;
        for (int i = 1; i <= dropped.Count; i++)
        {
            var slot = Append(dropped[i - 1]);
            _values.AsSpan((_count - 1 - i - Math.Min(i, available)) * axes, axes).CopyTo(slot);
        }

        IsClosed = true;
    }

    /// <summary>The mean rate over the second from <paramref name="time"/>; 0 if it holds under two samples.</summary>
    public double RateAfter(long time)
    {
        int first = _cursor;
        while (first < _count - 1 && _times[first] < time)
            first++;
        int last = first;
        while (last < _count - 1 && _times[last + 1] <= time + Clock.Second)
            last++;
        return last == first ? 0 : (last - first) / Clock.Seconds(_times[last] - _times[first]);
    }

    /// <summary>Interpolates linearly, holding the first and last values beyond the ends. Times must not go back.</summary>
    public void Interpolate(long time, Span<float> destination, int stride)
    {
        int i = _cursor;
        while (i + 1 < _count && _times[i + 1] <= time)
            i++;
        _cursor = i;
        bool between = i + 1 < _count && time > _times[i];
        float share = between ? (float)(time - _times[i]) / (_times[i + 1] - _times[i]) : 0;
        for (int a = 0, at = i * axes; a < axes; a++, at++)
            destination[a * stride] = between ? _values[at] + (share * (_values[at + axes] - _values[at])) : _values[at];
    }

    private void FillLead()
    {
        for (int i = 0; i < _unfilled; i++)
            _values.AsSpan(Math.Min((2 * _unfilled) - i, _count - 1) * axes, axes).CopyTo(_values.AsSpan(i * axes));
        _unfilled = 0;
    }

    private Span<float> Append(long time)
    {
        if (_count == _times.Length)
            MakeRoom();
        _times[_count] = time;
        return _values.AsSpan(_count++ * axes, axes);
    }

    private void MakeRoom()
    {
        int stale = 0;
        while (stale < _cursor && _times[stale] < _times[_cursor] - History)
            stale++;
        if (stale < _count / 2)
        {
            Array.Resize(ref _times, 2 * _count);
            Array.Resize(ref _values, 2 * _count * axes);
            return;
        }

        (_count, _cursor) = (_count - stale, _cursor - stale);
        Array.Copy(_times, stale, _times, 0, _count);
        Array.Copy(_values, stale * axes, _values, 0, _count * axes);
    }
}
