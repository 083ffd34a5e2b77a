using System.Globalization;
using System.Text.RegularExpressions;
using static RuleFab.Stages.RuleTables.Firmware.Expression;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>Reads the expressions of a line, and works out what is constant in them.</summary>
/// <param name="line">The line.</param>
/// <param name="at">The first token to read.</param>
/// <param name="constantOf">Null for a name that is no constant.</param>
internal sealed class ExpressionParser(Line line, int at, Func<string, int?> constantOf)
{
    private const int NotLevel = 2;

    /// <summary>From the loosest. Unlike in C, a comparison is looser than the operators on bits.</summary>
    private static readonly string[][] Levels =
    [
        ["or"], ["and"], [], ["==", "!=", "<", "<=", ">", ">="], ["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*"],
    ];

    public bool IsAtEnd => at == line.Tokens.Length;

    private string Next => IsAtEnd ? "" : line.Tokens[at];

    public static Expression Combine(string sign, Expression left, Expression right) => (sign, left, right) switch
    {
        ("+" or "-" or "*" or "&" or "|" or "^" or "<<" or ">>", Number a, Number b) => new Number(sign switch
        {
            "+" => a.Value + b.Value,
            "-" => a.Value - b.Value,
            "*" => a.Value * b.Value,
            "&" => a.Value & b.Value,
            "|" => a.Value | b.Value,
            "^" => a.Value ^ b.Value,
            "<<" => a.Value << b.Value,
            _ => a.Value >>> b.Value,
        }),
        ("+" or "&" or "|" or "^", Number, _) => Combine(sign, right, left),
        ("-", _, Number b) => Combine("+", left, new Number(-b.Value)),
        ("+" or "&", Binary(_, var inner, Number a) first, Number) when first.Operator == sign =>
            Combine(sign, inner, Combine(sign, a, right)),
        ("+" or "|", _, Number(0)) => left,
        ("&", _, Number(0)) => right,
        _ => new Binary(sign, left, right),
    };

    public string Take() => IsAtEnd ? throw line.Fault("it ends too soon") : line.Tokens[at++];

    public Expression Whole() => Parse() is var whole && IsAtEnd ? whole : throw line.Fault($"'{Next}' is unexpected");

    public Expression Parse(int level = 0)
    {
        if (level == NotLevel && Skip("not"))
        {
            return new Not(Parse(level));
        }

        var left = level + 1 < Levels.Length ? Parse(level + 1) : Primary();
        while (Levels[level].Contains(Next))
        {
            left = Combine(Take(), left, level + 1 < Levels.Length ? Parse(level + 1) : Primary());
        }

        return left;
    }

    private bool Skip(string token) => Next == token && ++at > 0;

    private Expression Closed(string closing) =>
        Parse() is var inner && Skip(closing) ? inner : throw line.Fault($"'{closing}' is missing");

    private Expression Primary() => Take() switch
    {
        "(" => Closed(")"),
        "-" => Combine("-", new Number(0), Primary()),
        "~" => Combine("^", Primary(), new Number(-1)),
        ['\'', .. var letters, '\''] =>
            new Number(Regex.Unescape(letters).Aggregate(0, (all, one) => (all << 8) | one)),
        ['0', 'x', .. var digits] => new Number(Convert.ToInt32(digits, 16)),
        [>= '0' and <= '9', ..] and var digits => new Number(int.Parse(digits, CultureInfo.InvariantCulture)),
        ['u', .. var bits] when Skip("[") => new Load(int.Parse(bits, CultureInfo.InvariantCulture), Closed("]")),
        var name when Skip("(") => new Call(name, Arguments()),
        var name => constantOf(name) is { } value ? new Number(value) : new Name(name),
    };

    private List<Expression> Arguments()
    {
        List<Expression> arguments = [];
        while (!Skip(")"))
        {
            arguments.Add(Parse());
            Skip(",");
        }

        return arguments;
    }
}
