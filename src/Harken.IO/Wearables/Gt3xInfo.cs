using System.Globalization;
using Harken.IO.Files;
using Harken.IO.Tables;

namespace Harken.IO.Wearables;

/// <summary>What decoding needs of an ActiGraph file's <c>info.txt</c> and <c>calibration.json</c>.</summary>
/// <param name="RateHz">Samples per second.</param>
/// <param name="Start">The local time at which recording was set to start; null if it is not given.</param>
/// <param name="Zone">The offset of the device's clock from UTC; null if it is not given.</param>
/// <param name="CountsPerG">The scale, unless the log gives one; 0 if it is not known.</param>
/// <param name="Turned">Whether x and y are stored turned by a right angle, as one firmware did.</param>
internal sealed record Gt3xInfo(int RateHz, DateTime? Start, TimeSpan? Zone, double CountsPerG, bool Turned)
{
    /// <summary>Takes the place of the scale where the device stored raw counts.</summary>
    public Gt3xCalibration? Calibration { get; private init; }

    public static Gt3xInfo Read(StoredFile file, StoredFile? calibration)
    {
        var fields = new HeaderFields(file);
        double rate = fields.Number("Sample Rate", 1, 4096)
            ?? throw new HarkenException($"{file} gives no usable sample rate. Download the recording from the device again.");
        bool dated = long.TryParse(fields["Start Date"], CultureInfo.InvariantCulture, out long ticks)
            && ticks > DateTime.UnixEpoch.Ticks && ticks < new DateTime(2200, 1, 1).Ticks;
        string family = string.Concat(fields["Serial Number"].Take(3));
        double scale = fields.Number("Acceleration Scale", 1, 1e6) ?? family switch { "NEO" or "CLE" or "MRA" => 341, "MOS" => 256, _ => 0 };
        var zone = ZoneOffset.InHeader(fields["TimeZone"]);
        return new Gt3xInfo((int)rate, dated ? new DateTime(ticks) : null, zone, scale, family == "MOS" && fields["Firmware"] == "1.6.0")
        {
            Calibration = calibration is null ? null : Gt3xCalibration.Read(calibration, (int)rate),
        };
    }
}
