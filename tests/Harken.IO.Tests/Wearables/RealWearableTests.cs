using Harken.Signals;

namespace Harken.IO.Tests.Wearables;

public class RealWearableTests
{
    [Theory]
    [InlineData("axivity-cwa/ax3_testfile.cwa", 17400, 98.86, "2019-02-26T10:55:06.00", "2019-02-26T10:58:01.98", 0.328125, 0.984375, 0.203125)]
    [InlineData("axivity-cwa/ax6_testfile.cwa", 11320, 99.04, "2019-12-23T21:04:06.69", "2019-12-23T21:06:00.99", 0.007324, 0.071289, 0.008789)]
    [InlineData("axivity-cwa/ax3_sample.cwa", 58800, 197.24, "2020-02-12T09:03:37.48", "2020-02-12T09:08:35.59", -0.09375, -0.203125, 0.953125)]
    [InlineData("actigraph-gt3x/TAS1H30182785_2019-09-17.gt3x", 33000, 100, "2019-09-17T18:40:00-04:00", "2019-09-17T19:15:58.99-04:00", 0, 0.008, 0.996)]
    [InlineData("actigraph-gt3x/ISM_Disabled.gt3x", 9000, 30, "2021-03-19T15:57:00-05:00", "2021-03-19T16:01:59.97-05:00", 0.020, 0.012, 1.043)]
    [InlineData("actigraph-gt3x/ISM_Enabled.gt3x", 2190, 30, "2021-03-19T15:57:00-05:00", "2021-03-19T15:59:58.97-05:00", 0.020, 0.016, 1.035)]
    [InlineData("actigraph-gt3x/neo.gt3x", 18004, 30, "2021-12-20T11:55:00-06:00", "2021-12-20T12:05:00.1-06:00", -0.015, 0.029, -1.006)]
    [InlineData("geneactiv-bin/GENEActiv_testfile.bin", 5031, 85.7, "2013-05-30T10:12:54.5+01:00", "2013-05-30T10:13:53.18+01:00", 0.740522, 0.014067, -0.643903)]
    public void A_real_file_gives_its_reference_readings(string name, int samples, double rateHz, string first, string last, double x, double y, double z)
    {
        var source = RecordingSource.Open(RealData.Sample(name));

        var (times, values) = source.ReadAll(SensorKind.Accelerometer);

        Assert.Equal(samples, times.Length);
        Assert.Equal(rateHz, source.Tracks[0].RateHz, 0.03);
        Assert.Equal(0, Clock.Seconds(times[0] - DeviceFiles.Time(first)), 0.02);
        Assert.Equal(0, Clock.Seconds(times[^1] - DeviceFiles.Time(last)), 0.02);
        Assert.Equal([x, y, z], values[..3].Select(value => (double)value / Sensor.StandardGravity), (a, b) => Math.Abs(a - b) < 6e-4);
        Assert.All(times.Zip(times[1..]), pair => Assert.True(pair.First < pair.Second));
        Assert.Empty(source.Notes.Warnings);
    }

    [Fact]
    public void A_real_AX6_gives_its_reference_angular_rate()
    {
        var (_, values) = RecordingSource.Open(RealData.Sample("axivity-cwa/ax6_testfile.cwa")).ReadAll(SensorKind.Gyroscope);

        Assert.Equal([0.274658f, -0.503540f, 15.769958f], values[..3].Select(float.RadiansToDegrees), (a, b) => Math.Abs(a - b) < 1e-4);
    }
}
