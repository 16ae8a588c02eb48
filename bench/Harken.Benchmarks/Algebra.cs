using BenchmarkDotNet.Attributes;
using Harken.Numerics;

namespace Harken.Benchmarks;

/// <summary>Float32 linear algebra on all cores.</summary>
public class Algebra
{
    private Matrix _a;
    private Matrix _definite;
    private Matrix _result;

    [Params(256, 1024, 4096)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Prepare() => (_a, _definite, _result) = (Inputs.Normal(Size, Size), Gemm.ColumnGram(Inputs.Normal(64, Size)), new Matrix(Size, Size));

    [Benchmark]
    public void Multiply()
    {
        _result.Clear();
        Gemm.Add(_result, _a, false, _a, false);
    }

    [Benchmark]
    public void Factor() => Cholesky.Factor(_definite, ridge: 64, _result);
}
