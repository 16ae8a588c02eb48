using System.Globalization;

namespace Harken.Cli.Tests;

public sealed class InspectAndConvertTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Inspect_gives_the_stored_samples_and_warns_of_each_fault()
    {
        var json = CommandLine.Succeeds("inspect", Faulty(), "--json", "--report", _folder["r.html"]).Json;
        var sensor = json.GetProperty("sensors")[0];
        Assert.Equal(("acc", "wrist", 400, 50), (sensor.GetProperty("sensor").GetString(), sensor.GetProperty("placement").GetString(), sensor.GetProperty("samples").GetInt32(), sensor.GetProperty("rateHz").GetInt32()));
        Assert.Equal(0.5 * 9.80665, sensor.GetProperty("first")[1].GetDouble(), 4);
        Assert.Collection(
            json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()),
            text => Assert.Contains("clipped", text),
            text => Assert.Contains("never changes in y", text),
            text => Assert.Contains("1 dropout", text),
            text => Assert.Contains("1 gap", text));

        string page = File.ReadAllText(_folder["r.html"]);
        Assert.Contains("<svg", page);
        Assert.DoesNotContain("<b>sit", page);
    }

    [Fact]
    public void Inspect_describes_a_model_as_training_did()
    {
        string table = _folder.Write("f.csv", "subject,label,f1,f2\n" + string.Concat(Enumerable.Range(0, 60).Select(i => $"{i % 3},{"ab"[i % 2]},{(9 * (i % 2)) + (i % 5)},{i % 7}\n")));
        CommandLine.Succeeds("train", table, "--recipe", "lda", "-o", _folder["m.harken"]);

        var json = CommandLine.Succeeds("inspect", _folder["m.harken"], "--json").Json;

        Assert.Equal(["a", "b"], json.GetProperty("labels").EnumerateArray().Select(label => label.GetString()));
        Assert.Equal(("impute/lda", 1.0), (json.GetProperty("stages").GetString(), json.GetProperty("score").GetProperty("accuracy").GetDouble()));
    }

    [Fact]
    public void Inspect_sums_up_a_folder_and_a_feature_table()
    {
        File.Copy(Faulty(), _folder["data/ann/1.csv"]);
        File.Copy(Faulty(), _folder["data/bob/1.csv"]);
        var json = CommandLine.Succeeds("inspect", _folder["data"], "--json").Json;
        Assert.Equal((2, 800), (json.GetProperty("subjects").GetArrayLength(), json.GetProperty("sensors")[0].GetProperty("samples").GetInt32()));
        Assert.Equal(8, json.GetProperty("labels")[1].GetProperty("seconds").GetDouble());
        Assert.Equal(1, CommandLine.Succeeds("inspect", _folder.Write("f.csv", "label,f1,f2\na,1,\nb,2,3\n"), "--json").Json.GetProperty("missingCells").GetInt32());
    }

    [Theory]
    [InlineData("tidy.csv")]
    [InlineData("tidy.parquet")]
    public void A_converted_recording_converts_to_the_same_table_again(string name)
    {
        string[] direct = CommandLine.Succeeds("convert", Faulty()).Lines;
        Assert.Equal(["time,wrist_acc_x (m/s^2),wrist_acc_y (m/s^2),wrist_acc_z (m/s^2),label", "2024-03-14T10:00:00.000000Z,0,4.903325,9.80665,walk"], direct[..2]);
        Assert.Equal(401, direct.Length);

        CommandLine.Succeeds("convert", Faulty(), "-o", _folder[name]);
        Assert.Equal(direct, CommandLine.Succeeds("convert", _folder[name]).Lines);
    }

    [Fact]
    public void A_failed_conversion_leaves_the_old_file_alone()
    {
        string old = _folder.Write("out.csv", "old");
        Assert.Contains("--rate", CommandLine.Fails(1, "convert", _folder.Write("in.csv", "ax,ay,az\n0,0,1\n0,1,0\n"), "-o", old));
        Assert.Contains(".parquet", CommandLine.Fails(2, "convert", Faulty(), "-o", _folder["out.xlsx"]));
        Assert.Equal("old", File.ReadAllText(old));
    }

    /// <summary>Clipped at 2 g in x, dead in y, with one lost sample and a gap of a minute.</summary>
    private string Faulty() => _folder.Write("faulty.csv", "time,wrist_acc_x (g),wrist_acc_y (g),wrist_acc_z (g),label\n" + string.Concat(Enumerable.Range(0, 400).Select(i => string.Create(
        CultureInfo.InvariantCulture,
        $"{1_710_410_400_000 + (20 * i) + (i >= 200 ? 60_000 : 0)},{(i == 50 ? double.NaN : Math.Clamp(3 * Math.Sin(i / 4.0), -2, 2)):0.000},0.5,{1 + (i % 3 / 10.0)},{(i < 200 ? "walk" : "<b>sit")}\n"))));
}
