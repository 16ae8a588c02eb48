using System.Globalization;
using System.Text;
using Harken.IO.Files;

namespace Harken.IO.Wearables;

/// <summary>What decoding needs of an ActiGraph file's <c>info.txt</c>.</summary>
/// <param name="RateHz">Samples per second.</param>
/// <param name="Start">The local time at which recording was set to start; null if it is not given.</param>
/// <param name="Zone">The offset of the device's clock from UTC; null if it is not given.</param>
/// <param name="CountsPerG">The scale, unless the log gives one; 0 if it is not known.</param>
/// <param name="Turned">Whether x and y are stored turned by a right angle, as one firmware did.</param>
internal sealed record Gt3xInfo(int RateHz, DateTime? Start, TimeSpan? Zone, double CountsPerG, bool Turned)
{
    public static Gt3xInfo Read(StoredFile file)
    {
        var lines = Encoding.UTF8.GetString(file.ReadStart(1 << 16)).TrimStart('\uFEFF').Split('\n').Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries));
        string Field(string key) => lines.FirstOrDefault(pair => pair.Length == 2 && pair[0] == key)?[1] ?? "";
        double Number(string key) => double.TryParse(Field(key).Replace(',', '.'), CultureInfo.InvariantCulture, out double value) ? value : 0;

        if (Number("Sample Rate") is not (>= 1 and <= 4096 and var rate))
            throw new HarkenException($"{file} gives no usable sample rate. Download the recording from the device again.");
        DateTime? start = long.TryParse(Field("Start Date"), CultureInfo.InvariantCulture, out long ticks) && ticks > DateTime.UnixEpoch.Ticks && ticks < new DateTime(2200, 1, 1).Ticks
            ? new DateTime(ticks)
            : null;
        TimeSpan? zone = TimeSpan.TryParse(Field("TimeZone"), CultureInfo.InvariantCulture, out var offset) && IsZone(offset) ? offset : null;
        string family = string.Concat(Field("Serial Number").Take(3));
        double scale = Number("Acceleration Scale") is >= 1 and <= 1e6 and var stated ? stated : family switch { "NEO" or "CLE" or "MRA" => 341, "MOS" => 256, _ => 0 };
        return new Gt3xInfo((int)rate, start, zone, scale, family == "MOS" && Field("Firmware") == "1.6.0");
    }

    public static bool IsZone(TimeSpan offset) => Math.Abs(offset.TotalHours) <= 14 && offset.Ticks % TimeSpan.TicksPerMinute == 0;
}
