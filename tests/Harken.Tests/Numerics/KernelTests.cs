using System.Numerics;
using Harken.Numerics;

namespace Harken.Tests.Numerics;

public class KernelTests
{
    public static TheoryData<int> AwkwardLengths => [1, 2, 3, 15, 16, 17, 49, 125, 127, 128, 131, 150, 262, 1009, 2100];

    [Theory]
    [MemberData(nameof(AwkwardLengths))]
    public void The_FFT_agrees_with_the_definition(int length)
    {
        Matrix input = Toy.Normal(2, length, length), output = new(2, length), expected = new(2, length);
        Scalar[] re = new Scalar[length], im = new Scalar[length];
        Simd.ToLanes<Scalar>(input.SliceRows(0, 1), re);
        Simd.ToLanes<Scalar>(input.SliceRows(1, 1), im);

        Fft.For(length).Forward<Scalar>(re, im);

        for (int k = 0; k < length; k++)
        {
            var sum = Enumerable.Range(0, length).Aggregate(
                Complex.Zero, (s, j) => s + (new Complex(input[0, j], input[1, j]) * Complex.FromPolarCoordinates(1, -Math.Tau * j * k / length)));
            (expected[0, k], expected[1, k], output[0, k], output[1, k]) = ((float)sum.Real, (float)sum.Imaginary, re[k].Value, im[k].Value);
        }

        Toy.AssertClose(expected, output, 2e-4);
    }

    [Theory]
    [MemberData(nameof(AwkwardLengths))]
    public void The_network_sorts_every_lane(int length)
    {
        Matrix rows = Toy.Normal(SimdPortable.Lanes, length, length), sorted = new(rows.Rows, length);
        var lanes = new SimdPortable[SortingNetwork.RoomFor(length)];
        Simd.ToLanes<SimdPortable>(rows, lanes);

        SortingNetwork.Sort<SimdPortable>(lanes, length);

        Simd.FromLanes<SimdPortable>(lanes, sorted);
        for (int r = 0; r < rows.Rows; r++)
            Assert.Equal(rows[r].ToArray().Order(), sorted[r].ToArray());
    }

    [Fact]
    public void Logarithms_are_right_to_a_few_units_of_the_last_place()
    {
        static void Check<T>()
            where T : unmanaged, ISimd<T>
        {
            float[] result = new float[1];
            for (float x = 1e-30f; x < 1e38f; x *= 1.013f)
            {
                Simd.StorePart(T.Log(T.All(x)), result);
                Assert.Equal(Math.Log(x), result[0], 4e-7 * Math.Abs(Math.Log(x)));
            }
        }

        Check<SimdPortable>();
        Check<Simd512>();
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(8, 4)]
    [InlineData(23, 7)]
    [InlineData(41, 130)]
    public void Transposing_moves_every_value_and_no_other(int rows, int columns)
    {
        Matrix source = Toy.Normal(rows, columns + 3).SliceColumns(1, columns), frame = new(columns + 2, rows + 2);

        source.TransposeTo(frame.Block(1, 1, columns, rows));

        for (int r = 0; r < frame.Rows; r++)
        {
            for (int c = 0; c < frame.Columns; c++)
                Assert.Equal(r > 0 && r <= columns && c > 0 && c <= rows ? source[c - 1, r - 1] : 0, frame[r, c]);
        }
    }

    [Fact]
    public void The_product_kernel_agrees_with_its_scalar_twin()
    {
        Matrix a = Toy.Normal(13, 37, 1), b = Toy.Normal(37, 35, 2), panels = new(18 * 37, 2), twin = new(13, 35);

        GemmKernel.Pack(b, transposed: false, panels, 0, 18);
        GemmKernel.Multiply<Scalar>(twin, a, panels, 1);

        Toy.AssertClose(twin, Gemm.Multiply(a, b), 1e-5);
    }

    [Fact]
    public void Of_several_failures_in_parallel_the_first_is_reported_as_it_is()
    {
        var error = Assert.Throws<HarkenException>(() => Workers.For(100, i => _ = i < 40 ? 0 : throw new HarkenException($"{i}")));

        Assert.Equal("40", error.Message);
    }
}
