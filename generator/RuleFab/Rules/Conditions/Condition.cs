using RuleFab.Rules.Model;

namespace RuleFab.Rules.Conditions;

/// <summary>
/// What holds of one packet, in no dialect's terms. Each dialect lowers its rules to this, and says only what they
/// mean: what hardware cannot evaluate is over-approximated later, in one place.
/// </summary>
internal abstract record Condition
{
    public static Condition True { get; } = new All([]);

    public static Condition False { get; } = new Any([]);

    public static Condition AllOf(params IEnumerable<Condition> parts) =>
        Join(parts.SelectMany(part => part is All all ? all.Parts : [part]), False, True, flat => new All(flat));

    public static Condition AnyOf(params IEnumerable<Condition> parts) =>
        Join(parts.SelectMany(part => part is Any any ? any.Parts : [part]), True, False, flat => new Any(flat));

    /// <summary>At least so many of the parts hold. They stay as they are, so a shared one is not copied.</summary>
    public static Condition Vote(long needed, ImmutableArray<Condition> parts) =>
        needed <= 0 ? True
        : needed > parts.Length ? False
        : parts is [var only] ? only
        : needed == parts.Length ? new All(parts)
        : needed == 1 ? new Any(parts)
        : new AtLeast((int)needed, parts);

    public static Condition Of(params IEnumerable<Step> steps) => new Chain([.. steps]);

    /// <summary>Something that only the host can tell.</summary>
    public static Condition Unknown(string reason) => new OverApproximated(True, reason);

    public static Condition operator !(Condition condition) => condition switch
    {
        Not not => not.Part,
        All { Parts: [] } => False,
        Any { Parts: [] } => True,
        _ => new Not(condition),
    };

    private static Condition Join(
        IEnumerable<Condition> parts, Condition decisive, Condition none, Func<ImmutableArray<Condition>, Condition> of)
    {
        ImmutableArray<Condition> flat = [.. parts];
        return flat.Contains(decisive) ? decisive : flat switch { [] => none, [var only] => only, _ => of(flat) };
    }

    public sealed record All(ImmutableArray<Condition> Parts) : Condition;

    public sealed record Any(ImmutableArray<Condition> Parts) : Condition;

    public sealed record Not(Condition Part) : Condition;

    public sealed record AtLeast(int Needed, ImmutableArray<Condition> Parts) : Condition;

    /// <summary>Stands for a condition that implies <paramref name="Part"/>, and of which no more is known.</summary>
    /// <param name="Part">It holds wherever the true condition does.</param>
    /// <param name="Reason">What is left to the host, in words that rules can be counted by.</param>
    public sealed record OverApproximated(Condition Part, string Reason) : Condition;

    /// <summary>A match that the rule's own tool may overlook in a long packet, and fire for the lack of.</summary>
    /// <param name="Part">It holds wherever the tool finds the match.</param>
    /// <param name="SureUpTo">In a packet of no more bytes, the tool finds it wherever the part holds.</param>
    /// <param name="Reason">What is left to the host under a negation.</param>
    public sealed record Overlookable(Condition Part, int SureUpTo, string Reason) : Condition;

    /// <summary>The packet has so many bytes.</summary>
    public sealed record Length(Interval Bytes) : Condition;

    /// <summary>A field, with the bits cleared that the mask lacks, has one of the values.</summary>
    public sealed record Header(BusField Field, ValueSet Values) : Condition
    {
        public UInt128 Mask { get; init; } = UInt128.MaxValue;
    }

    public sealed record EqualFields(BusField First, BusField Second) : Condition;

    /// <summary>From a cursor at 0, some series of choices gets through all the steps.</summary>
    public sealed record Chain(ImmutableArray<Step> Steps) : Condition;

    /// <summary>The distinct cursors that each chain ends with add up to at least <paramref name="Needed"/>.</summary>
    public sealed record Count(long Needed, ImmutableArray<Chain> Chains) : Condition;
}
