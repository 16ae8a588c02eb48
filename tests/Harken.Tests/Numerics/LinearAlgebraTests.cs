using Harken.Numerics;

namespace Harken.Tests.Numerics;

public class LinearAlgebraTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(7, 5, 33)]
    [InlineData(13, 257, 31)]
    [InlineData(203, 530, 131)]
    public void Products_agree_with_plain_loops(int rows, int depth, int columns)
    {
        Matrix a = Toy.Normal(rows, depth, 1), b = Toy.Normal(depth, columns, 2), expected = Plain(a, b);

        Toy.AssertClose(expected, Gemm.Multiply(a, b), 1e-4);
        Toy.AssertClose(expected, Gemm.MultiplyTransposed(a, b.Transposed()), 1e-4);
        Toy.AssertClose(expected, Gemm.TransposeMultiply(a.Transposed(), b), 1e-4);
        Toy.AssertClose(Plain(a.Transposed(), a), Gemm.ColumnGram(a), 1e-4);
        Toy.AssertClose(Plain(a, a.Transposed()), Gemm.RowGram(a), 1e-4);
    }

    [Fact]
    public void A_row_maps_to_the_same_bits_alone_as_in_a_batch()
    {
        var map = new LinearMap(Toy.Normal(19, 600, 1), Toy.Normal(1, 19, 2)[0].ToArray());
        Matrix input = Toy.Normal(15, 600, 3), batch = new(15, 19), alone = new(15, 19);

        map.Apply(input, batch);
        for (int r = 0; r < input.Rows; r++)
            map.Apply(input.SliceRows(r, 1), alone.SliceRows(r, 1));

        Assert.Equal(batch.Span, alone.Span);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(128)]
    [InlineData(301)]
    [InlineData(1100)]
    public void Cholesky_solves(int size)
    {
        Matrix a = Gemm.ColumnGram(Toy.Normal((2 * size) + 5, size)), x = Toy.Normal(5, size, 1), b = Plain(x, a);

        Cholesky.Factor(a).Solve(b);

        Toy.AssertClose(x, b, 1e-3);
    }

    [Fact]
    public void Cholesky_refuses_an_indefinite_matrix() => Assert.Null(Cholesky.TryFactorInPlace(Matrix.FromRows([[1, 2], [2, 1]])));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(60, 60)]
    [InlineData(60, 7)]
    public void Eigenvectors_rebuild_an_indefinite_or_singular_matrix(int size, int rank)
    {
        Matrix a = Gemm.ColumnGram(Toy.Normal(rank, size)), scaled = new(size, size);
        Gemm.Add(a, Toy.Normal(rank, size, 1), true, Toy.Normal(rank, size, 1), false, -1);

        var (values, vectors) = SymmetricEigen.Of(a);

        for (int i = 0; i < size * size; i++)
            scaled[i / size, i % size] = (float)values[i / size] * vectors[i / size, i % size];
        Toy.AssertClose(a, Plain(vectors.Transposed(), scaled), 1e-4);
        Assert.Equal(values.OrderDescending(), values);
    }

    [Fact]
    public void K_means_finds_separate_clouds()
    {
        var clouds = Toy.Blobs(distance: 30);

        int[] found = KMeans.Fit(clouds.Values, 3, new Rng(0)).Assignment;

        Assert.Equal(3, found.Distinct().Count());
        Assert.Equal(3, found.Zip(clouds.Labels).Distinct().Count());
    }

    private static Matrix Plain(Matrix a, Matrix b)
    {
        var c = new Matrix(a.Rows, b.Columns);
        for (int i = 0; i < c.Span.Length; i++)
        {
            double sum = 0;
            for (int k = 0; k < a.Columns; k++)
                sum += (double)a[i / c.Columns, k] * b[k, i % c.Columns];
            c.Span[i] = (float)sum;
        }

        return c;
    }
}
