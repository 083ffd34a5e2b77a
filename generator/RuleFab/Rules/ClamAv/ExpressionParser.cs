using System.Buffers;
using RuleFab.Diagnostics;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.ClamAv;

/// <summary>Reads the expression of a logical signature, or the trigger of a PCRE subsignature.</summary>
/// <param name="text">The expression.</param>
/// <param name="subsignatures">How many subsignatures it may name.</param>
/// <param name="diagnostics">Takes the warnings.</param>
internal sealed class ExpressionParser(SourceCursor text, int subsignatures, DiagnosticBag diagnostics)
{
    private const int MaxTerms = 1024;

    private const string Kind = "bad-expression";
    private const string Remedy = "join subsignature numbers with & and |, as in 0&(1|2)>3";

    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t"u8);
    private static readonly SearchValues<byte> Relations = SearchValues.Create("<=>"u8);

    private int terms;

    /// <summary>The greatest index that the expression names.</summary>
    public int LastIndex { get; private set; }

    public LogicalExpression Parse()
    {
        var expression = FromTheRight(Chain(depth: 0));
        return text.AtEnd ? expression : throw text.Expected(Kind, "'&' or '|'", Remedy);
    }

    /// <summary>The two operators have no precedence and group from the right: 0&amp;1|2 is 0&amp;(1|2).</summary>
    private static LogicalExpression FromTheRight(ReadOnlySpan<Operand> chain)
    {
        if (chain is [var only])
        {
            return only.Term;
        }

        var symbol = chain[1].Symbol;
        List<LogicalExpression> parts = [];
        for (; chain.Length > 1 && chain[1].Symbol == symbol; chain = chain[1..])
        {
            parts.Add(chain[0].Term);
        }

        return Join(symbol, [.. parts, FromTheRight(chain)]);
    }

    /// <summary>Between brackets, ClamAV splits at the last operator first: (0&amp;1|2) is (0&amp;1)|2.</summary>
    private static LogicalExpression InBrackets(Operand[] chain) => chain.Skip(1).All(l => l.Symbol == chain[^1].Symbol)
        ? FromTheRight(chain)
        : Join(chain[^1].Symbol, [FromTheRight(chain.AsSpan(..^1)), chain[^1].Term]);

    private static LogicalExpression Join(char symbol, ImmutableArray<LogicalExpression> parts) =>
        symbol == '&' ? new LogicalExpression.And(parts) : new LogicalExpression.Or(parts);

    private Operand[] Chain(int depth)
    {
        List<Operand> chain = [new(Symbol: default, Term(depth))];
        while (text.Next is var symbol and ('&' or '|'))
        {
            if (chain.Count > 1 && symbol != chain[^1].Symbol)
            {
                Nesting.Check(++depth, text.Location);
            }

            text.Take(symbol);
            chain.Add(new Operand(symbol, Term(depth)));
        }

        return [.. chain];
    }

    private LogicalExpression Term(int depth)
    {
        text.TakeWhile(Blanks);
        var operand = text.Next == '(' ? Bracket(depth + 1) : Index();
        text.TakeWhile(Blanks);
        return Relations.Contains((byte)text.Next) ? Count(operand) : operand;
    }

    private LogicalExpression Bracket(int depth)
    {
        Nesting.Check(depth, text.Location);
        text.Take('(');
        var inner = InBrackets(Chain(depth));
        return text.Take(')') ? inner : throw text.Expected(Kind, "')'", Remedy);
    }

    private LogicalExpression.Matched Index()
    {
        var start = text.Position;
        if (++terms > MaxTerms)
        {
            throw text.Error("expression-too-long", $"the expression has over {MaxTerms} terms", "split the signature");
        }

        var index = (int)(text.TakeNumber() ?? throw text.Expected(Kind, "the number of a subsignature", Remedy));
        if (index >= subsignatures)
        {
            throw text.ErrorAt(start, "unknown-subsignature", $"there is no subsignature {index} to refer to",
                "count subsignatures from 0; a PCRE's trigger can name only those before it");
        }

        LastIndex = Math.Max(LastIndex, index);
        PassOverStrayText();
        return new LogicalExpression.Matched(index);
    }

    private LogicalExpression.Count Count(LogicalExpression operand)
    {
        var location = text.Location;
        var signs = text.TakeWhile(Relations);
        var sign = (char)signs[^1];
        if (signs.Length > 1)
        {
            diagnostics.Warning("ignored-text", location, $"ClamAV reads {SourceCursor.Quote(signs)} as '{sign}'",
                "compare with one of <, = and >");
        }

        text.TakeWhile(Blanks);
        var value = text.TakeNumber() ?? throw text.Expected(Kind, $"a count after '{sign}'", Remedy);

        // ClamAV counts distinct subsignatures only where there are several.
        var distinct = operand is not LogicalExpression.Matched && text.Take(',') ? Distinct() : 0;
        PassOverStrayText();
        var relation = sign switch { '<' => Relation.Less, '=' => Relation.Equal, _ => Relation.Greater };
        return new LogicalExpression.Count(operand, relation, (int)value, distinct);
    }

    private int Distinct()
    {
        text.TakeWhile(Blanks);
        return (int)(text.TakeNumber() ?? 0);
    }

    /// <summary>ClamAV reads a number and ignores the rest of the term, so databases with such slips load.</summary>
    private void PassOverStrayText()
    {
        text.TakeWhile(Blanks);
        var location = text.Location;
        if (text.TakeUntil("&|()<=>"u8) is { IsEmpty: false } stray)
        {
            diagnostics.Warning("ignored-text", location, $"ClamAV ignores {SourceCursor.Quote(stray)} here", Remedy);
        }
    }

    /// <summary>A term, and the operator before it.</summary>
    private readonly record struct Operand(char Symbol, LogicalExpression Term);
}
