using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Harken.Server;

/// <summary>Warns of what a sender cannot be told, at most once in ten seconds, so that a stream of bad messages does not flood the log.</summary>
internal sealed class Warnings(ILogger logger)
{
    private readonly Allowance _allowance = new(perSecond: 0.1, most: 1);

    /// <summary>Runs work that has nobody to answer to, and reports its failure.</summary>
    public async Task Watch(string source, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception error)
        {
            Report(source, error);
        }
    }

    public void Report(string source, Exception error)
    {
        if (!_allowance.TryTake())
            return;
        if (RefusedException.StatusOf(error) is null)
            logger.Fault(source, error);
        else if (error is RedisConnectionException or RedisTimeoutException)
            logger.Trouble(source, "Redis is not answering.");
        else if (error is OrleansException or TimeoutException)
            logger.Trouble(source, $"The node that holds the stream is not answering ({error.GetType().Name}).");
        else
            logger.Trouble(source, string.Concat(error.Message.Select(c => char.IsControl(c) ? ' ' : c)));
    }
}
