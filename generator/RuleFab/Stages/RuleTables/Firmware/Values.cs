using static RuleFab.Stages.RuleTables.Firmware.Expression;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>Compiles the expressions of one line.</summary>
internal sealed class Values(FirmwareCompiler program, Routine routine, Line line)
{
    private static readonly Dictionary<string, Op> Operators = new()
    {
        ["+"] = Op.Add,
        ["-"] = Op.Subtract,
        ["&"] = Op.And,
        ["|"] = Op.Or,
        ["^"] = Op.Xor,
        ["<<"] = Op.Left,
        [">>"] = Op.Right,
        ["<"] = Op.IfBelow,
        ["=="] = Op.IfEqual,
        ["<="] = Op.IfAtMost,
        [">"] = Op.IfAbove,
        ["!="] = Op.IfUnequal,
        [">="] = Op.IfAtLeast,
    };

    private int temporaries;

    public void Assign(Expression target, Expression value)
    {
        if (target is Load(var bits, var address))
        {
            var (stored, (basis, offset)) = (Evaluate(value), Split(address, 0, 1 << Instruction.PlaceBits));
            Add(new(bits == 8 ? Op.Store8 : Op.Store32, null, InRegister(Evaluate(basis)), stored, offset));
            return;
        }

        var name = target is Name(var text) && !program.Inputs.ContainsKey(text) ? text : throw Fault("no variable");
        var register = Variable(name) ?? new Symbol();
        Compute(value, register);
        if (Variable(name) is null)
        {
            routine.Variables.Add(name, register);
        }
    }

    public void Compute(Expression value, Symbol into)
    {
        if (Evaluate(value, into) is var result && result.Symbol != into)
        {
            Add(new(Op.Move, into, B: result));
        }
    }

    /// <summary>Where its value is. Only the last instruction writes to the register that is suggested.</summary>
    public Operand Evaluate(Expression value, Symbol? into = null)
    {
        switch (value)
        {
            case Number(var number):
                return Constant(number);
            case Name(var name):
                return Variable(name) is { } register ? Operand.Of(register)
                    : program.Inputs.TryGetValue(name, out var input) ? new(Source.Input, (int)input)
                    : throw Fault(name);
            case Load(var bits, var address):
                var (basis, offset) = Split(address, int.MinValue, int.MaxValue);
                var load = bits == 8 ? Op.Load8 : bits == 16 ? Op.Load16 : Op.Load32;
                return Operate(load, basis, new Number(offset), into);
            case Binary(var sign, var left, var right) when Operators.GetValueOrDefault(sign, Op.Jump)
                is < Op.IfBelow or > Op.Jump:
                return Operate(Operators[sign], left, right, into);
            case Call(("least" or "most") and var name, [var one, var other]):
                return Extreme(name == "least" ? Op.IfAtMost : Op.IfAtLeast, one, other, into);
            case Call(var name, var arguments):
                return program.Routines.TryGetValue(name, out var callee)
                    ? Invoke(callee, arguments)
                    : Builtin(program.Builtins.TryGetValue(name, out var op) ? op : throw Fault(name), arguments, into);
            default:
                var (truth, behind) = (Temporary(), new Symbol());
                Add(new(Op.Move, truth));
                Branch(value, when: false, behind);
                Add(new(Op.Move, truth, B: Constant(1)));
                Add(new(null, behind));
                return Operand.Of(truth);
        }
    }

    /// <summary>Goes to the target if the condition is so.</summary>
    public void Branch(Expression condition, bool when, Symbol target)
    {
        switch (condition)
        {
            case Number(var number):
                routine.Code.AddRange(number != 0 == when ? [new(Op.Jump, target)] : []);
                break;
            case Not(var operand):
                Branch(operand, !when, target);
                break;
            case Binary(("and" or "or") and var sign, var left, var right):
                var (decides, behind) = (sign == "or", new Symbol());
                Branch(left, decides, decides == when ? target : behind);
                Branch(right, when, target);
                Add(new(null, behind));
                break;
            case Binary("&", var left, var right):
                Operate(when ? Op.IfAny : Op.IfNone, left, right, target);
                break;
            case Binary(var sign, var left, var right) when Operators[sign] is >= Op.IfBelow and < Op.Jump and var op:
                Operate(when ? op : (Op)((int)op ^ 7), left, right, target);
                break;
            default:
                Operate(when ? Op.IfUnequal : Op.IfEqual, condition, new Number(0), target);
                break;
        }
    }

    private static (Expression Basis, int Offset) Split(Expression address, int least, int limit) => address switch
    {
        Number(var offset) when offset >= least && offset < limit => (new Number(0), offset),
        Binary("+", var basis, Number(var offset)) when offset >= least && offset < limit => (basis, offset),
        _ => (address, 0),
    };

