using Harken.Data;
using Harken.IO.Datasets;
using Harken.Signals;

namespace Harken.IO.Tests.Datasets;

public class PublishedSetsTests
{
    [Theory]
    [InlineData("dsads", 5, 0, 9120, 8, 19)]
    [InlineData("hapt", 3, 0.5, 9070, 30, 12)]
    [InlineData("motionsense", 3, 0.5, 18307, 24, 6)]
    public void Every_window_is_cut(string name, double seconds, double overlap, int windows, int people, int activities) =>
        Assert.Equal((windows, people, activities), Sizes(WindowCutter.Cut(Open(name), Windowing.Sliding(seconds, overlap)).Targets));

    [Theory]
    [InlineData("ui-prmd", 990, 10, 10)]
    [InlineData("openpack", 193, 1, 10)]
    [InlineData("unimib-2016", 1699, 30, 8)]
    public void Every_segment_is_cut(string name, int segments, int people, int activities) =>
        Assert.Equal((segments, people, activities), Sizes(WindowCutter.Cut(Open(name), Windowing.Segments).Targets));

    [Fact]
    public void Hapt_has_the_windows_of_table_4_in_Abidine_2022() => Assert.Equal(
        [33, 70, 84, 85, 107, 139, 1407, 1544, 1722, 1801, 1958, 1979],
        WindowCutter.Cut(Open("hapt"), Windowing.Sliding(2.56)).Targets.ClassCounts.Order());

    [Fact]
    public void The_table_of_Wisdm_has_43_features_and_missing_cells()
    {
        var table = Open("wisdm/WISDM_ar_v1.1/WISDM_ar_v1.1_transformed.arff").Table!;

        Assert.Equal((5418, 36, 6), Sizes(table.Targets));
        Assert.Equal(43, table.Columns);
        Assert.Contains(float.NaN, table.Values.Span.ToArray());
    }

    [Fact]
    public void A_trial_of_Broad_has_the_values_that_SciPy_reads()
    {
        var recording = Recording.Read(KnownDatasets.TryOpenRecording(RealData.Set("broad/data_mat/07_undisturbed_fast_rotation_B.mat"))!);

        var samples = Assert.Single(recording.Runs).Samples;
        Assert.Equal((9, 52518), (samples.Rows, samples.Columns));
        Assert.Equal([9.860071f, 0.00745779f, 15.02417f], [samples[2, 0], samples[3, 0], samples[7, 0]], (a, b) => Math.Abs(a - b) < 1e-5);
    }

    private static Dataset Open(string name) => KnownDatasets.TryOpen(RealData.Set(name))!;

    private static (int, int, int) Sizes(Targets targets) => (targets.Count, targets.SubjectNames.Count, targets.ClassCount);
}
