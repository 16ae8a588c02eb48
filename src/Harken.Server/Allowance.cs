using System.Diagnostics;

namespace Harken.Server;

/// <summary>A token bucket that is refilled when asked, so that thousands of them need no timers.</summary>
internal sealed class Allowance(double perSecond, double most)
{
    private readonly Lock _lock = new();
    private double _spent;
    private long _asked = Stopwatch.GetTimestamp();

    public bool TryTake()
    {
        lock (_lock)
        {
            long now = Stopwatch.GetTimestamp();
            (_spent, _asked) = (Math.Max(0, _spent - (perSecond * Stopwatch.GetElapsedTime(_asked, now).TotalSeconds)), now);
            if (_spent + 1 > Math.Max(1, most))
                return false;
            _spent++;
            return true;
        }
    }
}
