using RuleFab.Rules.Model;

namespace RuleFab.Rules.ClamAv;

internal enum Relation
{
    Less,
    Equal,
    Greater,
}

/// <summary>
/// The condition of a logical signature. A part that holds brings the matches of its subsignatures to the
/// <see cref="Count"/> around it, and a part that fails brings none. A count on a bracket passes its
/// matches on, but adds nothing to the distinct subsignatures of a count further out.
/// </summary>
internal abstract record LogicalExpression
{
    /// <summary>The subsignature of this index has a match.</summary>
    public sealed record Matched(int Index) : LogicalExpression;

    public sealed record And(ImmutableArray<LogicalExpression> Parts) : LogicalExpression;

    public sealed record Or(ImmutableArray<LogicalExpression> Parts) : LogicalExpression;

    /// <summary>
    /// The number of the operand's matches stands in this relation to the value, and they come from at least
    /// <paramref name="Distinct"/> subsignatures.
    /// </summary>
    public sealed record Count(LogicalExpression Operand, Relation Relation, int Value, int Distinct = 0)
        : LogicalExpression
    {
        /// <summary>False for <c>=0</c> and <c>&lt;n</c>, which hold where there is no match at all.</summary>
        public bool NeedsMatch =>
            Distinct > 0 || Relation == Relation.Greater || (Relation == Relation.Equal && Value > 0);
    }

    /// <summary>What must hold if this does, given what each subsignature needs.</summary>
    public Requirement Requirement(Func<int, Requirement> subsignature) => this switch
    {
        Matched matched => subsignature(matched.Index),
        And and => Requirements.AllOf(and.Parts.Select(part => part.Requirement(subsignature))),
        Or or => Requirements.AnyOf(or.Parts.Select(part => part.Requirement(subsignature))),
        Count { Distinct: > 1, Operand: Or or } count when or.Parts.All(part => part is Matched) =>
            Requirements.AtLeast(count.Distinct, or.Parts.Distinct().Select(part => part.Requirement(subsignature))),
        Count { NeedsMatch: true } count => count.Operand.Requirement(subsignature),
        _ => Rules.Model.Requirement.None,
    };
}
