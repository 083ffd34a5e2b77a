using RuleFab.Rtl.Verilog;

namespace RuleFab.Rtl.Vhdl;

/// <summary>Derives processes and functions, and the statements in them.</summary>
internal static class Processes
{
    /// <summary>
    /// A register that is assigned with <c>=</c> and read again becomes a variable. If it is also read outside, it
    /// stays a signal, and the process works on a variable with the same name after <c>v_</c>.
    /// </summary>
    /// <param name="outer">Where it stands.</param>
    /// <param name="process">The <c>always</c> block.</param>
    /// <param name="own">The declarations of its variables that nothing else uses.</param>
    public static Part Process(this Scope outer, Process process, IEnumerable<Declaration> own)
    {
        var (scope, region) = (outer.Inner(), new Region());
        foreach (var declaration in own)
        {
            scope.Add(declaration, Storage.Variable, region);
        }

        scope.Line = process.Notes.Line;
        List<Part> results = [];
        var reads = Usage.Reads(process).ToList();
        foreach (var name in Usage.BlockingWrites(process).Where(reads.Contains))
        {
            if (scope[name] is { Storage: Storage.Signal } signal)
            {
                scope.Drive(name, process, isWhole: true);
                var variable = scope.Declare(name, signal with { Name = $"v_{name}", Storage = Storage.Variable });
                region.Declare(new Part.Item(Storage.Variable, [variable.Name], scope.TypeOf(variable.Sort)));
                results.Add(new Part.Assignment(signal.Name, variable.Name));
            }
        }

        List<Part> body = [.. scope.Statements(process.Body), .. results];
        scope.NoteDrivers(process);
        region.State(process.Clock is { } clock ? [new Part.Branch(Term.Of("rising_edge", clock), body, [])] : body);
        Term[] wakers = process.Clock is null
            ? [.. reads.Select(scope.Find).Where(one => one?.Storage == Storage.Signal).Select(one => (Term)one!.Name)]
            : [process.Clock];
        scope.Line = process.Notes.Line;
        return wakers.Length > 0
            ? new Part.Process(wakers, region) { Notes = process.Notes }
            : throw scope.Error("this block reads no signal, and so would never run");
    }

    public static Part Function(this Scope outer, Function function, Usage usage)
    {
        var (scope, region, name) = (outer.Inner(), new Region(), function.Result.Name);
        List<Part> arguments = [];
        foreach (var input in function.Inputs)
        {
            var symbol = new Symbol(input.Name, Declarations.SortOf(input), Storage.Variable);
            scope.Declare(input.Name, symbol);
            arguments.Add(new Part.Formal(input.Name, scope.TypeOf(symbol.Sort), null) { Notes = input.Notes });
        }

        foreach (var local in function.Locals.Where(local => !usage.IsCounter(local)))
        {
            scope.Add(local, Storage.Variable, region);
        }

        var sort = Declarations.SortOf(function.Result);
        if (function.Body.Items is [Assignment(Expression.Name, var value, _) only])
        {
            scope.Line = only.Notes.Line;
            region.State(new Part.Return(scope.As(sort, value)) { Notes = only.Notes });
        }
        else
        {
            var result = scope.Declare(name, new Symbol("result", sort, Storage.Variable));
            region.Declare(new Part.Item(Storage.Variable, [result.Name], scope.TypeOf(sort)));
            region.State([.. scope.Statements(function.Body), new Part.Return(result.Name)]);
        }

        scope.Line = function.Notes.Line;
        var counters = function.All.OfType<Loop>().Select(loop => loop.Counter);
        if (Usage.Reads(function).Except(counters).FirstOrDefault(read => scope.Find(read)?.Storage == Storage.Signal)
            is { } signal)
        {
            throw scope.Error($"the function reads the signal '{signal}'; pass that as an input");
        }

        outer.Declare(name, new Symbol(name, sort, Storage.Constant)
        {
            Arguments = [.. function.Inputs.Select(input => scope[input.Name].Sort)],
        });
        return new Part.Function(name, arguments, sort.Name, region) { Notes = function.Notes };
    }

