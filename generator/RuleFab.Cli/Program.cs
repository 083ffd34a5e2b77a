using System.Runtime.InteropServices;
using RuleFab.Cli;

using var profile = StartupProfile.Start(args);
using var terminal = Terminal.OfProcess();
using var hangUp = new CancellationTokenSource();
var run = CommandLine.RunAsync(args, terminal, hangUp.Token);

// The parser sees to Ctrl-C and SIGTERM. A lost terminal must leave no simulator behind either.
using var handler = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ =>
{
    hangUp.Cancel();
    run.Wait(TimeSpan.FromSeconds(2));
});
return await run;
