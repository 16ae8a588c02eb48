using System.Numerics;
using Harken.IO.Datasets;
using Harken.IO.Files;
using Harken.Kinematics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.IO.Tests.Kinematics;

public class RecordedMotionTests
{
    /// <summary>The errors are as Laidig et al. (2021) define them, and the bounds 1.3 times those of VQF.</summary>
    [Theory]
    [InlineData("07_undisturbed_fast_rotation_B", 1.75, 1.02)]
    [InlineData("33_disturbed_attached_magnet_2cm", 3.75, 0.60)]
    public void Orientation_on_BROAD_is_near_the_reference_filters(string trial, double referenceTotal, double referenceInclination)
    {
        var file = StoredFile.OnDisk(Path.Combine(RealData.Set("broad"), "data_mat", trial + ".mat"));
        var variables = MatFile.Read(file).ToDictionary(variable => variable.Name);
        var (optical, moving) = (variables["opt_quat"].ToMatrix(), variables["movement"].Numbers);
        var recording = Recording.Read(Broad.Open(file));
        var (frames, device) = (recording.Runs.Single().Samples.Transposed(), Device.In(recording.Layout).Single());
        List<Quaternion> errors = [];
        for (int i = 0; i < optical.Rows; i++)
        {
            device.Update(frames[i]);
            if (moving[i] > 0 && float.IsFinite(optical[i, 0]))
                errors.Add(Quaternion.Normalize(device.Orientation * Quaternion.Conjugate(Rotations.Read(optical[i]))));
        }

        double Degrees(Func<Quaternion, double> cosine) => double.RadiansToDegrees(Math.Sqrt(errors.Average(e => Math.Pow(2 * Math.Acos(Math.Min(1, cosine(e))), 2))));
        double total = Degrees(e => Math.Abs(e.W)), inclination = Degrees(e => double.Hypot(e.W, e.Z));
        TestContext.Current.TestOutputHelper!.WriteLine($"{trial}: total {total:0.00}, inclination {inclination:0.00}");
        Assert.InRange(total, 0, 1.3 * referenceTotal);
        Assert.InRange(inclination, 0, 1.3 * referenceInclination);
    }

    [Fact]
    public void The_elbows_of_OpenPack_stay_within_what_elbows_can_do()
    {
        var angles = SignalChain.Apply([new JointAngles()], KnownDatasets.TryOpen(RealData.Set("openpack"))!.Recordings[0]);

        Assert.Equal(["right_elbow.flexion", "right_elbow.pronation", "left_elbow.flexion", "left_elbow.pronation"], angles.Layout.Channels);
        float[][] spreads = [.. angles.Layout.Channels.Select((name, c) =>
        {
            float[] sorted = [.. angles.Runs.SelectMany(run => run.Samples[c].ToArray()).Order()];
            float[] spread = [.. new[] { 0.01, 0.5, 0.99 }.Select(share => Numerics.Statistics.Quantile(sorted, share))];
            TestContext.Current.TestOutputHelper!.WriteLine($"{name}: 1% {spread[0]:0}, median {spread[1]:0}, 99% {spread[2]:0}");
            return spread;
        })];
        Assert.All(spreads, spread => Assert.InRange(spread[2] - spread[0], 60, 180));
        Assert.All(new[] { spreads[0], spreads[2] }.SelectMany(flexion => flexion), degrees => Assert.InRange(degrees, -20, 150));
    }
}
