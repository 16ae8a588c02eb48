using System.Globalization;
using BenchmarkDotNet.Running;
using Harken.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["figures"]:
        Figures.Print();
        break;
    case ["growth"]:
        Growth.Print();
        break;
    case ["growth", string name]:
        Growth.RunOne(name);
        break;
    case ["smoothing", string path]:
        Smoothing.Print(path);
        break;
    case ["adaptation", string path]:
        NarrowAdaptation.Print(path);
        break;
    case ["adapting-twice", string path, string recipe]:
        AdaptingTwice.Print(path, recipe);
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Figures).Assembly).Run(args);
        break;
}
