using Harken.IO.Tables;

namespace Harken.IO.Devices;

/// <summary>Tells what wrote a table. To add a device, write a function that knows its tables and describes them, and list it here.</summary>
internal static class KnownDevices
{
    private static readonly Func<Table, Device?>[] All =
    [
        SensorLogger.Describe, PhoneApps.Phyphox, PhoneApps.PhysicsToolbox, PhoneApps.SensorLog, PhoneApps.HyperImu, PhoneApps.CoreMotion,
        ResearchExports.ActiLife, ResearchExports.GeneActiv, ResearchExports.Empatica, ResearchExports.Axivity,
        MotionSensors.MetaWear, MotionSensors.XsensMt, MotionSensors.XsensDot, MotionSensors.Shimmer, MotionSensors.Lpms,
        MotionSensors.Polar, MotionSensors.EdgeImpulse,
    ];

    public static Device Describe(Table table) =>
        All.Select(describe => describe(table)).FirstOrDefault(device => device is not null) ?? new Device(table.File.Origin ?? "table");
}
