using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using Harken.Cli;
using Harken.Cli.Output;

namespace Harken.Server.Tests.Commands;

public class CommandTests
{
    [Theory]
    [InlineData("serve --udp-allow 10.0.0.0/8", "no effect without --udp")]
    [InlineData("serve --udp 0 --udp-allow home", "not an IP address")]
    [InlineData("serve --tcp 127.0.0.1", "must be a port")]
    [InlineData("serve --urls 8000", "not an address to listen on")]
    [InlineData("serve --urls https://127.0.0.1:0", "needs --certificate")]
    [InlineData("replay walk.csv --url localhost", "--url must be")]
    public void Bad_options_are_explained(string line, string fault)
    {
        using var error = new StringWriter();
        using var terminal = new Terminal(TextWriter.Null, error);

        Assert.Equal(App.BadUsage, App.Run(line.Split(' '), terminal, cancellation: Scene.Cancel));
        Assert.Contains(fault, error.ToString());
    }

    [Fact]
    public void Listing_the_commands_loads_none_of_the_servers_assemblies()
    {
        var context = new WatchedContext();

        var app = context.LoadFromAssemblyPath(typeof(App).Assembly.Location).GetType(typeof(App).FullName!)!;
        app.GetMethod(nameof(App.Verbs))!.Invoke(null, null);

        Assert.Contains("System.CommandLine", context.Asked);
        Assert.DoesNotContain(context.Asked, name => name.Contains("Server") || name.Contains("Orleans") || name.Contains("AspNetCore"));
    }

    [Fact]
    public async Task Replay_plays_a_file_and_says_what_it_did()
    {
        using var folder = new TempFolder();
        await using var node = await TestServer.Start(new() { Token = "secret" });
        var rows = Scene.Messages.SelectMany(batch => Enumerable.Range(0, batch.Blocks[0].Count).Select(i => string.Join(',', batch.Blocks
            .SelectMany(block => block.Slice(i, 1).Values.ToArray())
                .Select(value => FormattableString.Invariant($"{value}")).Prepend(Signals.Clock.Utc.Format(batch.Blocks[0].Times.Span[i])))));
        string file = folder.Write(
            "day.csv", string.Join('\n', rows.Prepend("time,acc_x (m/s^2),acc_y (m/s^2),acc_z (m/s^2),gyro_x (rad/s),gyro_y (rad/s),gyro_z (rad/s)")));

        using var replay = ServeProcess.Launch("replay", file, "--url", node.Server.Urls[0], "--speed", "0", "--json");
        string output = await replay.StandardOutput.ReadToEndAsync(Scene.Cancel);
        await replay.WaitForExitAsync(Scene.Cancel);

        Assert.True(replay.ExitCode == 0, await replay.StandardError.ReadToEndAsync(Scene.Cancel));
        Assert.Equal(Scene.Expected.Count, JsonElement.Parse(output).GetProperty("windows").GetInt32());
        Scene.AssertSame(Scene.Expected, await node.Api.Windows("day"));
    }

    private sealed class WatchedContext : AssemblyLoadContext
    {
        public List<string> Asked { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name!);
            return null;
        }
    }
}
