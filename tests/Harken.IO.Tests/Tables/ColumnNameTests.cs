using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Tests.Tables;

public sealed class ColumnNameTests
{
    [Theory]
    [InlineData("acc_x (g)", "acc", "x", "g")]
    [InlineData("ACCY", "acc", "y", null)]
    [InlineData("aZ", "acc", "z", null)]
    [InlineData("accel_x_mg", "acc", "x", "mg")]
    [InlineData("X-Acceleration [m/s²]", "acc", "x", "m/s^2")]
    [InlineData("right_wrist_acc_x", "right_wrist_acc", "x", null)]
    [InlineData("gyro_y_LeftAnkle (°/s)", "left_ankle_gyro", "y", "deg/s")]
    [InlineData("Angular velocity Z(rad/s)", "gyro", "z", "rad/s")]
    [InlineData("Gyro-X (d/s)", "gyro", "x", "deg/s")]
    [InlineData("gx", "gyro", "x", null)]
    [InlineData("imu2_gyr_x_deg_s", "imu2_gyro", "x", "deg/s")]
    [InlineData("acc1_x", "1_acc", "x", null)]
    [InlineData("Linear Acceleration y (m/s^2)", "linacc", "y", "m/s^2")]
    [InlineData("userAcceleration.x", "linacc", "x", null)]
    [InlineData("gravityY", "gravity", "y", null)]
    [InlineData("Magnetic field x (µT)", "mag", "x", "uT")]
    [InlineData("Zrychlení x (m/s^2)", "acc", "x", "m/s^2")]
    [InlineData("Accélération x (m/s²)", "acc", "x", "m/s^2")]
    [InlineData("chest_quat_w", "chest_quat", "w", null)]
    [InlineData("q3", "quat", "z", null)]
    [InlineData("right_elbow.flexion (deg)", "right_elbow_angle", "flexion", "deg")]
    [InlineData("left_knee.internal_rotation", "left_knee_angle", "internal_rotation", null)]
    [InlineData("right_knee_flexion (rad)", "right_knee_angle", "flexion", "rad")]
    [InlineData("knee_angle", "knee_angle", "angle", null)]
    public void An_axis_is_known_by_its_words(string text, string sensor, string axis, string? unit)
    {
        var column = ColumnName.Parse(text);
        Assert.Equal((ColumnRole.Axis, sensor, axis, unit), (column.Role, new Sensor(column.Kind!.Value, column.Placement).Name, column.Axis, column.Unit?.Name));
    }

    [Theory]
    [InlineData("Time (s)", "Time")]
    [InlineData("timestamp_ms", "Time")]
    [InlineData("mean_acc_x", "Statistic")]
    [InlineData("tBodyAcc-std()-X", "Statistic")]
    [InlineData("x (mm)", "Other")]
    [InlineData("OriInc_q0", "Other")]
    [InlineData("position_x", "Other")]
    [InlineData("gyro_bias_x", "Other")]
    [InlineData("EulerX (deg)", "Other")]
    [InlineData("Participant ID", "Subject")]
    [InlineData("Activity", "Label")]
    [InlineData("trial", "Recording")]
    public void Other_columns_have_their_roles(string text, string role) => Assert.Equal(role, ColumnName.Parse(text).Role.ToString());

    [Theory]
    [InlineData("label", "activity")]
    [InlineData("label (operation)", "operation")]
    [InlineData("action_label", "action")]
    public void A_label_may_name_its_level(string text, string level) => Assert.Equal(level, ColumnName.Parse(text).Level);
}
