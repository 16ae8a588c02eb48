using System.Globalization;
using Harken.IO.Files;
using Harken.Numerics;

namespace Harken.IO.Tests.Files;

public class NumberTests
{
    [Fact]
    public void Both_parsers_accept_just_what_the_framework_does_and_give_its_value()
    {
        const string Alphabet = "01234567890123456789..-+eE/:µ";
        var rng = new Rng(1);
        for (int round = 0; round < 100_000; round++)
        {
            string text = string.Concat(Enumerable.Range(0, rng.Next(13)).Select(_ => Alphabet[rng.Next(Alphabet.Length)]));
            double? expected = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

            Assert.Equal((text, expected), (text, Utf8Number.TryParse(text.Bytes(), out value) ? value : null));
            Assert.Equal((text, expected), (text, Utf8Number.TryParse($"7{text}123456789".Bytes(), 1, text.Bytes().Length, out value) ? value : null));
        }
    }

    [Theory]
    [InlineData("2.8858451e-001", '.', 0.28858451)]
    [InlineData("−9,854835510E0", ',', -9.85483551)]
    [InlineData("-1,25", ',', -1.25)]
    [InlineData("0.000000000000000000000000123456789012345678901234", '.', 1.23456789012345678901234e-25)]
    [InlineData("123456789012345678901234567", '.', 1.23456789012345678901234567e26)]
    public void Long_and_foreign_spellings_are_read(string text, char mark, double expected)
    {
        Assert.True(Utf8Number.TryParse($"{text}         ".Bytes(), 0, text.Bytes().Length, out double value, (byte)mark));
        Assert.Equal(1, value / expected, 1e-15);
    }

    [Theory]
    [InlineData("1,2.5,-3\n4,5,6")]
    [InlineData("\uFEFF  1.0000000e+000  2.5000000e+000 -3.0000000e+000\r\n\r\n4\t5\t6,\r\n")]
    public void A_grid_is_the_same_however_it_is_spaced(string text)
    {
        using var folder = new TempFolder();
        using var grid = NumberGrid.Read(StoredFile.OnDisk(folder.Write("a.txt", text)));

        Assert.Equal(3, grid.Values.Columns);
        Assert.Equal([1, 2.5f, -3, 4, 5, 6], grid.Values.Span.ToArray());
    }

    [Theory]
    [InlineData("1,2,3\n4,,6\n", "line 2: 2 numbers where 3")]
    [InlineData("1,2,3\n\n4,5,six\n", "line 3: 'six' is not a number")]
    [InlineData("\n", "holds no numbers")]
    public void A_fault_in_a_grid_names_its_line(string text, string expected)
    {
        using var folder = new TempFolder();

        Assert.Contains(expected, Assert.Throws<HarkenException>(() => NumberGrid.Read(StoredFile.OnDisk(folder.Write("a.txt", text)))).Message);
    }
}
