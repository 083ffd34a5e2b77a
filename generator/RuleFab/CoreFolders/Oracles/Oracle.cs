using RuleFab.Automata;
using RuleFab.CoreFolders.Stored;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Stages.Flows;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;

namespace RuleFab.CoreFolders.Oracles;

/// <summary>
/// Gives the stimulus, the expected results and the comparison for one kind of result. It knows a core by its
/// description and its rules, and never reads the tables in its folder.
/// </summary>
internal abstract class Oracle(StoredCore core, CodeHistory codes)
{
    public StoredCore Core => core;

    public CodeHistory Codes => codes;

    /// <summary>Whether the core takes each packet's header on <c>s_axis_tuser</c>.</summary>
    public virtual bool SendsHeaders => false;

    /// <param name="cores">A core, then updates that each follow from the one before.</param>
    /// <param name="rules">Gives the whole rules of the one with an index, and is called only if it has any.</param>
    /// <param name="reach">See <see cref="SearchTable"/>. A smaller one is built sooner, and searches slower.</param>
    public static Oracle Of(
        IReadOnlyList<StoredCore> cores, Func<int, StoredRules> rules, int reach = SearchTable.MaxReach)
    {
        var (core, codes) = (cores[0], new CodeHistory(cores));
        return core switch
        {
            { RuleTables: not null } => new TableOracle(cores, codes, [.. cores.Select((_, at) => rules(at).Tables!)]),
            { Rules.IsEmpty: false } => new RuleOracle(core, codes, rules(0)),
            { Layout.CandidateCode: not null } => new CandidateOracle(core, codes, reach),
            _ => new PatternOracle(core, codes, reach),
        };
    }

    public static Oracle Open(CoreFolder folder, params IEnumerable<CoreFolder> updates)
    {
        List<CoreFolder> all = [folder, .. updates];
        return Of(all.ConvertAll(one => one.Core), index => StoredRules.Read(all[index]));
    }

    /// <summary>Tries every pattern or rule, in few beats.</summary>
    public abstract IEnumerable<Transfer> Brief();

    public abstract IEnumerable<Transfer> Directed(int seed);

    /// <summary>Texts that match wherever they stand.</summary>
    public virtual ImmutableArray<Pattern> Texts(int seed) => [];

    /// <summary>May be endless. The caller takes about so many bytes of it.</summary>
    public abstract IEnumerable<Transfer> Sweep(int seed, long bytes);

    /// <summary>The true matches of the next packet, in any epoch. Its number is for messages.</summary>
    public abstract List<Match> Expect(Transfer packet, long number = 1);

    /// <summary>All that must be reported of the next packet, once it has passed the adapters.</summary>
    public virtual Truth Judge(Delivery delivery, long number) =>
        new(delivery.Text.Reported(Expect(delivery.Scanned, number)), delivery.Label.Reason != FlowReason.None)
        {
            Label = delivery.Label,
            IsFlaggedLate = delivery.IsFlaggedLate,
        };

    /// <summary>Forgets all earlier packets.</summary>
    public virtual void Reset() => ClearFlows();

    /// <summary>Forgets those that an update makes the core forget.</summary>
    public virtual void ClearFlows()
    {
    }

    /// <summary>The codes that the core must give for true matches in its first epoch, in their order.</summary>
    public abstract IEnumerable<(long End, int Code)> Encode(List<Match> truth);

    /// <summary>Whether a result at this offset of a packet must say that its offset has wrapped.</summary>
    public virtual bool Wraps(long offset) => false;

    /// <summary>What a result with this match must have on <c>m_axis_tuser</c>.</summary>
    public virtual RuleFlags FlagsOf(Match match) => default;

    /// <summary>The whole rule of a match, if it has one.</summary>
    public virtual ManifestVerdict? RuleOf(Match match) => null;

    /// <summary>The patterns or rules that a code stands for. Null if there is no such code.</summary>
    public abstract int[]? Decode(int code, long epoch, RuleFlags flags = default);

    public abstract PacketComparison Compare(List<Match> truth, ReportedPacket packet);
}
