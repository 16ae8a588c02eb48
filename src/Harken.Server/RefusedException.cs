namespace Harken.Server;

/// <summary>A request that the server will not carry out, with the HTTP status that says why.</summary>
internal sealed class RefusedException(int status, string message, Exception? cause = null) : HarkenException(message, cause)
{
    public int Status { get; } = status;

    /// <summary>The status of an error that is the sender's to mend or to retry; null for a fault of the server's own.</summary>
    public static int? StatusOf(Exception error) => error switch
    {
        RefusedException refused => refused.Status,
        HarkenException => 400,
        Microsoft.AspNetCore.Http.BadHttpRequestException bad => bad.StatusCode,
        StackExchange.Redis.RedisException or TimeoutException or System.Data.Common.DbException or OrleansException => 503,
        _ => null,
    };
}
