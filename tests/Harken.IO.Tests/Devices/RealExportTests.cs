using Harken.IO.Tests.Tables;
using Harken.Signals;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Devices;

/// <summary>Files that the apps and devices really wrote. The expected first sample is as stored, before the scale.</summary>
public sealed class RealExportTests
{
    private const double Degree = Math.PI / 180;

    [Theory]
    [InlineData("sensor-logger/ios-2022-09-09_13-14-55.zip", "acc", 406, 100.4, 1, -2.658, 3.150, 8.861)]
    [InlineData("sensor-logger/android-1.28", "acc", 2000, 59.4, 1, 1.424, 6.934, 7.511)]
    [InlineData("sensor-logger/ios-1.43", "gravity", 2000, 100.7, -1, 1.293, -4.557, -8.587)]
    [InlineData("sensor-logger/no-metadata", "acc", 2714, 100, -G, 0.084976, -0.274765, -0.940948)]
    [InlineData("sensor-logger-json/ios-2022-06-14_03-15-05.json", "linacc", 79, 10, -1, -0.256, 0.519, 0.060)]
    [InlineData("phyphox/android-comma", "acc", 2000, 100, 1, 1.535, 0.004, 9.449)]
    [InlineData("phyphox/ios-semicolon", "linacc", 312, 100.8, 1, 0.186, -0.111, 0.166)]
    [InlineData("phyphox/tab.csv", "acc", 2000, 500, 1, 0.041, -0.120, 9.855)]
    [InlineData("phyphox/raw-data-only.zip", "linacc", 1191, 100, 1, -0.013, 0.006, 0.027)]
    [InlineData("phyphox/two-sensors.zip", "linacc", 3222, 100, 1, 2.136, 2.580, 0.607)]
    [InlineData("physics-toolbox/multi-a.csv", "acc", 647, 14.7, G, -0.1438, 0.4596, 0.8090)]
    [InlineData("sensorlog-ios/phone.csv", "acc", 1149, 100.2, -G, 0.048401, -0.052185, -0.997086)]
    [InlineData("hyperimu/HIMU-new_with_timestamp.csv", "acc", 63, 18.7, 1, -1.176, 3.107, 9.462)]
    [InlineData("hyperimu/HIMU-new_without_timestamp.csv", "acc", 24, 20, 1, -0.239, 6.002, 7.953)]
    [InlineData("hyperimu/HIMU-filetest.csv", "linacc", 20, 10, 1, 0, 0, 0)]
    [InlineData("actilife-csv/TAS1H30182785_2019-09-17.csv.gz", "acc", 240500, 100, G, 0, 0.008, 0.996)]
    [InlineData("actilife-csv/actigraph_timestamped.csv", "acc", 4989, 40, G, -0.009, -0.053, -0.988)]
    [InlineData("geneactiv-csv/right_wrist.csv", "acc", 2000, 100, G, -0.421, -0.6751, 0.305)]
    [InlineData("axivity-cwa/ax3_testfile_unix_timestamps.csv", "acc", 210, 99.6, G, 0.328125, 0.984375, 0.203125)]
    [InlineData("axivity-cwa/ax6_testfile_formatted_timestamps.csv", "gyro", 210, 99.05, Degree, 0.275, -0.504, 15.770)]
    [InlineData("metawear", "gyro", 320, 25, Degree, 2.317, -2.500, -9.695)]
    [InlineData("xsens-dot/LFemur_20210820_202113_831.csv", "linacc", 195, 60, 1, 0.016, 0.019, -0.046)]
    [InlineData("xsens-dot/logfile_D4-22-CD-00-4D-68.csv", "linacc", 419, 60, 1, -0.001, -0.069, 0.082)]
    [InlineData("xsens-mt/data_xsens.txt", "gyro", 953, 50, 1, 0.059, -0.030, 0.051)]
    [InlineData("shimmer/read_test_data.csv", "acc", 90, 51.2, 1, -3.931, 8.421, -1.621)]
    [InlineData("lpms/hachi-0.csv", "acc", 280, 100, -G, 0.0053, 0.011575, -0.998164)]
    [InlineData("empatica-e4/a/ACC.csv", "acc", 9998, 32, G, -0.953125, 0.390625, 0.09375)]
    [InlineData("edge-impulse/good.01.csv", "acc", 6, 62.5, 1, 4.221, 1.880, -16.892)]
    [InlineData("edge-impulse/wave.01.json", "acc", 4, 100, 1, -9.81, 0.03, 1.21)]
    [InlineData("arduino-serial/hoodie-pocket.csv", "acc", 399, 38.7, G / 8192, 1760, 7664, -128)]
    public void A_real_export_reads_with_no_options(string path, string sensor, int count, double rateHz, double scale, double x, double y, double z)
    {
        var read = RecordingSource.Open(RealData.Sample(path)).Of(sensor);
        read.StartsWith(scale * x, scale * y, scale * z);
        Assert.Equal(count, read.Count);
        Assert.Equal(rateHz, read.RateHz, 0.005 * rateHz);
    }

    [Theory]
    [InlineData("arduino-serial/flex.csv", "gyro", 1190, -48.828 * Degree)]
    [InlineData("xsens-mt/MT_01200312-002-000_00B474BA.txt", "acc", 5, 9.1415)]
    public void A_real_export_with_no_rate_asks_for_one(string path, string sensor, int count, double x)
    {
        path = RealData.Sample(path);
        Assert.Contains("--rate", Assert.Throws<HarkenException>(() => RecordingSource.Open(path)).Message);
        var read = RecordingSource.Open(path, new() { RateHz = 100 }).Of(sensor);
        read.StartsWith(x);
        Assert.Equal(count, read.Count);
    }
}
