using System.Runtime.InteropServices;
using Harken.Cli.Output;

namespace Harken.Cli;

/// <summary>Ends the process at once on Ctrl+C or a termination signal, leaving no half-written file.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Terminal _terminal;
    private readonly PosixSignalRegistration[] _signals;

    public Interruption(Terminal terminal)
    {
        _terminal = terminal;
        _signals = [.. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal => PosixSignalRegistration.Create(signal, Handle))];
    }

    /// <summary>Whether the first signal only cancels <see cref="Token"/>, so that a server can finish what it has accepted.</summary>
    public bool Graceful { get; set; }

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        foreach (var signal in _signals)
            signal.Dispose();
        _stop.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        if (Graceful && !_stop.IsCancellationRequested)
        {
            signal.Cancel = true;
            _stop.Cancel();
            return;
        }

        // The signal's own action then ends the process, which tells a calling script that it was interrupted.
        _terminal.Progress.Dispose();
        AtomicFile.DiscardUnfinished();
    }
}
