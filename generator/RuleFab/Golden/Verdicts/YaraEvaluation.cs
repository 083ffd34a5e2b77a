using RuleFab.Rules.Model;
using RuleFab.Rules.Text;
using RuleFab.Rules.Yara;
using RuleFab.Rules.Yara.Semantics;
using RuleFab.Rules.Yara.Syntax;

namespace RuleFab.Golden.Verdicts;

/// <summary>Evaluates one rule's condition on one packet. A string is sought when it is first named.</summary>
internal sealed class YaraEvaluation(YaraLogic logic, Subject subject, Func<int, YaraMatches> search)
{
    /// <summary>About what a node takes, in steps of the regex matcher.</summary>
    private const int StepsOfANode = 8;

    private readonly YaraMatches?[] matches = new YaraMatches[logic.Written.Strings.Length];
    private readonly List<(string Name, YaraValue Value)> variables = [];
    private int loopString;

    /// <summary>Why YARA may overlook a match of a string that was sought.</summary>
    public Caveat? Doubt => matches.Select(found => found?.Doubt).OfType<Caveat>().FirstOrDefault();

    private YaraNamespace Space => logic.Written.Namespace;

    private bool IsYaraX => Space.IsYaraX;

    public YaraValue Run() => Evaluate(logic.Written.Condition).Truth;

    private YaraValue Evaluate(Expression node) => !subject.Budget.Spend(StepsOfANode) ? YaraValue.Unknown : node switch
    {
        Expression.Boolean constant => YaraValue.Of(constant.Value),
        Expression.Integer constant => constant.Value,
        Expression.FileSize => subject.Length,
        Expression.Found found => Found(found.String, found.Start),
        Expression.MatchCount count => Count(count.String, count.Start),
        Expression.MatchOffset offset => Evaluate(offset.Number).Then(MatchesOf(offset.String).StartOf),
        Expression.MatchLength length => Evaluate(length.Number).Then(MatchesOf(length.String).LengthOf),
        Expression.Read read => Evaluate(read.Offset).Then(offset => Read(read, offset)),
        Expression.EarlierRule earlier => subject.YaraOutcomes[earlier.Rule].Value,
        Expression.Variable { Kind: VariableKind.Local, Path: [] } variable =>
            variables.FindLast(known => known.Name == variable.Name).Value,
        Expression.Unary unary => Apply(unary.Operator, Evaluate(unary.Operand)),
        Expression.Arithmetic chain => chain.Rest.Aggregate(
            Evaluate(chain.First), (value, step) => YaraValue.Apply(value, step.Operator, Evaluate(step.Operand))),
        Expression.Comparison(var left, var comparison, var right) =>
            YaraValue.Compare(Evaluate(left), comparison, Evaluate(right)),
        Expression.And and => Quantify(new Quantifier.All(), and.Parts, Evaluate),
        Expression.Or or => Quantify(new Quantifier.Any(), or.Parts, Evaluate),
        Expression.Of of => OfStrings(of),
        Expression.OfRules of => Quantify(of.Quantifier, of.Rules, rule => subject.YaraOutcomes[rule].Value),
        Expression.OfTuple of => AmountOf(of.Quantifier).Then(amount =>
            YaraValue.CountUntil(TupleStop.Of(of.Quantifier, amount, of.Items.Length), of.Items.Select(Evaluate))),
        Expression.ForOf loop =>
            Quantify(loop.Quantifier, Space.Members(loop.Strings), index => WithString(index, loop.Body)),
        Expression.With with => WithVariable(with.Name, Evaluate(with.Value), with.Body),
        Expression.ForIn loop => Loop(loop),
        _ => YaraValue.Unknown,
    };

    private static YaraValue Apply(UnaryOperator operation, YaraValue operand) => operation switch
    {
        UnaryOperator.Defined => operand.IsDefined,
        UnaryOperator.Not => operand.Not,
        UnaryOperator.Negate => YaraValue.Apply(0, ArithmeticOperator.Subtract, operand),
        _ => YaraValue.Apply(-1, ArithmeticOperator.Subtract, operand),
    };

    private YaraValue AmountOf(Quantifier quantifier) => quantifier.Amount is { } written ? Evaluate(written) : 0;

    private YaraValue Quantify<T>(Quantifier quantifier, ImmutableArray<T> items, Func<T, YaraValue> each) =>
        Quantify(quantifier, items.Length, items.Select(each));

