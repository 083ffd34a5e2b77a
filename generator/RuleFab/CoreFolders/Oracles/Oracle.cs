using RuleFab.Automata;
using RuleFab.CoreFolders.Stored;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;

namespace RuleFab.CoreFolders.Oracles;

/// <summary>
/// Gives the stimulus, the expected results and the comparison for one kind of result. It knows a core by its
/// description and its rules, and never reads a stage's tables.
/// </summary>
internal abstract class Oracle(StoredCore core, CodeHistory codes)
{
    public StoredCore Core => core;

    public CodeHistory Codes => codes;

    /// <summary>Whether the core takes each packet's header on <c>s_axis_tuser</c>.</summary>
    public virtual bool SendsHeaders => false;

    /// <param name="cores">A core, then updates that each follow from the one before.</param>
    /// <param name="rules">Gives its whole rules, and is called only if it has any.</param>
    /// <param name="reach">See <see cref="SearchTable"/>. A smaller one is built sooner, and searches slower.</param>
    public static Oracle Of(IReadOnlyList<StoredCore> cores, Func<StoredRules> rules, int reach = SearchTable.MaxReach)
    {
        var (core, codes) = (cores[0], new CodeHistory(cores));
        return core switch
        {
            { Rules.IsEmpty: false } => new RuleOracle(core, codes, rules()),
            { Layout.CandidateCode: not null } => new CandidateOracle(core, codes, reach),
            _ => new PatternOracle(core, codes, reach),
        };
    }

    public static Oracle Open(CoreFolder folder, params IEnumerable<StoredCore> updates) =>
        Of([folder.Core, .. updates], () => StoredRules.Read(folder));

    /// <summary>Tries every pattern or rule, in few beats.</summary>
    public abstract IEnumerable<Transfer> Brief();

    public abstract IEnumerable<Transfer> Directed(int seed);

    /// <summary>Texts that match wherever they stand.</summary>
    public virtual ImmutableArray<Pattern> Texts(int seed) => [];

    /// <summary>May be endless. The caller takes about so many bytes of it.</summary>
    public abstract IEnumerable<Transfer> Sweep(int seed, long bytes);

    /// <summary>The true matches of the next packet, in any epoch. Its number is for messages.</summary>
    public abstract List<Match> Expect(Transfer packet, long number = 1);

    /// <summary>Forgets all earlier packets, as a reset or an update does.</summary>
    public virtual void ClearFlows()
    {
    }

    /// <summary>The codes that the core must give for true matches in its first epoch, in their order.</summary>
    public abstract IEnumerable<(long End, int Code)> Encode(List<Match> truth);

    /// <summary>Whether a result at this offset of a packet must say that its offset has wrapped.</summary>
    public virtual bool Wraps(long offset) => false;

    /// <summary>What a result with this code must have on <c>m_axis_tuser</c>.</summary>
    public virtual RuleFlags FlagsOf(int code) => default;

    /// <summary>The patterns or rules that a code stands for. Null if there is no such code.</summary>
    public abstract int[]? Decode(int code, long epoch);

    public abstract PacketComparison Compare(List<Match> truth, ReportedPacket packet);
}
