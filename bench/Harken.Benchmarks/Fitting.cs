using BenchmarkDotNet.Attributes;
using Harken.Data;
using Harken.Learners;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Benchmarks;

/// <summary>The stages that most of a training run is spent in, on 8,000 rows of 800 features.</summary>
public class Fitting
{
    private readonly FeatureTable _table = Inputs.Table(8000, 800);
    private readonly FitContext _context = new();

    [Benchmark]
    public object NormalScores() => new NormalScores().Fit(_table, _context).ApplyAll(_table);

    [Benchmark]
    public object Bins() => new BinnedTable(_table);

    [Benchmark]
    public object Forest() => new RandomForest { Trees = 100 }.Fit(_table, _context);

    [Benchmark]
    public object ExtraTrees() => new ExtraTrees { Trees = 100 }.Fit(_table, _context);

    [Benchmark]
    public object Discriminant() => new Lda().Fit(_table, _context);

    [Benchmark]
    public object SupportVectors() => new Svm().Fit(_table, _context);
}
