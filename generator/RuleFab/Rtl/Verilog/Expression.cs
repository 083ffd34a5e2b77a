using System.Numerics;

namespace RuleFab.Rtl.Verilog;

/// <summary>An expression of the Verilog subset, which CONTRIBUTING.md states. Brackets leave no node.</summary>
internal abstract record Expression
{
    public Expression[] Children => this switch
    {
        Unary unary => [unary.Operand],
        Binary binary => [binary.Left, binary.Right],
        Choice choice => [choice.Condition, choice.Yes, choice.No],
        Concat concat => [.. concat.Parts],
        Repeat repeat => [repeat.Count, repeat.Part],
        Index index => [index.Whole, index.Place],
        Slice slice => [slice.Whole, slice.High, slice.Low],
        Call call => [.. call.Arguments],
        _ => [],
    };

    /// <summary>Itself, and all that it is made of.</summary>
    public List<Expression> Nodes => AddTo([]);

    public IEnumerable<string> Names => Nodes.OfType<Name>().Select(name => name.Text);

    /// <summary>The signal that it is, or selects from. Null for any other expression.</summary>
    public string? Root => this switch
    {
        Name name => name.Text,
        Index index => index.Whole.Root,
        Slice slice => slice.Whole.Root,
        _ => null,
    };

    /// <summary>Where its selections start: for <c>x[a][b +: 2]</c>, <c>a</c> and <c>b</c>.</summary>
    public IEnumerable<Expression> Places => this switch
    {
        Index index => index.Whole.Places.Append(index.Place),
        Slice slice => slice.Whole.Places.Append(slice.Low),
        _ => [],
    };

    /// <summary>What follows the zeros that only make a value wider.</summary>
    public Expression Unpadded => this is Concat([{ IsZero: true }, .. { IsEmpty: false } rest])
        ? (rest is [var only] ? only : new Concat(rest)).Unpadded
        : this;

    /// <summary>Its parts from the highest down, if it is a concatenation; else itself.</summary>
    public IEnumerable<Expression> Pieces => this is Concat concat ? concat.Parts.SelectMany(x => x.Pieces) : [this];

    /// <summary>Such as <c>0</c>, <c>2'b00</c> and <c>{N{1'b0}}</c>.</summary>
    public bool IsZero => this is Number { Value.IsZero: true } or Repeat { Part.IsZero: true };

    public static implicit operator Expression(int value) => new Number(value);

    private List<Expression> AddTo(List<Expression> nodes)
    {
        nodes.Add(this);
        foreach (var child in Children)
        {
            child.AddTo(nodes);
        }

        return nodes;
    }

    public sealed record Name(string Text) : Expression;

    /// <summary>A literal. One with no width is an integer.</summary>
    public sealed record Number(BigInteger Value, int? Width = null, char Radix = 'd') : Expression;

    public sealed record Quote(string Value) : Expression;

    public sealed record Unary(string Operator, Expression Operand) : Expression;

    public sealed record Binary(Expression Left, string Operator, Expression Right) : Expression;

    public sealed record Choice(Expression Condition, Expression Yes, Expression No) : Expression;

    public sealed record Concat(ImmutableArray<Expression> Parts) : Expression;

    public sealed record Repeat(Expression Count, Expression Part) : Expression;

    /// <summary>A bit of a vector, or a word of an array.</summary>
    public sealed record Index(Expression Whole, Expression Place) : Expression;

    /// <summary>Any of <c>[h:l]</c>, <c>[l +: w]</c> and <c>[h -: w]</c>.</summary>
    public sealed record Slice(Expression Whole, Expression High, Expression Low, Expression Width) : Expression;

    public sealed record Call(string Function, ImmutableArray<Expression> Arguments) : Expression;
}
