namespace RuleFab.Stages.RuleTables.Firmware;

internal abstract record Expression
{
    public bool HasCall => this switch
    {
        Call => true,
        Load load => load.Address.HasCall,
        Not not => not.Operand.HasCall,
        Binary binary => binary.Left.HasCall || binary.Right.HasCall,
        _ => false,
    };

    public sealed record Number(int Value) : Expression;

    /// <summary>A variable or an input. Constants are numbers by now.</summary>
    public sealed record Name(string Text) : Expression;

    public sealed record Load(int Bits, Expression Address) : Expression;

    public sealed record Not(Expression Operand) : Expression;

    public sealed record Binary(string Operator, Expression Left, Expression Right) : Expression;

    /// <summary>Of a routine, or of an instruction that has no operator.</summary>
    public sealed record Call(string Routine, List<Expression> Arguments) : Expression;
}

/// <summary>A line with the lines that are indented under it.</summary>
/// <param name="Place">Its file and number, for a message.</param>
/// <param name="Tokens">Its words, numbers and signs.</param>
/// <param name="Block">Empty for most.</param>
internal sealed record Line(string Place, string[] Tokens, List<Line> Block)
{
    public InvalidOperationException Fault(string cause) => new($"{Place}: {cause}");
}
