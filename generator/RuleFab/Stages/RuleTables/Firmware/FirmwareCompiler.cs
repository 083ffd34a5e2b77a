using System.Collections.Concurrent;
using System.Text.Json;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>Compiles the firmware for one core. What that core's constants make unreachable is left out.</summary>
internal sealed class FirmwareCompiler
{
    /// <summary>The routine at which <c>restart</c> goes on.</summary>
    public const string Main = "serve";

    private static readonly ConcurrentDictionary<(Needs, int, int), List<(Instruction, string)>> Compiled = [];

    private readonly Dictionary<string, int> constants;
    private readonly Dictionary<string, Line> definitions;

    private FirmwareCompiler(List<Line> lines, IEnumerable<KeyValuePair<string, int>> given)
    {
        var byKind = lines.ToLookup(line => line.Tokens[0]);
        constants = new(given);
        definitions = byKind["const"].ToDictionary(line => line.Tokens[1]);
        Globals = byKind["register"].SelectMany(line => line.Tokens[1..]).ToDictionary(name => name, _ => new Symbol());
        Routines = new Macros(byKind["macro"]).Expand(byKind["routine"])
            .ToDictionary(line => line.Tokens[1], line => new Routine(line));
    }

    public Symbol Zero { get; } = new();

    /// <summary>Has what a routine returns.</summary>
    public Symbol Result { get; } = new();

    public Dictionary<string, Symbol> Globals { get; }

    public Dictionary<string, Routine> Routines { get; }

    public Dictionary<string, Input> Inputs { get; } = Enum.GetValues<Input>().ToDictionary(NameOf);

    public Dictionary<string, Op> Builtins { get; } = Enum.GetValues<Op>().ToDictionary(NameOf);

    public static string NameOf<T>(T member) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{member}");

    /// <summary>A processor fetches ahead, so a word that never runs follows the last.</summary>
    public static List<(Instruction Instruction, string Routine)> For(TableShape shape) => Compiled.GetOrAdd(
        (shape.Decoders, shape.HeadBytes, shape.HeadBuffers),
        _ => [.. Compile(FirmwareText.All, Constants.For(shape)), (default, "")]);

    /// <summary>The program, and the routine of each of its instructions.</summary>
    /// <exception cref="InvalidOperationException">The firmware has a fault.</exception>
    public static List<(Instruction Instruction, string Routine)> Compile(
        List<Line> lines, IEnumerable<KeyValuePair<string, int>> constants) =>
        new FirmwareCompiler(lines, constants).Link();

    public ExpressionParser Parser(Line line, int at) => new(line, at, ConstantOf);

    private int? ConstantOf(string name) => !definitions.TryGetValue(name, out var line)
        ? constants.TryGetValue(name, out var given) ? given : null
        : Parser(line, 3).Whole() is Expression.Number(var value) && !constants.ContainsKey(name)
            ? value
            : throw line.Fault("it is no constant, or the core gives one of that name");

    private List<(Instruction, string)> Link()
    {
        List<(Draft Draft, string Routine)> drafts =
        [
            (new(Op.Move, Zero), "boot"),
            (new(Op.Jump, Routines["boot"].Entry), "boot"),
            (new(Op.Jump, Routines["trap"].Entry), "trap"),
        ];
        foreach (var (name, routine) in Routines)
        {
            new Statements(this, routine).Compile();
            drafts.AddRange(routine.Code.Select(draft => (draft, name)));
        }

        var isReached = Reached(drafts.ConvertAll(one => one.Draft));
        var address = 0;
        foreach (var (index, (draft, _)) in drafts.Index())
        {
            if (draft.Op is null)
            {
                draft.Place!.Number = address;
            }

            address += draft.Op is not null && isReached[index] ? 1 : 0;
        }

        Allocate();
        return
        [
            .. from one in drafts.Where((one, index) => isReached[index])
               let draft = one.Draft
               where draft.Op is not null
               let b = draft.B.Symbol?.Number ?? draft.B.Value
               let place = (draft.Place?.Number ?? 0) + draft.Extra
               select (new Instruction(draft.Op!.Value, place, draft.A?.Number ?? 0, draft.B.Source, b), one.Routine),
        ];
    }

    private static bool[] Reached(List<Draft> drafts)
    {
        var places = drafts.Index().Where(one => one.Item.Op is null)
            .ToDictionary(one => one.Item.Place!, one => one.Index);
        var isReached = new bool[drafts.Count];
        for (var waiting = new Stack<int>([0, Instruction.Trap]); waiting.TryPop(out var at);)
        {
            for (var goesOn = true; goesOn && at < drafts.Count && !isReached[at]; at++)
            {
                var draft = drafts[at];
                var target = draft.Op is >= Op.IfBelow and <= Op.IfNone ? draft.Place
                    : draft is { Op: Op.Call, B.Source: Source.Constant } ? draft.B.Symbol
                    : null;
                if (target is not null)
                {
                    waiting.Push(places[target]);
                }

                isReached[at] = true;
                goesOn = draft is not ({ Op: Op.Jump } or { Op: Op.Call, B.Source: Source.Register });
            }
        }

        return isReached;
    }

    private void Allocate()
    {
        var byEntry = Routines.Values.ToDictionary(routine => routine.Entry);
        var shared = Number([Zero, Result, .. Globals.Values], 0);
        Dictionary<Routine, int?> tops = [];
        if (Routines.Values.Max(TopOf) > 1 << Instruction.RegisterBits)
        {
            throw new InvalidOperationException("The firmware needs more registers than a processor has.");
        }

        int TopOf(Routine routine)
        {
            if (tops.TryAdd(routine, null))
            {
                var callees = routine.Code.Where(draft => draft is { Op: Op.Call, B.Source: Source.Constant });
                tops[routine] = Number(
                    routine.Registers, callees.Select(call => TopOf(byEntry[call.B.Symbol!])).Append(shared).Max());
            }

            return tops[routine] ?? throw routine.Head.Fault("it calls itself");
        }

        static int Number(IEnumerable<Symbol> registers, int first) =>
            registers.Aggregate(first, (number, register) => (register.Number = number) + 1);
    }
}
