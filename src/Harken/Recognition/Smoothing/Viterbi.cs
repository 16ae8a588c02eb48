using Harken.Numerics;

namespace Harken.Recognition;

/// <summary>
/// Finds the most likely sequence of states as windows arrive. A window is settled as soon as all surviving paths agree on it,
/// which gives exactly Viterbi's path, or else when it has waited for <c>lag</c> more windows.
/// </summary>
internal sealed class Viterbi
{
    /// <summary>No single window may rule a state out.</summary>
    private const float Floor = 1e-3f;

    private readonly Matrix _logTransitions;
    private readonly Action<long, long, Decision> _emit;
    private readonly int _states;
    private readonly int _capacity;
    private readonly (long Start, long End)[] _times;
    private readonly Matrix _evidence;
    private readonly int[] _previous;
    private readonly int[] _path;
    private readonly int[] _survivors;
    private readonly float[] _scores;
    private readonly float[] _next;
    private int _first;
    private int _waiting;
    private long? _lastEnd;

    /// <param name="logTransitions">From the row's state to the column's.</param>
    /// <param name="lag">The most windows that one waits for.</param>
    /// <param name="emit">Takes each window's times and state, with the window's own probability of that state.</param>
    public Viterbi(Matrix logTransitions, int lag, Action<long, long, Decision> emit)
    {
        (_logTransitions, _emit, _states, _capacity) = (logTransitions, emit, logTransitions.Rows, lag + 1);
        (_times, _evidence) = (new (long, long)[_capacity], new Matrix(_capacity, _states));
        (_previous, _path, _survivors) = (new int[_capacity * _states], new int[_capacity], new int[_states]);
        (_scores, _next) = (new float[_states], new float[_states]);
    }

    public void Push(long start, long end, ReadOnlySpan<float> probabilities, float novelty)
    {
        if (start > _lastEnd + (end - start > Bouts.Slack ? Bouts.Slack : 0))
            Flush();
        int slot = Slot(_waiting++);
        _times[slot] = (start, end);
        var evidence = _evidence[slot];
        float unknown = _states > probabilities.Length ? Decision.UnknownShare(novelty) : 0;
        for (int s = 0; s < _states; s++)
            evidence[s] = s < probabilities.Length ? probabilities[s] : unknown;

        for (int to = 0; to < _states; to++)
        {
            int best = to;
            for (int from = 0; from < _states; from++)
            {
                if (_scores[from] + _logTransitions[from, to] > _scores[best] + _logTransitions[best, to])
                    best = from;
            }

            _previous[(slot * _states) + to] = best;
            float likelihood = to < probabilities.Length ? (1 - unknown) * evidence[to] : unknown;
            _next[to] = (_lastEnd is null ? 0 : _scores[best] + _logTransitions[best, to]) + MathF.Log(likelihood + Floor);
        }

        float top = _next[Statistics.ArgMax(_next)];
        for (int s = 0; s < _states; s++)
            _scores[s] = _next[s] - top;
        _lastEnd = end;
        Settle(Math.Max(Agreed(), _waiting == _capacity ? 1 : 0));
    }

    /// <summary>Settles every window that waits; the next starts a new sequence.</summary>
    public void Flush()
    {
        Settle(_waiting);
        _lastEnd = null;
    }

    private int Slot(int index) => (_first + index) % _capacity;

    /// <summary>How many of the oldest windows all surviving paths agree on.</summary>
    private int Agreed()
    {
        for (int s = 0; s < _states; s++)
            _survivors[s] = s;
        for (int i = _waiting - 1; i > 0; i--)
        {
            for (int s = 0, row = Slot(i) * _states; s < _states; s++)
                _survivors[s] = _previous[row + _survivors[s]];
            if (!_survivors.AsSpan().ContainsAnyExcept(_survivors[0]))
                return i;
        }

        return 0;
    }

    private void Settle(int count)
    {
        for (int i = _waiting - 1, state = Statistics.ArgMax(_scores); count > 0 && i >= 0; state = _previous[(Slot(i--) * _states) + state])
            _path[i] = state;
        for (int i = 0; i < count; i++)
            _emit(_times[Slot(i)].Start, _times[Slot(i)].End, new Decision(_path[i], _evidence[Slot(i), _path[i]]));
        (_first, _waiting) = (Slot(count), _waiting - count);
    }
}
