namespace Harken.Reports.Html;

/// <summary>Gives names colours, in order. The first seven are Okabe and Ito's, which most colour-blind readers can tell apart.</summary>
internal sealed class Palette
{
    private static readonly string[] Colours =
    [
        "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#e3d33a", "#6f4bb8", "#8c5a3c", "#94c95a",
        "#b0204f", "#1fc4c0", "#ffb3a1", "#3b4f8f", "#7a7d1c", "#c2a5f5", "#17665e", "#f062d0", "#d2b48c", "#5f6b7a",
    ];

    private readonly Dictionary<string, string> _colours = new(StringComparer.Ordinal) { ["unknown"] = "#9aa3ad", ["non-wear"] = "#d3d8de" };

    public Palette(IEnumerable<string> names)
    {
        foreach (var (i, name) in names.Distinct().Where(name => !_colours.ContainsKey(name)).ToArray().Index())
            _colours[name] = i < Colours.Length ? Colours[i] : $"hsl({i * 137 % 360} 60% {38 + (i % 3 * 12)}%)";
    }

    public string this[string name] => _colours[name];

    public void WriteLegend(Markup html, IEnumerable<string> names)
    {
        html.Write($"<ul class=\"legend\">");
        foreach (string name in names)
            html.Write($"<li><i style=\"background:{this[name]}\"></i>{name}</li>");
        html.Write($"</ul>");
    }
}
