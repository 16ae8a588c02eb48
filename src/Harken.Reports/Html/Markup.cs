using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Harken.Reports.Html;

/// <summary>Writes HTML from interpolated strings. Literal parts are markup and every hole is escaped, so users' text stays text.</summary>
internal sealed partial class Markup(TextWriter output)
{
    public void Write(Template template) => output.Write(template.Text);

    /// <summary>Writes text that may wrap inside long names such as <c>stats18/pca/knn</c> or <c>wrist_acc_x.mean</c>.</summary>
    public void WriteWrappable(string text) =>
        output.Write(text.Length > 16 ? Joints().Replace(WebUtility.HtmlEncode(text), "$0<wbr/>") : WebUtility.HtmlEncode(text));

    [GeneratedRegex(@"[/_.|,](?=\p{L})")]
    private static partial Regex Joints();

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(string text) => Text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number) => Text.Append(CultureInfo.InvariantCulture, $"{number:0.##}");
    }
}
