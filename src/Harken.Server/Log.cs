using Microsoft.Extensions.Logging;

namespace Harken.Server;

internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Warning, "{Source}: {Cause}")]
    public static partial void Trouble(this ILogger logger, string source, string cause);

    [LoggerMessage(2, LogLevel.Error, "{Source} failed.")]
    public static partial void Fault(this ILogger logger, string source, Exception error);
}
