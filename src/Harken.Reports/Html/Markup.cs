using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Harken.Reports.Html;

/// <summary>Writes HTML from interpolated strings. Literal parts are markup and every hole is escaped, so users' text stays text.</summary>
internal sealed class Markup(TextWriter output)
{
    public void Write(Template template) => output.Write(template.Text);

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(string text) => Text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number) => Text.Append(CultureInfo.InvariantCulture, $"{number:0.##}");
    }
}
