// Labels samples as they arrive on standard input, and prints a line whenever the activity changes.
//
//     Streaming [MODEL] < samples.csv
//
// A line is a time in seconds and then the axes of each of the model's sensors, in m/s² and rad/s; any further cells are
// ignored. With no MODEL it uses the built-in one, which takes "time,x,y,z" of an accelerometer.
using System.Globalization;
using Harken;
using Harken.Recognition;
using Harken.Signals;

try
{
    return Label(args.Length > 0 ? Recognizer.Load(args[0]) : Recognizer.BuiltIn);
}
catch (HarkenException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static int Label(Recognizer model)
{
    var stream = model.OpenStream();
    float[] values = new float[model.Sensors.Sum(sensor => sensor.Axes.Count)];
    string? current = null;
    for (int number = 1; Console.ReadLine() is { } line; number++)
    {
        if (TryParse(line, out double seconds, values))
        {
            int first = 0;
            foreach (var sensor in model.Sensors)
            {
                Show(stream.Push(sensor, Clock.Nanoseconds(seconds), values.AsSpan(first, sensor.Axes.Count)));
                first += sensor.Axes.Count;
            }
        }
        else if (number > 1 && line.Length > 0) // The first line may be a header.
        {
            Console.Error.WriteLine($"Line {number} is not a time in seconds and {values.Length} numbers for {string.Join(", ", model.Sensors)}.");
            return 1;
        }
    }

    Show(stream.Flush());
    return 0;

    void Show(ReadOnlySpan<RecognizedActivity> windows)
    {
        foreach (var window in windows)
        {
            if (window.Level != model.Level || window.Label == current)
                continue;
            current = window.Label;
            Console.WriteLine($"{Clock.Elapsed.Format(window.Start)} s: {window.Label} ({window.Confidence:P0})");
        }
    }
}

static bool TryParse(string line, out double seconds, float[] values)
{
    string[] cells = line.Split(',');
    bool read = double.TryParse(cells[0], CultureInfo.InvariantCulture, out seconds) && double.IsFinite(seconds) && cells.Length > values.Length;
    for (int i = 0; read && i < values.Length; i++)
        read = float.TryParse(cells[i + 1], CultureInfo.InvariantCulture, out values[i]);
    return read;
}
