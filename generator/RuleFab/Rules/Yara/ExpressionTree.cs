namespace RuleFab.Rules.Yara;

internal static class ExpressionTree
{
    /// <summary>The node and all below it, but for the arguments of modules and for other rules.</summary>
    public static IEnumerable<Expression> Nodes(this Expression root)
    {
        var waiting = new Stack<Expression>([root]);
        while (waiting.TryPop(out var node))
        {
            yield return node;
            foreach (var child in Children(node).Reverse())
            {
                waiting.Push(child);
            }
        }
    }

    private static IEnumerable<Expression> Children(Expression node) => node switch
    {
        Expression.Found found => Ends(found.Start),
        Expression.MatchCount count => Ends(count.Start),
        Expression.MatchOffset offset => [offset.Number],
        Expression.MatchLength length => [length.Number],
        Expression.Read read => [read.Offset],
        Expression.ReadReal read => [read.Offset],
        Expression.Unary unary => [unary.Operand],
        Expression.Arithmetic chain => [chain.First, .. chain.Rest.Select(step => step.Operand)],
        Expression.Comparison comparison => [comparison.Left, comparison.Right],
        Expression.And and => and.Parts,
        Expression.Or or => or.Parts,
        Expression.Of of => [.. Amount(of.Quantifier), .. Ends(of.Start)],
        Expression.OfRules of => Amount(of.Quantifier),
        Expression.OfTuple of => [.. Amount(of.Quantifier), .. of.Items],
        Expression.With with => [with.Value, with.Body],
        Expression.ForOf loop => [.. Amount(loop.Quantifier), loop.Body],
        Expression.ForIn loop => [.. Amount(loop.Quantifier), .. Items(loop.Items), loop.Body],
        _ => [],
    };

    private static Expression[] Ends(Bounds? bounds) =>
        bounds is null ? [] : bounds.IsPlace ? [bounds.Min] : [bounds.Min, bounds.Max];

    private static Expression[] Amount(Quantifier quantifier) => quantifier.Amount is { } amount ? [amount] : [];

    private static Expression[] Items(Iterable items) => items switch
    {
        Iterable.Range range => Ends(range.Bounds),
        Iterable.List list => [.. list.Items],
        _ => [((Iterable.Collection)items).Variable],
    };
}
