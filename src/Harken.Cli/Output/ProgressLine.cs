using System.Diagnostics;

namespace Harken.Cli.Output;

/// <summary>
/// One line that shows what is being done and how far it has come. Work that ends within a moment never shows it, and
/// without a screen it does nothing. Thread-safe.
/// </summary>
internal sealed class ProgressLine(TextWriter? screen, int width) : IProgress<WorkProgress>, IDisposable
{
    private const int BarLength = 24;
    private const string Spinner = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

    private readonly Lock _gate = new();
    private readonly OrderedDictionary<string, WorkProgress> _tasks = [];
    private Timer? _timer;
    private string _status = "";
    private long _started;
    private int _frame;
    private bool _shown;
    private bool _disposed;

    public void Begin(string status)
    {
        lock (_gate)
        {
            _tasks.Clear();
            _status = status;
            Start();
        }
    }

    public void Report(WorkProgress value)
    {
        if (screen is null)
            return;
        lock (_gate)
        {
            if (value.Done >= value.Total)
                _tasks.Remove(value.Task);
            else
                _tasks[value.Task] = value;
            Start();
        }
    }

    /// <summary>Lets something else write a line, above the bar.</summary>
    public void Interrupt(Action write)
    {
        lock (_gate)
        {
            Erase();
            write();
        }
    }

    public void End()
    {
        lock (_gate)
        {
            _timer?.Dispose();
            (_timer, _status) = (null, "");
            _tasks.Clear();
            Erase();
        }
    }

    public void Dispose()
    {
        _disposed = true;
        End();
    }

    /// <summary>The line as it stands: the outermost task has the bar, and the latest one inside it a count.</summary>
    internal string Describe()
    {
        string text = _status;
        if (_tasks.Count > 0)
        {
            var (task, done, total) = _tasks.GetAt(0).Value;
            int filled = (int)(BarLength * (long)Math.Max(0, done) / total);
            text += $"  {new string('█', filled)}{new string('░', BarLength - filled)} {done}/{total} {task}";
        }

        if (_tasks.Count > 1 && _tasks.GetAt(_tasks.Count - 1).Value is var inner)
            text += $", {inner.Done}/{inner.Total} {inner.Task}";
        return Terminal.Harmless(text.TrimStart());
    }

    private void Start()
    {
        if (screen is null || _timer is not null || _disposed)
            return;
        _started = Stopwatch.GetTimestamp();
        _timer = new Timer(_ => Draw(), null, 300, 120);
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (_timer is null)
                return;
            string line = $"{Spinner[_frame++ % Spinner.Length]} {(int)Stopwatch.GetElapsedTime(_started).TotalSeconds} s  {Describe()}";
            screen!.Write($"\r{line[..Math.Min(line.Length, Math.Min(width, 100) - 1)]}\e[K");
            _shown = true;
        }
    }

    private void Erase()
    {
        if (_shown)
            screen!.Write("\r\e[K");
        _shown = false;
    }
}