    private YaraValue Quantify(Quantifier quantifier, long count, IEnumerable<YaraValue> items)
    {
        var amount = AmountOf(quantifier);

        // YARA's own code for "all" is the undefined number.
        if (amount.MayBeUndefined && quantifier is Quantifier.Number && !IsYaraX)
        {
            return amount.IsUndefined ? YaraValue.Count((count, count), count, items) : YaraValue.Unknown;
        }

        return amount.Then(number => YaraValue.Count(Integers.Quota(quantifier, number, count), count, items));
    }

    /// <summary>To YARA, an undefined place makes the whole undefined. To YARA-X, no string is there.</summary>
    private YaraValue OfStrings(Expression.Of of)
    {
        var span = of.Start is var (min, max) && !IsYaraX
            ? YaraValue.Apply(Evaluate(max), ArithmeticOperator.Subtract, Evaluate(min))
            : 0;
        var value = Quantify(of.Quantifier, Space.Members(of.Strings), index => Found(index, of.Start));
        var mayHoldAnyway = Space.MayMisreadZero(of) && AmountOf(of.Quantifier).Not.MayBeTrue;
        return span.IsUndefined ? span
            : mayHoldAnyway ? YaraValue.Of(value.IsTrue, possibly: true).OrUndefined(value.MayBeUndefined)
            : value.OrUndefined(span.MayBeUndefined);
    }

    /// <summary>A loop with no round is false, whatever its quantifier.</summary>
    private YaraValue Loop(Expression.ForIn loop)
    {
        if (loop.Items is not Iterable.Range { Bounds: var (min, max) })
        {
            return loop.Items is Iterable.List list
                ? Quantify(loop.Quantifier, list.Items, item => Round(Evaluate(item)))
                : YaraValue.Unknown;
        }

        var verdict = YaraValue.Combine(Evaluate(min), Evaluate(max), (first, last) => first > last
            ? YaraValue.Of(false)
            : Quantify(loop.Quantifier, long.CreateSaturating((Int128)last - first + 1), Rounds(first, last)));

        // To YARA-X, an undefined number of rounds to pass is undefined, once there is a round.
        var amount = IsYaraX ? AmountOf(loop.Quantifier) : 0;
        var hasRounds = amount.MayBeUndefined
            ? YaraValue.Compare(Evaluate(min), ComparisonOperator.LessOrEqual, Evaluate(max))
            : 0;
        return amount.IsUndefined && hasRounds.IsTrue ? amount : verdict.Truth.OrUndefined(hasRounds.MayBeTrue);

        IEnumerable<YaraValue> Rounds(long first, long last)
        {
            for (Int128 value = first; value <= last && !subject.Budget.IsSpent; value++)
            {
                yield return Round((long)value);
            }
        }

        YaraValue Round(YaraValue value) => WithVariable(loop.Variables[0], value, loop.Body);
    }

    private YaraValue WithVariable(string name, YaraValue value, Expression body)
    {
        variables.Add((name, value));
        var result = Evaluate(body);
        variables.RemoveAt(variables.Count - 1);
        return result;
    }

    private YaraValue WithString(int index, Expression body)
    {
        (var outer, loopString) = (loopString, index);
        var result = Evaluate(body);
        loopString = outer;
        return result;
    }

    /// <summary>An undefined place makes <c>in</c> undefined. It makes <c>at</c> false, but not to YARA-X.</summary>
    private YaraValue Found(int? index, Bounds? start)
    {
        var found = YaraValue.Compare(Count(index, start), ComparisonOperator.Greater, 0);
        return start is { IsPlace: true } && !IsYaraX ? found.Truth : found;
    }

    private YaraValue Count(int? index, Bounds? start) => start is null
        ? MatchesOf(index).Count
        : MatchesOf(index).CountBetween(Evaluate(start.Min), Evaluate(start.Max));

    private YaraMatches MatchesOf(int? named) => matches[named ?? loopString] ??= search(named ?? loopString);

    private long? Read(Expression.Read read, long offset)
    {
        var size = read.Bits / 8;
        if (offset < 0 || offset > subject.Length - size)
        {
            return null;
        }

        var value = (long)Numeral.Binary(subject.Bytes.Slice((int)offset, size), littleEndian: !read.BigEndian);
        return read.Signed ? value << (64 - read.Bits) >> (64 - read.Bits) : value;
    }
}
