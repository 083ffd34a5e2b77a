using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Rules.Yara.Syntax;
using Lowered = RuleFab.Rules.Conditions.Condition;

namespace RuleFab.Rules.Yara.Semantics;

/// <summary>A rule as a condition of the rule stage. Loops are unrolled, and named rules are written out.</summary>
internal sealed partial class YaraLowering(bool ignoresDoubts)
{
    /// <summary>A short rule can unfold to any size. What lies past these bounds is left to the host.</summary>
    private const int MostTerms = 20_000, MostDepth = 200, MostRounds = 256;

    private const string Arithmetic = "its arithmetic is more than a comparison with a constant";
    private const string TooLarge = "its condition is too large once loops and named rules are written out";

    private int terms;

    /// <summary>Why a part was first left to the host whole.</summary>
    private string? firstGap;

    public static Lowered Of(YaraLogic logic)
    {
        var lowering = new YaraLowering(logic.IgnoresDoubts);
        var holds = logic.Written.IsPrivate
            ? Lowered.False
            : Lowered.AllOf([.. logic.Globals.Prepend(logic).Select(rule => lowering.Verdict(rule, depth: 0))]);

        // Such a part may still need literals, as a loop over the matches of a string does.
        return lowering.firstGap is { } reason
            ? Lowered.AllOf(holds, new Lowered.OverApproximated(Of(logic.Rule.Requirement()), reason))
            : holds;
    }

    private static Lowered Of(Requirement requirement) => requirement switch
    {
        Requirement.Literal literal => Lowered.Of(new Step.Find(literal.Pattern, Interval.From(0))),
        Requirement.AtLeast some => Lowered.Vote(some.Count, [.. some.Parts.Select(Of)]),
        _ => Lowered.AllOf(((Requirement.All)requirement).Parts.Select(Of)),
    };

    private Lowered Verdict(YaraLogic rule, int depth) => Holds(rule.Written.Condition, new Scope(rule, depth));

    private Lowered Holds(Expression node, Scope scope) => Lower(node, scope).Holds;

    private Truth Lower(Expression node, Scope outer)
    {
        var (scope, space) = (outer with { Depth = outer.Depth + 1 }, outer.Rule.Written.Namespace);
        return ++terms > MostTerms || scope.Depth > MostDepth ? Leave(TooLarge) : node switch
        {
            Expression.Boolean constant => constant.Value ? Lowered.True : Lowered.False,
            Expression.Found found => Found(found.String, found.Start, scope),
            Expression.EarlierRule earlier => Verdict(scope.Rule.Named[earlier.Rule], scope.Depth),
            Expression.Unary { Operator: UnaryOperator.Not } not when Lower(not.Operand, scope) is var part =>
                part with { Holds = Lowered.AllOf(part.IsDefined, !part.Holds) },
            Expression.Unary { Operator: UnaryOperator.Defined } defined => Lower(defined.Operand, scope).IsDefined,
            Expression.And and => Lowered.AllOf(and.Parts.Select(part => Holds(part, scope))),
            Expression.Or or => Lowered.AnyOf(or.Parts.Select(part => Holds(part, scope))),
            Expression.Of when space.MayMisreadZero(node) => Leave(YaraNamespace.MisreadZero.Reason),
            Expression.Of of =>
                Quantify(of.Quantifier, space.Members(of.Strings), x => Found(x, of.Start, scope).Holds, scope),
            Expression.OfRules of =>
                Quantify(of.Quantifier, of.Rules, rule => Holds(new Expression.EarlierRule(rule), scope), scope),
            Expression.OfTuple of => InTurn(of, scope),
            Expression.With with => Lower(with.Body, scope.With(with.Name, TermOf(with.Value, scope))),
            Expression.ForOf loop => Quantify(
                loop.Quantifier, space.Members(loop.Strings), x => Holds(loop.Body, scope with { String = x }), scope),
            Expression.ForIn loop => Unroll(loop, scope),
            Expression.Comparison(var left, var relation, var right) =>
                Compare(Term.Difference(TermOf(left, scope), TermOf(right, scope)), relation, node),
            _ => Compare(TermOf(node, scope), ComparisonOperator.NotEqual, node),
        };
    }

    private Truth Compare(Term? difference, ComparisonOperator relation, Expression node) => difference is null
        ? Leave(node)
        : new Truth(difference.Is(relation), difference.IsDefined);

    private Truth Quantify<T>(Quantifier quantifier, ImmutableArray<T> items, Func<T, Lowered> each, Scope scope)
    {
        if (AmountOf(quantifier, scope) is not { } amount)
        {
            return Leave(quantifier.Amount!);
        }

        if ((terms += items.Length) > MostTerms)
        {
            return Leave(TooLarge);
        }

        var (least, most) = Integers.Quota(quantifier, amount, items.Length);
        ImmutableArray<Lowered> parts = [.. items.Select(each)];
        return Lowered.AllOf(Lowered.Vote(least, parts), !Lowered.Vote(most + 1, parts));
    }

    private long? AmountOf(Quantifier quantifier, Scope scope) =>
        quantifier.Amount is { } written ? ConstantOf(written, scope) : 0;

