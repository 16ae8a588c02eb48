using System.Diagnostics;

namespace Harken.Server.Tests.Commands;

/// <summary><c>harken serve</c> as a process of its own, on a free loopback port.</summary>
internal sealed class ServeProcess(Process process, string url) : IDisposable
{
    public Api Api { get; } = new(url, "secret");

    public static Process Launch(params string[] args) => Process.Start(
        new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "Harken.Cli.dll"), .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["HARKEN_TOKEN"] = "secret" },
        })!;

    public static async Task<ServeProcess> Start(params string[] args)
    {
        var process = Launch(["serve", "--urls", "http://127.0.0.1:0", .. args]);
        var errors = process.StandardError.ReadToEndAsync(Scene.Cancel);
        string? line = await process.StandardOutput.ReadLineAsync(Scene.Cancel);
        return new ServeProcess(process, line?.Split(' ')[^1] ?? throw new InvalidOperationException(await errors));
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        Api.Dispose();
    }
}
