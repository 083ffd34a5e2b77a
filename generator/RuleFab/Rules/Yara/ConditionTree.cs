namespace RuleFab.Rules.Yara;

internal static class ConditionTree
{
    /// <summary>The node and all below it, but for the arguments of modules and for other rules.</summary>
    public static IEnumerable<Condition> Nodes(this Condition root)
    {
        var waiting = new Stack<Condition>([root]);
        while (waiting.TryPop(out var node))
        {
            yield return node;
            foreach (var child in Children(node).Reverse())
            {
                waiting.Push(child);
            }
        }
    }

    private static IEnumerable<Condition> Children(Condition node) => node switch
    {
        Condition.Found found => Ends(found.Start),
        Condition.MatchCount count => Ends(count.Start),
        Condition.MatchOffset offset => [offset.Number],
        Condition.MatchLength length => [length.Number],
        Condition.Read read => [read.Offset],
        Condition.ReadReal read => [read.Offset],
        Condition.Unary unary => [unary.Operand],
        Condition.Arithmetic chain => [chain.First, .. chain.Rest.Select(step => step.Operand)],
        Condition.Comparison comparison => [comparison.Left, comparison.Right],
        Condition.And and => and.Parts,
        Condition.Or or => or.Parts,
        Condition.Of of => [.. Amount(of.Quantifier), .. Ends(of.Start)],
        Condition.OfRules of => Amount(of.Quantifier),
        Condition.OfTuple of => [.. Amount(of.Quantifier), .. of.Items],
        Condition.With with => [with.Value, with.Body],
        Condition.ForOf loop => [.. Amount(loop.Quantifier), loop.Body],
        Condition.ForIn loop => [.. Amount(loop.Quantifier), .. Items(loop.Items), loop.Body],
        _ => [],
    };

    private static Condition[] Ends(Bounds? bounds) =>
        bounds is null ? [] : bounds.IsPlace ? [bounds.Min] : [bounds.Min, bounds.Max];

    private static Condition[] Amount(Quantifier quantifier) => quantifier.Amount is { } amount ? [amount] : [];

    private static Condition[] Items(Iterable items) => items switch
    {
        Iterable.Range range => Ends(range.Bounds),
        Iterable.List list => [.. list.Items],
        _ => [((Iterable.Collection)items).Variable],
    };
}
