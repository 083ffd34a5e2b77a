using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Stages.Control;

namespace RuleFab.Stages;

/// <summary>All that is decided about a core before its stages are connected.</summary>
/// <param name="Name">That of its top unit.</param>
/// <param name="Language">Of its HDL.</param>
/// <param name="Engine">Its engine.</param>
/// <param name="Design">What that made of the patterns.</param>
/// <param name="Patterns">Those patterns.</param>
/// <param name="Width">The bytes of a beat on the bus.</param>
/// <param name="Lanes">The bytes of a beat in one matcher.</param>
/// <param name="Replicas">The matchers that share the bus.</param>
/// <param name="Revision">What its tables hold. Null if no stage has any that can be written.</param>
/// <param name="Update">The way here from an earlier revision, if there was one.</param>
internal sealed record Blueprint(
    string Name,
    Language Language,
    Engine Engine,
    Design Design,
    PatternSet Patterns,
    int Width,
    int Lanes,
    int Replicas,
    Revision? Revision,
    LiveUpdate? Update)
{
    /// <summary>Its packets go through the flow stage.</summary>
    public bool FollowsFlows { get; init; }

    /// <summary>It has a parser.</summary>
    public bool TakesFrames { get; init; }

    public bool HasRuleTables => Design is RuleTables.RuleTableDesign;

    /// <summary>The bits of all the codes of one lane.</summary>
    public int LaneCode => Design.LaneSlots * Design.CodeBits;

    public long MatcherLuts { get; } = Design.LutsAt(Lanes);

    public UpdateEffect UpdateEffect => Design.Effect;

    public bool HasTables => !Design.Tables.IsEmpty;
}
