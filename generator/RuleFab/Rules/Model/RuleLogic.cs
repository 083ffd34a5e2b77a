using RuleFab.Rules.Conditions;

namespace RuleFab.Rules.Model;

/// <summary>What it does to a verdict that a condition cannot be evaluated on the bytes of one packet.</summary>
internal enum CaveatKind
{
    /// <summary>The condition is taken to hold: the rule never misses, and the host confirms it.</summary>
    LeftToHost,

    /// <summary>The rule reads decoded bytes, and raw ones stand in for them: it may also miss.</summary>
    Decoded,

    /// <summary>Nothing useful is left of the rule, and it never fires.</summary>
    Unsupported,
}

/// <summary>A part of a rule that is not evaluated as written.</summary>
/// <param name="Kind">What that does to the verdict.</param>
/// <param name="Reason">It quotes nothing of the rule but keywords, so that rules can be counted by it.</param>
internal sealed record Caveat(CaveatKind Kind, string Reason)
{
    public static Caveat Host(string reason) => new(CaveatKind.LeftToHost, reason);
}

/// <summary>What a whole rule asks of one packet. The golden model and the hardware both read this.</summary>
internal abstract record RuleLogic(Rule Rule)
{
    /// <summary>With none, the verdict is the rule's own.</summary>
    public required ImmutableArray<Caveat> Caveats { get; init; }

    public bool CanFire => Caveats.All(caveat => caveat.Kind != CaveatKind.Unsupported);

    /// <summary>The same in no dialect's terms, which is what the rule stage is built from.</summary>
    public abstract Condition Lower();
}
