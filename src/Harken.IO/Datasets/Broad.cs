using Harken.IO.Files;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>
/// A trial of the Berlin Robust Orientation Estimation Assessment Dataset (Laidig et al. 2021). Its optical orientation is the
/// reference to be estimated, so it is no part of the recording.
/// </summary>
internal static class Broad
{
    public static RecordingSource Open(StoredFile file)
    {
        var variables = MatFile.Read(file);
        MatArray? Variable(string name) => variables.Find(array => array.Name == name && array.Numbers.Length > 0);
        if (Variable("imu_acc") is not { Columns: 3 } acc || Variable("sampling_rate") is not { } rate)
        {
            throw new HarkenException($"{file} has the variables {Names.List(variables.Select(array => array.Name))}.\n"
                + "A recording in a MAT-file needs imu_acc (N by 3, m/s²) and sampling_rate, and may have imu_gyr and imu_mag. Otherwise export it as CSV.");
        }

        var table = new Matrix(acc.Rows, 9);
        List<SensorColumns> sensors = [];
        foreach (var (name, kind) in new[] { ("imu_acc", SensorKind.Accelerometer), ("imu_gyr", SensorKind.Gyroscope), ("imu_mag", SensorKind.Magnetometer) })
        {
            if (Variable(name) is not { } values)
                continue;
            if ((values.Rows, values.Columns) != (acc.Rows, 3))
                throw new HarkenException($"{file}: {name} is {values.Rows} by {values.Columns}, and must be {acc.Rows} by 3 like imu_acc.");
            values.ToMatrix().CopyTo(table.SliceColumns(3 * sensors.Count, 3));
            sensors.Add(new SensorColumns(new Sensor(kind), 3 * sensors.Count));
        }

        return new ColumnMap(sensors, rate.Numbers[0]).ToSource(file.FullName, table) with { Format = "broad" };
    }
}
