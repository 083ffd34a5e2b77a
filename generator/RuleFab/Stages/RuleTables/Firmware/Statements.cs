using static RuleFab.Stages.RuleTables.Firmware.Expression;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>Compiles the statements of a routine.</summary>
internal sealed class Statements(FirmwareCompiler program, Routine routine)
{
    private readonly Stack<(Symbol Again, Symbol Behind)> loops = [];

    public void Compile()
    {
        Mark(routine.Entry);
        Block(routine.Head.Block);
        Return();
    }

    private void Block(List<Line> lines)
    {
        Symbol? behindChain = null;
        foreach (var (index, line) in lines.Index())
        {
            if (line.Tokens[0] is not ("if" or "elif" or "else"))
            {
                Statement(line, new Values(program, routine, line));
                continue;
            }

            var (otherwise, goesOn) = (new Symbol(), lines.ElementAtOrDefault(index + 1)?.Tokens[0] is "elif" or "else");
            behindChain = line.Tokens[0] == "if" ? new Symbol() : behindChain ?? throw line.Fault("it follows no 'if'");
            if (line is { Tokens: ["if", ..], Block: [{ Tokens: ["break" or "continue"] } exit] } && !goesOn)
            {
                new Values(program, routine, line).Branch(program.Parser(line, 1).Whole(), when: true, TargetOf(exit));
                continue;
            }

            if (line.Tokens[0] != "else")
            {
                new Values(program, routine, line).Branch(program.Parser(line, 1).Whole(), when: false, otherwise);
            }

            Block(line.Block);
            routine.Code.Add(new(goesOn ? Op.Jump : null, behindChain));
            Mark(otherwise);
        }
    }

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

    private Symbol TargetOf(Line exit) => exit.Tokens[0] == "break" ? loops.Peek().Behind : loops.Peek().Again;

    private void Return() => routine.Code.Add(new(Op.Call, routine.Link, B: Operand.Of(routine.Link)));

    private void Mark(Symbol place) => routine.Code.Add(new(null, place));
}