    /// <summary>The op that gives the same with its operands swapped, if there is one.</summary>
    private static Op? Mirrored(Op op) => op switch
    {
        Op.IfBelow or Op.IfAtMost => op + (Op.IfAbove - Op.IfBelow),
        Op.IfAbove or Op.IfAtLeast => op - (Op.IfAbove - Op.IfBelow),
        Op.Add or (>= Op.And and <= Op.Xor) or Op.Mix or (>= Op.IfEqual and <= Op.IfNone) => op,
        >= Op.Load8 and <= Op.Load32 or Op.Fetch => op,
        _ => null,
    };

    private Operand Operate(Op op, Expression left, Expression right, Symbol? place, int extra = 0)
    {
        var used = temporaries;
        var a = Evaluate(left);
        a = a.Symbol == program.Result && right.HasCall ? Operand.Of(Copied(a)) : a;
        var b = Evaluate(right);
        if (a.Symbol is null && (b.Symbol is not null || b == default) && Mirrored(op) is { } mirrored)
        {
            (op, a, b) = (mirrored, b, a);
        }

        var first = InRegister(a);
        temporaries = used;
        place ??= Temporary();
        Add(new(op, place, first, b, extra));
        return Operand.Of(place);
    }

    /// <summary>The first value if the comparison holds, and else the second.</summary>
    private Operand Extreme(Op keeps, Expression one, Expression other, Symbol? into)
    {
        var (register, behind) = (one is Name(var name) && Variable(name) == into ? into : null, new Symbol());
        register ??= Temporary();
        Compute(one, register);
        var second = Evaluate(other);
        Add(new(keeps, behind, register, second));
        Add(new(Op.Move, register, B: second));
        Add(new(null, behind));
        return Operand.Of(register);
    }

    private Operand Builtin(Op op, List<Expression> arguments, Symbol? into) => (op, arguments) switch
    {
        (Op.Span or Op.Copy or Op.Lower, [Number(var stops), var from, var to]) =>
            Operate(op, from, to, into, stops << Instruction.RegisterBits),
        (Op.Join or Op.Mix or (>= Op.Find and <= Op.Absorb), [var a, var b]) => Operate(op, a, b, into),
        (Op.Fetch, [Binary("+", var a, var b)]) => Operate(op, a, b, program.Zero),
        (Op.Fetch, [var address]) => Operate(op, address, new Number(0), program.Zero),
        (Op.Aim, [Number(var aim), var value]) => Operate(op, new Number(0), value, program.Zero, aim),
        (Op.Put or Op.Emit or Op.Decimal, [var value]) => Operate(op, new Number(0), value, program.Zero),
        (Op.Take or Op.EndPacket or Op.Digest, []) => Operate(op, new Number(0), new Number(0), program.Zero),
        _ => throw line.Fault($"{op} has other arguments"),
    };

    /// <summary>Another call would overwrite the parameters, so arguments that make one go first.</summary>
    private Operand Invoke(Routine callee, List<Expression> arguments)
    {
        var early = arguments.ConvertAll(argument => argument.HasCall ? Copied(Evaluate(argument)) : null);
        foreach (var (index, argument) in arguments.Index())
        {
            var parameter = arguments.Count == callee.Parameters
                ? callee.Variables.GetAt(index).Value
                : throw line.Fault($"{callee.Head.Tokens[1]} has {callee.Parameters} parameters");
            if (early[index] is { } ready)
            {
                Add(new(Op.Move, parameter, B: Operand.Of(ready)));
            }
            else
            {
                Compute(argument, parameter);
            }
        }

        Add(new(Op.Call, callee.Link, B: new(Source.Constant, Symbol: callee.Entry)));
        return Operand.Of(program.Result);
    }

    private Operand Constant(int value)
    {
        const int Spare = 32 - Instruction.ConstantBits;
        if (value << Spare >> Spare == value)
        {
            return new(Source.Constant, value);
        }

        var (register, low) = (Copied(new(Source.Constant, value >> Spare)), value & ((1 << Spare) - 1));
        Add(new(Op.Left, register, register, new(Source.Constant, Spare)));
        routine.Code.AddRange(low == 0 ? [] : [new(Op.Or, register, register, new(Source.Constant, low))]);
        return Operand.Of(register);
    }

    private Symbol InRegister(Operand value) => value.Symbol ?? (value == default ? program.Zero : Copied(value));

    private Symbol Copied(Operand value)
    {
        var register = Temporary();
        Add(new(Op.Move, register, B: value));
        return register;
    }

    private Symbol Temporary()
    {
        routine.Temporaries.AddRange(temporaries == routine.Temporaries.Count ? [new Symbol()] : []);
        return routine.Temporaries[temporaries++];
    }

    private Symbol? Variable(string name) =>
        routine.Variables.GetValueOrDefault(name) ?? program.Globals.GetValueOrDefault(name);

    private InvalidOperationException Fault(string name) => line.Fault($"{name} is not known");

    private void Add(Draft draft) => routine.Code.Add(draft);
}
