using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Stages.RuleTables.Formats;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>Plans the ways in which one rule can fire.</summary>
/// <param name="rule">The rule.</param>
/// <param name="dfaOf">Gives a regex's automaton.</param>
/// <param name="reasons">Is told why it is a candidate.</param>
internal sealed class Variants(FlowRule rule, Func<RegexNode, TableDfa> dfaOf, ICollection<string> reasons)
{
    /// <summary>These are told only by a port, or by an earlier flow, so a flow with no protocol may be one.</summary>
    private const AppProtocols Guessed = AppProtocols.FtpData;

    private static readonly FlowState[] Directions = [FlowState.ToServer, FlowState.ToClient];

    /// <summary>Bytes that are decoded in a way that is not known may hold anything.</summary>
    private readonly bool readsBytes = rule.Caveats.All(caveat => caveat.Kind == CaveatKind.LeftToHost);

    public List<Variant> All() => [.. rule.Readings.Where(logic => logic.OfFragments != true).SelectMany(Of)];

    private IEnumerable<Variant> Of(FlowLogic logic)
    {
        if (logic.Tests.Any(test => test.Buffer.Field == Field.HttpTrailers) || (!rule.CanFire && rule.Undecoded != 0))
        {
            return OfFiles(logic);
        }

        var own = logic.Messages == AppProtocols.None || !rule.CanFire
            ? Plan(logic, logic.Directions)
            : Directions.Where(one => logic.Directions.HasFlag(one))
                .SelectMany(direction => Plan(logic with { Protocols = logic.Protocols & logic.Messages }, direction));
        var takesGuessed = (logic.Protocols & (Guessed | AppProtocols.Failed)) == Guessed && logic.Messages == 0;
        return own.Concat(takesGuessed ? InUntoldFlows(logic) : []).Concat(OfFiles(logic));
    }

    /// <summary>A file that FTP sends is the whole stream of a flow with no protocol.</summary>
    private IEnumerable<Variant> OfFiles(FlowLogic logic) => (rule.Undecoded & Guessed) == 0 ? [] : InUntoldFlows(
        logic with { Tests = [.. logic.Tests.Select(OnPayload)] });

    private static BufferTest OnPayload(BufferTest test) =>
        test with { Buffer = test.Buffer with { Field = Field.Payload } };

    private IEnumerable<Variant> InUntoldFlows(FlowLogic logic) =>
        Plan(logic with { Protocols = AppProtocols.Failed, OnAnyPort = AppProtocols.None }, logic.Directions)
            .Select(variant => variant with { IsInDoubt = true });

    private IEnumerable<Variant> Plan(FlowLogic logic, FlowState directions)
    {
        var messages = rule.CanFire ? logic.Messages : AppProtocols.None;
        var (tests, needs) = (new List<TableTest>(), NeedsOf(logic));
        foreach (var (buffer, checks) in logic.Tests.Where(_ => readsBytes))
        {
            // Each question is a message of its own here, and a rule may ask for two.
            var map = buffer.Field == Field.DnsQuery && tests.Exists(test => test.Buffer == Buffer.Query)
                ? null
                : BufferMap.Of(buffer, messages, directions);
            if (map is not { IsWider: false })
            {
                reasons.Add($"{NameOf(buffer)} is {(map is null ? "left to the host" : "sought in a wider buffer")}");
            }

            if (map is not null)
            {
                var marked = rule.Written.Contents.FirstOrDefault(content => content.FastPattern is not null)?.Pattern;
                var form = map.Form | (rule.Scope == Scope.Packet && messages == 0 ? TestForm.Whole : 0);
                tests.Add(new CheckPlanner(dfaOf, marked, reasons).Plan(map.Buffer, form, map.Kept(checks)));
                needs |= map.Needs;
            }
        }

        var readsPayload = messages == 0 && tests.Count > 0;
        var needsPayload = tests.Exists(test => test.Shortest > 0 || test.Checks.Exists(one => one.IsWantedLiteral))
            || (rule.IsSuricatas && logic.PayloadChecks.Any(check => check is not Check.Size));
        return Guards.Of(logic, directions, reasons).Select(guard => new Variant(guard, tests)
        {
            Messages = messages,
            Occasions = OccasionsOf(logic),
            Views = readsPayload ? ViewsOf(guard, tests) : 0,
            ReadsPayload = readsPayload,
            NeedsPayload = needsPayload && messages == 0,
            Needs = needs | (guard.Takes(Facts.Tcp) && (tests.Count > 0 || messages != 0) ? Needs.Streams : 0),
        });
    }

    /// <summary>A stream holds all that a packet does, so only a rule that reads an edge needs both.</summary>
    private int ViewsOf(Guard guard, List<TableTest> tests)
    {
        var readsEdge = tests.Exists(test => test.IsAnchored || !test.IsMonotone);
        Buffer[] views = rule.Scope == Scope.Packet || !guard.Takes(Facts.Tcp) ? [Buffer.Packet]
            : !readsEdge ? [Buffer.Stream]
            : rule.Scope == Scope.Both ? [Buffer.Packet, Buffer.Stream, Buffer.Message]
            : [Buffer.Stream, Buffer.Message];
        return views.Sum(view => 1 << (int)view);
    }

    private static Needs NeedsOf(FlowLogic logic) =>
        (logic.Protocols.HasFlag(AppProtocols.Tls) && !logic.Protocols.HasFlag(AppProtocols.Failed) ? Needs.Tls : 0)
        | logic.Messages switch
        {
            AppProtocols.Dns => Needs.Dns,
            AppProtocols.Ssh => Needs.Ssh,
            AppProtocols.Tls =>
                Needs.Tls | (OccasionsOf(logic) is [Occasion.OnCertificates] ? Needs.Names : Needs.Hello),
            _ => Needs.None,
        };

    private static ImmutableArray<Occasion> OccasionsOf(FlowLogic logic) => logic.Messages switch
    {
        AppProtocols.Http => [Occasion.OnHead],
        AppProtocols.Dns => [Occasion.OnDns],
        AppProtocols.Ssh => [Occasion.OnSsh],
        _ when logic.Tests.Any(test => test.Buffer.Field >= Field.TlsCertificate)
            || logic.Measures.Any(test => test.Measure == Measure.TlsChainLength) => [Occasion.OnCertificates],
        _ when logic.Measures.Any(test => test.Measure == Measure.TlsState) => [Occasion.OnHello, Occasion.OnKeys],
        _ => [Occasion.OnHello],
    };

    private static string NameOf(RuleBuffer buffer) =>
        buffer.Transforms.Any(transform => transform is Transform.Plain or Transform.Xor or Transform.Extraction)
            ? "a transformed buffer"
            : $"the buffer {Firmware.FirmwareCompiler.NameOf(buffer.Field)}";
}
