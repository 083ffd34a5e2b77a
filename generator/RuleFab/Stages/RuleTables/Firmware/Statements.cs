using static RuleFab.Stages.RuleTables.Firmware.Expression;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>Compiles the statements of a routine.</summary>
internal sealed class Statements(FirmwareCompiler program, Routine routine)
{
    private readonly Stack<(Symbol Again, Symbol Behind)> loops = [];
    private readonly List<Draft> exits = [];
    private readonly Symbol end = new();

    public void Compile()
    {
        Mark(routine.Entry);
        Block(routine.Head.Block);
        Mark(end);
        Return();
        routine.Code.AddRange(exits);
    }

    private void Block(List<Line> lines)
    {
        Symbol? behindChain = null;
        foreach (var (index, line) in lines.Index())
        {
            var goesOn = lines.ElementAtOrDefault(index + 1)?.Tokens[0] is "elif" or "else";
            if (line.Tokens[0] is not ("if" or "elif" or "else"))
            {
                Statement(line, new Values(program, routine, line));
            }
            else if (line.Tokens[0] == "if" && !goesOn && line.Block is [.., var last] && Leaves(last))
            {
                Exit(line);
            }
            else
            {
                var otherwise = new Symbol();
                behindChain = line.Tokens[0] == "if" ? new() : behindChain ?? throw line.Fault("it follows no 'if'");
                if (line.Tokens[0] != "else")
                {
                    Branch(line, when: false, otherwise);
                }

                Block(line.Block);
                routine.Code.Add(new(goesOn ? Op.Jump : null, behindChain));
                Mark(otherwise);
            }
        }
    }

    /// <summary>Whether the statement behind it is never reached from it.</summary>
    private bool Leaves(Line line) => line.Tokens[0] is "return" or "restart" or "break" or "continue"
        || program.Routines.GetValueOrDefault(line.Tokens[0])?.Head.Block is [.., { Tokens: ["restart"] }];

    /// <summary>A branch that is taken costs a cycle more, so a block that leaves stands behind its routine.</summary>
    private void Exit(Line line)
    {
        var known = line.Block is [var only] ? TargetOf(only) : null;
        var target = known ?? new Symbol();
        Branch(line, when: true, target);
        if (known is null)
        {
            var first = routine.Code.Count;
            Mark(target);
            Block(line.Block);
            exits.AddRange(routine.Code[first..]);
            routine.Code.RemoveRange(first, routine.Code.Count - first);
        }
    }

    private void Branch(Line line, bool when, Symbol target) =>
        new Values(program, routine, line).Branch(program.Parser(line, 1).Whole(), when, target);

    private void Statement(Line line, Values values)
    {
        switch (line.Tokens)
        {
            case ["loop"]:
                Loop(line, new Number(1));
                break;
            case ["while", ..]:
                Loop(line, program.Parser(line, 1).Whole());
                break;
            case ["break" or "continue"]:
                routine.Code.Add(new(Op.Jump, TargetOf(line)));
                break;
            case ["restart"]:
                routine.Code.Add(new(Op.Jump, program.Routines[FirmwareCompiler.Main].Entry));
                break;
            case ["return", .. var result]:
                if (result.Length > 0)
                {
                    values.Compute(program.Parser(line, 1).Whole(), program.Result);
                }

                Return();
                break;
            default:
                var parser = program.Parser(line, 0);
                Effect(parser.Parse(), parser, values);
                break;
        }
    }

    private static void Effect(Expression first, ExpressionParser rest, Values values)
    {
        if (rest.IsAtEnd)
        {
            values.Evaluate(first);
        }
        else
        {
            var (sign, value) = (rest.Take()[..^1], rest.Whole());
            values.Assign(first, sign == "" ? value : ExpressionParser.Combine(sign, first, value));
        }
    }

    /// <summary>The condition stands at both ends, so that a round takes one branch.</summary>
    private void Loop(Line line, Expression condition)
    {
        var (top, again, behind) = (new Symbol(), new Symbol(), new Symbol());
        new Values(program, routine, line).Branch(condition, when: false, behind);
        Mark(top);
        loops.Push((again, behind));
        Block(line.Block);
        loops.Pop();
        Mark(again);
        new Values(program, routine, line).Branch(condition, when: true, top);
        Mark(behind);
    }

    private Symbol? TargetOf(Line line) => line.Tokens switch
    {
        ["break"] => loops.Peek().Behind,
        ["continue"] => loops.Peek().Again,
        ["return"] => end,
        _ => null,
    };

    private void Return() => routine.Code.Add(new(Op.Call, routine.Link, B: Operand.Of(routine.Link)));

    private void Mark(Symbol place) => routine.Code.Add(new(null, place));
}