    /// <summary>What follows an <c>else</c>. A branch that stands alone there goes on with the chain.</summary>
    public static List<Part> Alternatives(List<Part> rest) => rest switch
    {
        [] => [],
        [Part.Branch { Notes.Above.IsEmpty: true } next] =>
            [new Part.Alternative(next.Condition, next.Body), .. next.Alternatives],
        _ => [new Part.Alternative(null, rest)],
    };

    /// <summary>A process of VHDL drives all of a signal of which it picks a part as it runs.</summary>
    private static void NoteDrivers(this Scope scope, Process process)
    {
        var counters = process.All.OfType<Loop>().Select(loop => loop.Counter).ToList();
        foreach (var assignment in process.All.OfType<Assignment>())
        {
            scope.Line = assignment.Notes.Line;
            foreach (var target in assignment.Target.Pieces.Where(one => scope[one.Root!].Storage == Storage.Signal))
            {
                var names = target.Places.SelectMany(place => place.Names);
                var isPicked = names.Any(name => counters.Contains(name) || scope[name].Storage != Storage.Constant);
                scope.Drive(target.Root!, process, isWhole: isPicked);
            }
        }
    }

    private static List<Part> Statements(this Scope scope, Block block) => [.. block.Items.SelectMany(scope.Statement)];

    private static List<Part> Statement(this Scope scope, Item statement)
    {
        scope.Line = statement.Notes.Line;
        if (statement is Assignment assignment)
        {
            return scope.Sequential(assignment);
        }

        Part part = statement switch
        {
            Branch(var condition, var then, var rest) => new Part.Branch(
                scope.Condition(condition),
                scope.Statements(then),
                rest is null ? [] : Alternatives(scope.Statements(rest))),
            Loop loop => scope.Loop(loop),
            _ => scope.Selection((Selection)statement),
        };
        return [part with { Notes = statement.Notes }];
    }

    private static Part.Loop Loop(this Scope outer, Loop loop)
    {
        if (!outer.IsStatic(loop.Rounds.First) || !outer.IsStatic(loop.Rounds.Last))
        {
            throw outer.Error("the bounds of a loop must be constant");
        }

        var scope = outer.Inner();
        scope.Declare(loop.Counter, new Symbol(loop.Counter, Sort.Integer, Storage.Constant));
        var range = outer.Rounds(loop.Rounds, loop.Descends);
        return new Part.Loop(loop.Counter, range, scope.Statements(loop.Body));
    }

    /// <summary>VHDL must know the selector's width and the labels before any generic is set.</summary>
    private static Part.Selection Selection(this Scope scope, Selection selection)
    {
        var selector = selection.Selector;
        if (selector.Root is not { } root || !selector.Places.All(place => place is Expression.Number)
            || scope[root].Sort is not Sort.Vector { Width: Expression.Number }
            || scope.SortOf(selector) is not Sort.Vector { Width: Expression.Number { Value: var bits } })
        {
            throw scope.Error("a case must select by a vector of a fixed width");
        }

        Term Label(Expression label) => label is Expression.Number number
            ? Vectors.Digits(number.Value, (int)bits, isHex: number.Radix == 'h' && bits % 4 == 0)
            : scope.Place(label);
        List<Part> arms =
        [
            .. selection.Arms.OrderBy(arm => arm.Labels.IsEmpty).Select(arm => new Part.Arm(
                arm.Labels.IsEmpty ? null : Term.JoinAll("|", arm.Labels.Select(Label)), scope.Statements(arm.Body))
            {
                Notes = arm.Notes,
            }),
        ];
        return new Part.Selection(
            scope.Place(selector), arms is [.., Part.Arm { Labels: null }] ? arms : [.. arms, new Part.Arm(null, [])]);
    }
}
