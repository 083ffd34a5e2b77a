using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using RuleFab.Cli.Commands;
using RuleFab.CoreFolders;
using RuleFab.Diagnostics;
using RuleFab.Toolchain;

namespace RuleFab.Cli;

/// <summary>Picks the command, and turns what goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    private const string Description = """
        Compiles rule sets into pattern-matching cores for FPGAs, and checks them.

        To begin:
          rulefab explore my.rules --device xc7a100t
          rulefab generate my.rules -o core
          rulefab verify core --input traffic.pcap

        Exit codes: 0 success, 1 a check failed, 2 wrong usage or bad input, 3 an outside tool is missing or failed.
        """;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken stop = default)
    {
        try
        {
            var exitCode = await DispatchAsync(args, terminal, stop);
            terminal.Out.Flush();
            return exitCode;
        }
        catch (IOException exception)
        {
            var cause = $"the output cannot be written: {exception.Message.TrimEnd('.')}";
            terminal.Report(Diagnostic.Error("file-system", null, cause, "check the free space where it goes"));
            return (int)ExitCode.BadInput;
        }
    }

    /// <summary>Not a <see cref="RootCommand"/>, which would take its name from the assembly.</summary>
    public static Command NewRoot() => new("rulefab", Description)
    {
        new HelpOption(),
        new VersionOption(),
        new InspectCommand(),
        new ScanCommand(),
        new ExploreCommand(),
        new GenerateCommand(),
        new VerifyCommand(),
        new ProveCommand(),
        new SynthCommand(),
        new UpdateCommand(),
        new EnginesCommand(),
        new DevicesCommand(),
    };

    private static async Task<int> DispatchAsync(string[] args, Terminal terminal, CancellationToken stop)
    {
        var root = NewRoot();
        foreach (var command in root.Subcommands.Cast<RuleFabCommand>())
        {
            command.SetAction(async (arguments, cancellation) =>
                (int)await RunAsync(command, arguments, terminal, cancellation));
        }

        var parsed = root.Parse(
            args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            ReportUsage(parsed, root, terminal);
            return (int)ExitCode.BadInput;
        }

        var streams = new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error };
        return await parsed.InvokeAsync(streams, stop);
    }

    private static void ReportUsage(ParseResult parsed, Command root, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        var help = command == root ? "see 'rulefab --help'" : $"see 'rulefab {command.Name} --help'";
        if (parsed.UnmatchedTokens is [var word, ..])
        {
            var known = command.Subcommands.Select(one => one.Name).Concat(command.Options.Select(one => one.Name));
            var cause = command == root
                ? $"there is no command {Wording.Quote(word)}"
                : $"{Wording.Quote(word)} is not expected here";
            var remedy = Misspelling.Nearest(word, known) is { } nearest ? $"did you mean '{nearest}'?" : help;
            terminal.Report(Diagnostic.Error("usage", null, cause, remedy));
            return;
        }

        foreach (var error in parsed.Errors)
        {
            terminal.Report(Diagnostic.Error("usage", null, error.Message.TrimEnd('.'), help));
        }
    }

    private static async Task<ExitCode> RunAsync(
        RuleFabCommand command, ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            // On a thread of its own, so that Ctrl-C ends even a command that is busy or waits for input.
            return await Task.Run(() => command.RunAsync(arguments, terminal, cancellation), cancellation);
        }
        catch (BadInputException exception)
        {
            exception.Errors.ToList().ForEach(terminal.Report);
            return ExitCode.BadInput;
        }
        catch (ToolException exception)
        {
            terminal.Report(exception.Error);
            exception.LastOutput.ToList().ForEach(line => terminal.Error.WriteLine($"  | {PrintableText.Of(line)}"));
            return ExitCode.ToolFailed;
        }
        catch (Exception exception) when (FolderFaults.IsRefusal(exception))
        {
            var remedy = "check the free space and the permissions there, and in the folder for temporary files";
            terminal.Report(Diagnostic.Error("file-system", null, FolderFaults.Cause(exception), remedy));
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception exception) when (IsOutOfMemory(exception))
        {
            var remedy = "give it more, or use fewer rules or a narrower --width";
            terminal.Report(Diagnostic.Error("out-of-memory", null, "the run needs more memory than it has", remedy));
            return ExitCode.BadInput;
        }
    }

    /// <summary>Templates and parallel loops wrap what they catch.</summary>
    private static bool IsOutOfMemory(Exception? exception) =>
        exception is not null && (exception is OutOfMemoryException || IsOutOfMemory(exception.InnerException));
}
