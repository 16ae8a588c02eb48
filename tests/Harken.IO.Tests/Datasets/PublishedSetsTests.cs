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
    public void Every_window_is_cut(string name, double seconds, double overlap, int windows, int people, int activities)
    {
        var targets = Cut(name, Windowing.Sliding(seconds, overlap));

        Assert.Equal((windows, people, activities), (targets.Count, targets.SubjectNames.Count, targets.ClassCount));
    }

    [Fact]
    public void Hapt_has_the_windows_of_table_4_in_Abidine_2022() =>
        Assert.Equal([33, 70, 84, 85, 107, 139, 1407, 1544, 1722, 1801, 1958, 1979], Cut("hapt", Windowing.Sliding(2.56)).ClassCounts.Order());

    private static Targets Cut(string name, Windowing windowing) => WindowCutter.Cut(KnownDatasets.TryOpen(RealData.Set(name))!, windowing).Targets;
}
