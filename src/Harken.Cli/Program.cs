using System.Globalization;
using Harken.Cli;
using Harken.Cli.Output;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
using var terminal = Terminal.OfProcess();
using var interruption = new Interruption(terminal);
return App.Run(args, terminal, graceful => interruption.Graceful = graceful, interruption.Token);