    /// <summary>An item of a tuple counts only if it and all before it are defined.</summary>
    private Truth InTurn(Expression.OfTuple tuple, Scope scope)
    {
        if (AmountOf(tuple.Quantifier, scope) is not { } amount)
        {
            return Leave(tuple.Quantifier.Amount!);
        }

        var stop = TupleStop.Of(tuple.Quantifier, amount, tuple.Items.Length);
        var (defined, counted) = (new List<Lowered>(), new List<Lowered>());
        foreach (var item in tuple.Items.Select(item => Lower(item, scope)))
        {
            defined.AddRange(item.IsDefined == Lowered.True ? [] : [item.IsDefined]);
            if ((terms += defined.Count) > MostTerms)
            {
                return Leave(TooLarge);
            }

            counted.Add(Lowered.AllOf([.. defined, stop.CountsTrue ? item.Holds : !item.Holds]));
        }

        var (stops, allDefined) = (Lowered.Vote(stop.Needed, [.. counted]), Lowered.AllOf(defined));
        return new Truth(stop.Verdict ? stops : Lowered.AllOf(allDefined, !stops), Lowered.AnyOf(stops, allDefined));
    }

    private Truth Unroll(Expression.ForIn loop, Scope scope)
    {
        ImmutableArray<Term?> rounds = loop.Items switch
        {
            Iterable.List list => [.. list.Items.Select(item => TermOf(item, scope))],
            Iterable.Range { Bounds: var (min, max) }
                when (ConstantOf(min, scope), ConstantOf(max, scope)) is ({ } first, { } last)
                    && first <= last && (Int128)last - first < MostRounds =>
                [.. Enumerable.Range(0, (int)(last - first) + 1).Select(round => new Term(first + round))],
            _ => [],
        };
        return rounds.IsEmpty ? Leave("the rounds of a loop are many, or depend on the file") : Quantify(
            loop.Quantifier, rounds, value => Holds(loop.Body, scope.With(loop.Variables[0], value)), scope);
    }

    private long? ConstantOf(Expression node, Scope scope) =>
        TermOf(node, scope) is { FileNumber: null } term ? term.Constant : null;

    private Term? TermOf(Expression node, Scope scope) => ++terms > MostTerms ? null : node switch
    {
        Expression.Integer constant => new Term(constant.Value),
        Expression.FileSize => new Term(0, new FileNumber.FileSize()),
        Expression.Variable { Kind: VariableKind.Local, Path: [] } variable => Charged(scope.Variables[variable.Name]),
        Expression.MatchCount count when (count.String ?? scope.String) is var index && IsExact(index, scope) =>
            Placed(index, count.Start, scope) is { } placed ? new Term(0, new FileNumber.Matches([placed])) : null,
        Expression.MatchOffset offset when (offset.String ?? scope.String) is var index && IsExact(index, scope)
            && ConstantOf(offset.Number, scope) == 1 =>
            new Term(0, new FileNumber.FirstMatch(StringOf(scope.Rule, index))),
        Expression.Read read => TermOf(read.Offset, scope)?.Read(read),
        Expression.Unary { Operator: UnaryOperator.Negate } negation =>
            Term.Apply(new Term(0), ArithmeticOperator.Subtract, TermOf(negation.Operand, scope)),
        Expression.Unary { Operator: UnaryOperator.Complement } complement =>
            Term.Apply(new Term(-1), ArithmeticOperator.Subtract, TermOf(complement.Operand, scope)),
        Expression.Arithmetic chain => chain.Rest.Aggregate(
            TermOf(chain.First, scope), (left, step) => Term.Apply(left, step.Operator, TermOf(step.Operand, scope))),
        _ => null,
    };

    /// <summary>A variable can stand for a long sum, and each <c>with</c> could double that.</summary>
    private Term? Charged(Term? term)
    {
        terms += term?.FileNumber is FileNumber.Matches sum ? sum.Strings.Length : 0;
        return term;
    }

    private Truth Leave(Expression node) => Leave(terms > MostTerms
        ? TooLarge
        : node.Nodes().Select(YaraInterpreter.CaveatOf).OfType<Caveat>().FirstOrDefault()?.Reason ?? Arithmetic);

    private Truth Leave(string reason)
    {
        firstGap ??= reason;
        return new Truth(Lowered.Unknown(reason), Lowered.Unknown(reason));
    }

    /// <summary>Where a condition is true, and where it is not "undefined", which <c>not</c> leaves as it is.</summary>
    private readonly record struct Truth(Lowered Holds, Lowered IsDefined)
    {
        public static implicit operator Truth(Lowered holds) => new(holds, Lowered.True);
    }

    /// <summary>A rule, how deep in it and in those that name it a node lies, and the string of its loop.</summary>
    private sealed record Scope(YaraLogic Rule, int Depth, int String = -1)
    {
        public ImmutableDictionary<string, Term?> Variables { get; init; } = ImmutableDictionary<string, Term?>.Empty;

        public Scope With(string name, Term? value) => this with { Variables = Variables.SetItem(name, value) };
    }
}
