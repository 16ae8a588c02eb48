using System.Runtime.ExceptionServices;

namespace Harken.Numerics;

/// <summary>
/// The one way the library uses several threads. Work is cut into pieces that do not depend on the thread count,
/// so results do not either. A loop inside another runs on its caller's thread.
/// </summary>
internal static class Workers
{
    private static readonly AsyncLocal<Settings?> Current = new();

    [ThreadStatic]
    private static bool _busy;

    /// <summary>The number of threads that a loop started here would use.</summary>
    public static int Count => _busy ? 1 : Current.Value?.Threads ?? Environment.ProcessorCount;

    /// <summary>Limits the threads of, and lets a token cancel, all loops until the result is disposed.</summary>
    public static IDisposable Limit(int? threads, CancellationToken cancellation = default)
    {
        var outer = Current.Value;
        return Current.Value = new Settings(threads ?? outer?.Threads, outer, cancellation.CanBeCanceled ? cancellation : outer?.Cancellation ?? default);
    }

    /// <summary>For long serial loops; <see cref="For"/> checks by itself.</summary>
    public static void ThrowIfCancelled() => Current.Value?.Cancellation.ThrowIfCancellationRequested();

    /// <summary>Runs <paramref name="body"/> for 0 to count - 1. Of several failures, the lowest index's is rethrown as it is.</summary>
    public static void For(int count, Action<int> body)
    {
        var cancellation = Current.Value?.Cancellation ?? default;
        int threads = Math.Min(Count, count);
        if (threads <= 1)
        {
            for (int i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        int next = -1, failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();
        Parallel.For(0, threads, _ =>
        {
            _busy = true;
            int i = 0;
            try
            {
                while (Volatile.Read(ref failure) is null && (i = Interlocked.Increment(ref next)) < count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(i);
                }
            }
            catch (Exception error)
            {
                lock (gate)
                {
                    if (i < failedAt)
                        (failedAt, failure) = (i, ExceptionDispatchInfo.Capture(error));
                }
            }
            finally
            {
                _busy = false;
            }
        });
        failure?.Throw();
    }

    /// <summary>Runs <paramref name="body"/> with the start and length of each chunk of a range.</summary>
    public static void ForChunks(int count, int chunk, Action<int, int> body) =>
        For((count + chunk - 1) / chunk, i => body(i * chunk, Math.Min(chunk, count - (i * chunk))));

    public static T[] Map<T>(int count, Func<int, T> body)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i));
        return results;
    }

    private sealed record Settings(int? Threads, Settings? Outer, CancellationToken Cancellation) : IDisposable
    {
        public void Dispose() => Current.Value = Outer;
    }
}
