using System.Text;
using Lua;
using Lua.Standard;
using RuleFab.Diagnostics;
using RuleFab.Rules.Files;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Snort.Variables;

/// <summary>
/// Runs Lua that can compute and include other Lua, and can reach nothing else: no file, program or environment. Each
/// character of its strings is one byte.
/// </summary>
internal sealed class LuaSandbox : IDisposable
{
    private readonly LuaState state = LuaState.Create();
    private readonly CancellationTokenSource deadline = new(RuleLimits.LuaTime);
    private readonly IncludeStack includes;
    private readonly DiagnosticBag diagnostics;

    /// <summary>What scripts take for the globals. It stays empty, so that every use of one is seen.</summary>
    private readonly LuaTable front = new();

    public LuaSandbox(IncludeStack includes, DiagnosticBag diagnostics)
    {
        (this.includes, this.diagnostics) = (includes, diagnostics);
        state.OpenBasicLibrary();
        state.OpenStringLibrary();
        state.OpenTableLibrary();
        state.OpenMathLibrary();
        state.OpenBitwiseLibrary();
        Globals["_G"] = front;
        Globals["bit"] = Globals["bit32"];
        Globals["package"] = new LuaTable { ["path"] = "", ["cpath"] = "", ["loaded"] = new LuaTable() };
        Globals["load"] = Globals["loadfile"] = LuaValue.Nil;
        Globals["print"] = Globals["collectgarbage"] = Function(_ => LuaValue.Nil);
        Globals["include"] = Globals["dofile"] = Function(call => Include(call.GetArgument<string>(0)));
        Globals["require"] = Function(call => Include($"{call.GetArgument<string>(0).Replace('.', '/')}.lua"));
        Globals["os"] = new LuaTable { ["getenv"] = Function(call => Unset(call.GetArgument<string>(0))) };
        front.Metatable = new LuaTable
        {
            ["__index"] = Function(call => Get(call.GetArgument(1))),
            ["__newindex"] = Function(call => Set(call.GetArgument(1), call.GetArgument(2))),
        };
    }

    public LuaTable Globals => state.Environment;

    /// <summary>Where each global was last set.</summary>
    public OrderedDictionary<string, SourceLocation> Assigned { get; } = [];

    /// <summary>The globals that were read.</summary>
    public HashSet<string> Used { get; } = [];

    public List<InputFile> Parts { get; } = [];

    private SourceLocation Here => new(includes.Current.Name, state.GetTraceback().LastLine);

    /// <summary>Runs the current file.</summary>
    /// <exception cref="BadInputException">It has an error, or does not end.</exception>
    public void Run()
    {
        // A search for a Lua pattern can take for ever and cannot be cancelled, so it gets a thread to be left on.
        var location = new SourceLocation(includes.Current.Name);
        var run = Task.Factory.StartNew(RunCurrent, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            run.WaitAsync(deadline.Token).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            var cause = $"the Lua has not ended after {RuleLimits.LuaTime.TotalSeconds} seconds";
            throw new BadInputException("bad-lua", location, cause, "look for a loop with no end");
        }
    }

    public void Dispose() => deadline.Dispose();

    private static LuaFunction Function(Func<LuaFunctionExecutionContext, LuaValue> body) =>
        new((call, _) => ValueTask.FromResult(call.Return(body(call))));

    private static BadInputException Failure(SourceLocation location, string message) => new(
        "bad-lua",
        location,
        $"the Lua fails: {SnortString.ToText(message)}",
        "mend it, or give --vars a file of lines such as: ipvar HOME_NET 10.0.0.0/8");

    private LuaValue RunCurrent()
    {
        var text = includes.Current.Text;
        Parts.Add(includes.Current);
        try
        {
            var chunk = state.Load(Encoding.Latin1.GetString(text.Bytes), "", front);
            return state.ExecuteAsync(chunk, deadline.Token).AsTask().GetAwaiter().GetResult().FirstOrDefault();
        }
        catch (LuaCompileException exception)
        {
            var offset = Math.Clamp(exception.OffSet - 1, 0, text.Bytes.Length);
            throw StrayCharacter.At(text, offset) is { } stray
                ? new BadInputException(stray)
                : Failure(new SourceLocation(text.Name, exception.Position.Line), exception.MessageWithNearToken);
        }
        catch (LuaRuntimeException exception)
        {
            var location = new SourceLocation(text.Name, exception.LuaTraceback?.LastLine ?? 0);
            throw exception.InnerException as BadInputException
                ?? Failure(location, exception.InnerException?.Message ?? $"{exception.ErrorObject}");
        }
    }

    /// <summary>Snort's own files come with its installation, and rulefab has defaults for their variables.</summary>
    private LuaValue Include(string written)
    {
        var path = SnortString.ToText(written);
        var isStock = Path.GetFileName(path) is "snort_defaults.lua" or "snort_config.lua" or "file_magic.lua";
        var result = LuaValue.Nil;
        if (includes.Find(path, Here, isStock ? Severity.Warning : Severity.Error) is { } file)
        {
            includes.Within(file, () => result = RunCurrent());
        }

        return result;
    }

    private LuaValue Unset(string name)
    {
        diagnostics.Warning(
            "environment-variable",
            Here,
            $"the environment variable {SnortString.Quote(name)} is taken as not set",
            "if addresses or ports depend on it, write its value into the file");
        return LuaValue.Nil;
    }

    private LuaValue Get(LuaValue name)
    {
        Used.Add($"{name}");
        return Globals[name];
    }

    private LuaValue Set(LuaValue name, LuaValue value)
    {
        Assigned[$"{name}"] = Here;
        return Globals[name] = value;
    }
}
