using System.Numerics;
using System.Text.Json;
using Harken.IO.Files;
using Harken.Signals;

namespace Harken.IO.Wearables;

/// <summary>
/// The factory calibration of an ActiGraph that stored its converter's raw counts: an offset and a symmetric matrix for each
/// rate. This is the maker's method 2, as its reader pygt3x defines it.
/// </summary>
internal sealed record Gt3xCalibration(Vector3 Offset, Matrix4x4 Scale)
{
    /// <summary>Reads <c>calibration.json</c>; null if the device has applied it already.</summary>
    public static Gt3xCalibration? Read(StoredFile file, int rateHz)
    {
        try
        {
            using var json = JsonDocument.Parse(new MemoryStream(file.ReadStart(1 << 20)));
            var root = json.RootElement;
            if (!root.TryGetProperty("isCalibrated", out var applied) || applied.ValueKind != JsonValueKind.False)
                return null;
            if (root.GetProperty("calibrationMethod").GetInt32() != 2)
                throw Unusable(file, null);

            // Sensitivities are hundredths of a count per g; those across axes are departures from 250 counts.
            float Value(string name) => root.GetProperty(FormattableString.Invariant($"{name}_{rateHz}")).GetSingle();
            float Along(string axes) => 100 / Value("sensitivity" + axes);
            float Across(string axes) => (1 / (250 + (Value("sensitivity" + axes) / 100))) - (1 / 250f);
            var (xy, xz, yz) = (Across("XY"), Across("XZ"), Across("YZ"));
            var toG = new Matrix4x4(Along("XX"), xy, xz, 0, xy, Along("YY"), yz, 0, xz, yz, Along("ZZ"), 0, 0, 0, 0, 0);
            return new Gt3xCalibration(new Vector3(Value("offsetX"), Value("offsetY"), Value("offsetZ")), toG * Sensor.StandardGravity);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Unusable(file, error);
        }
    }

    /// <summary>Turns x, y and z in counts into m/s², in place.</summary>
    public void Apply(Span<float> samples)
    {
        for (int i = 0; i < samples.Length; i += 3)
            Vector3.TransformNormal(new Vector3(samples[i..]) - Offset, Scale).CopyTo(samples[i..]);
    }

    private static HarkenException Unusable(StoredFile file, Exception? error) =>
        new($"{file} is not a calibration that Harken can apply. Export the recording from ActiLife as CSV.", error);
}
