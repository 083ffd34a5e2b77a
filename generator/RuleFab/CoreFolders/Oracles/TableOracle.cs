using RuleFab.CoreFolders.Stored;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Golden;
using RuleFab.Golden.Flows;
using RuleFab.Patterns;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Results;
using RuleFab.Stages.RuleTables.Hardware;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.Stages.RuleTables.Stimuli;
using RuleFab.Stages.RuleTables.Tables;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;
using Truth = RuleFab.CoreFolders.Vectors.Truth;

namespace RuleFab.CoreFolders.Oracles;

/// <summary>
/// A core of rule tables must give what the table model gives, result for result. A match stands for a rule of one
/// epoch, and its low bit for a result that the host must confirm.
/// </summary>
/// <param name="cores">The core, and its updates. Each starts one epoch.</param>
/// <param name="codes">Their history.</param>
/// <param name="sets">Their tables.</param>
internal sealed class TableOracle(IReadOnlyList<StoredCore> cores, CodeHistory codes, List<TableSet> sets)
    : Oracle(cores[0], codes)
{
    private const int End = 1;

    private readonly List<Dictionary<int, ManifestVerdict>> rules =
        [.. cores.Select(core => core.Rules.ToDictionary(rule => rule.Code ?? 0))];

    private RuleTableModel model = new(sets[0].Shape, cores[0].Flows!, cores[0].Width);
    private (int Update, bool IsShed) timing;

    public override bool SendsHeaders => Core.Reach is null;

    /// <summary>What the model made of the last packet.</summary>
    public Outcome? Latest { get; private set; }

    /// <summary>Null where the golden model cannot follow: it takes frames, and one set of rules.</summary>
    public AlertAudit? NewAudit() => sets.Count == 1 && !SendsHeaders ? new(sets[0].Plan, Golden) : null;

    private AlertModel Golden => field ??= AlertAudit.GoldenOf(sets[0].Plan);

    private int CodeBits => sets[0].Shape.CodeBits;

    public override IEnumerable<Transfer> Brief() => Stimulus(seed: 0).Short();

    public override IEnumerable<Transfer> Directed(int seed) => Stimulus(seed).Thorough();

    public override IEnumerable<Transfer> Sweep(int seed, long bytes) => Stimulus(seed + 1).Endless();

    public override ImmutableArray<Pattern> Texts(int seed) => Stimulus(seed).Literals();

    /// <summary>Only a simulation tells the next packet's epoch, and whether it was shed.</summary>
    public void Observe(ResultFlags last) => timing = (
        (int)Math.Min(Core.Layout.EpochFrom(Core.Epoch, last.Epoch) - Core.Epoch, sets.Count - 1),
        last.Flow.Reason == FlowReason.Overload);

    public override List<Match> Expect(Transfer packet, long number = 1) =>
        Judge(new Delivery(packet, packet), number).Matches;

    public override Truth Judge(Delivery delivery, long number)
    {
        // The parser gives no offset for a fragment of IPv6.
        var header = delivery.Scanned.Header is { } own
            ? SendsHeaders ? own : own with { Flow = 0, FragmentOffset = own.IsIpv6 ? default : own.FragmentOffset }
            : null;
        var arrival = new Arrival(header, delivery.Text, delivery.PayloadBytes, delivery.Label)
        {
            IsTunnelled = delivery.IsTunnelled,
        };
        var outcome = Latest = model.Inspect(
            arrival, sets[timing.Update], BankChoice.GenerationOf(Core.Epoch + timing.Update), timing.IsShed);
        var matches =
            outcome.Results.ConvertAll(one => new Match(End, IndexOf(timing.Update, one.Code, one.IsCandidate)));
        return new(matches, outcome.Label.Reason != FlowReason.None) { Label = outcome.Label, IsFlaggedLate = true };
    }

    public override void Reset() => (model, timing) = (new(sets[0].Shape, Core.Flows!, Core.Width), default);

    public override IEnumerable<(long End, int Code)> Encode(List<Match> truth) =>
        truth.Select(match => (match.End, RuleOf(match).Code!.Value));

    public override RuleFlags FlagsOf(Match match) => RuleOf(match).Flags with { Confirm = (match.Pattern & 1) != 0 };

    public override ManifestVerdict RuleOf(Match match) =>
        rules[match.Pattern >> (CodeBits + 1)][(match.Pattern >> 1) & ((1 << CodeBits) - 1)];

    public override int[]? Decode(int code, long epoch, RuleFlags flags = default) =>
        (int)(epoch - Core.Epoch) is var update && rules[update].ContainsKey(code)
            ? [IndexOf(update, code, flags.Confirm)]
            : null;

    public override PacketComparison Compare(List<Match> truth, ReportedPacket packet) => PacketComparison.Of(
        [.. truth.OrderBy(match => match.Pattern)], [.. packet.Matches.OrderBy(match => match.Pattern)], Describe);

    private int IndexOf(int update, int code, bool isCandidate) =>
        (update << (CodeBits + 1)) | (code << 1) | (isCandidate ? 1 : 0);

    private TableStimulus Stimulus(int seed) => new([.. sets.SelectMany(set => set.Plan.Rules)], seed);

    private string Describe(Match match, string what) =>
        $": {what} sid {RuleOf(match).Sid}, as {(FlagsOf(match).Confirm ? "a candidate" : "exact")}";
}
