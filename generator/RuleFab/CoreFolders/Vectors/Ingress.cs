using System.Numerics;
using RuleFab.CoreFolders.Stored;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rules.Conditions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>A transfer on its way through a core's adapters.</summary>
/// <param name="Sent">What crosses the input bus.</param>
/// <param name="Scanned">What the engine must be given.</param>
/// <param name="Label">Its flow, and why it must be flagged, if it must.</param>
internal sealed record Delivery(Transfer Sent, Transfer Scanned, FlowLabel Label = default)
{
    /// <summary>Where the payload lies in what is scanned.</summary>
    public ScannedText Text { get; init; } = new(Scanned.Bytes);

    public int PayloadBytes { get; init; } = Scanned.Bytes.Length;

    /// <inheritdoc cref="FlowOutcome.IsFlaggedLate"/>
    public bool IsFlaggedLate { get; init; }

    /// <inheritdoc cref="ParsedFrame.IsTunnelled"/>
    public bool IsTunnelled { get; init; }

    /// <summary>The flows that are open after it.</summary>
    public int OpenFlows { get; init; }

    /// <summary>The golden model's decoder finds more in its frame than the parser, which does not flag it.</summary>
    public bool IsPastParser { get; init; }
}

/// <summary>How packets enter a core. With no parser, they cross the bus as they are.</summary>
internal class Ingress
{
    /// <summary>For experiments, by RFC 3692. Its payload is all that follows the IP header.</summary>
    private const byte Experimental = 253;

    /// <summary>About what it adds to each packet.</summary>
    public virtual int HeaderBytes => 0;

    /// <summary>Those of <see cref="User"/>.</summary>
    public virtual int UserBits => HeaderLayout.Bits;

    public static Ingress Of(StoredCore core) => (core.Reach, core.Flows) switch
    {
        ({ } reach, { } flows) => new FlowIngress(reach, flows),
        ({ } reach, _) => new FrameIngress(reach),
        (_, { } flows) => new HeaderIngress(flows),
        _ => new Ingress(),
    };

    public virtual Delivery Deliver(Transfer transfer) => new(transfer, transfer);

    /// <summary>Forgets all earlier packets.</summary>
    public virtual void Reset()
    {
    }

    /// <summary>Traffic that cuts these patterns over segments, if the core joins those.</summary>
    public virtual FlowStimulus? Flows(ImmutableArray<Pattern> patterns, int seed) => null;

    /// <summary>The Ethernet frame that a capture must hold, for these bytes to cross the bus.</summary>
    public virtual byte[] Captured(byte[] sent) => FrameBuilder.Ethernet(
        [], EtherType.Ipv4, FrameBuilder.Ip(new PacketHeader { Protocol = Experimental, Ttl = 1 }, [], [], sent));

    /// <summary>A beat's <c>s_axis_tuser</c>.</summary>
    public virtual BigInteger User(PacketHeader? header) => header is null ? 0 : HeaderLayout.Word(header);

    /// <summary>Adds the cases that try the ingress itself, once.</summary>
    public virtual IEnumerable<Transfer> WithOwnCases(IEnumerable<Transfer> traffic) => traffic;

    /// <summary>Adds them again and again, to traffic that may be endless.</summary>
    public virtual IEnumerable<Transfer> AmongOwnCases(IEnumerable<Transfer> traffic, int seed) => traffic;
}

/// <summary>For a parser, a packet goes in the frame that it came from, or else in a generated one.</summary>
internal class FrameIngress(ParserReach reach) : Ingress
{
    /// <summary>A parser is told only the state of the flow.</summary>
    private static readonly BusField[] Flow = [BusField.ToServer, BusField.ToClient, BusField.Established];

    private readonly FrameStimulus frames = new(reach);

    public override int HeaderBytes => 60;

    public override int UserBits => Flow.Length;

    public override Delivery Deliver(Transfer transfer)
    {
        var frame = transfer.Frame is { } captured
            ? FrameBuilder.AsEthernet(captured)
            : frames.Around(transfer.Bytes.Span, transfer.Header, transfer.Spill.Span);
        var parsed = reach.Read(frame);
        var scanned = new Transfer(parsed.Payload)
        {
            Header = parsed.Packet is { } ip ? PacketHeader.Of(ip) with { Flow = transfer.Header?.Flow ?? 0 } : null,
        };
        var flagsAll = reach is { FlagsUnknownTypes: true, FlagsUdpTunnels: true };
        return Follow(parsed, new Delivery(transfer with { Bytes = frame }, scanned, FlowLabel.Of(parsed))
        {
            IsTunnelled = parsed.IsTunnelled,
            IsPastParser = !flagsAll && !parsed.IsFlagged && transfer.Frame is not null && IsDeeper(transfer, scanned),
        });
    }

    public override byte[] Captured(byte[] sent) => sent;

    public override BigInteger User(PacketHeader? header) =>
        Flow.Index().Sum(bit => (int)header.Read(bit.Item) << bit.Index);

    public override IEnumerable<Transfer> WithOwnCases(IEnumerable<Transfer> traffic) =>
        new FrameStimulus(reach).WithOddFrames(traffic);

    public override IEnumerable<Transfer> AmongOwnCases(IEnumerable<Transfer> traffic, int seed) =>
        new FrameStimulus(reach, seed).AmongOddFrames(traffic);

    protected virtual Delivery Follow(ParsedFrame frame, Delivery alone) => alone;

    /// <summary>Opening a tunnel shortens the payload, and opening a tag gives a header where there was none.</summary>
    private static bool IsDeeper(Transfer decoded, Transfer scanned) =>
        decoded.Bytes.Length != scanned.Bytes.Length || (decoded.Header is not null && scanned.Header is null);
}
