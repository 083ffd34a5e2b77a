using RuleFab.Cores.Adapters;
using RuleFab.Rtl;
using RuleFab.Rules.Conditions;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>A transfer on its way through a core's adapters.</summary>
/// <param name="Sent">What crosses the input bus.</param>
/// <param name="Scanned">What the engine must be given.</param>
/// <param name="IsUnparsed">The parser must flag it.</param>
internal sealed record Delivery(Transfer Sent, Transfer Scanned, bool IsUnparsed)
{
    /// <summary>The golden model's decoder finds more in its frame than the parser, which does not flag it.</summary>
    public bool IsPastParser { get; init; }
}

/// <summary>What the testbench sends to a core with adapters, and expects of them.</summary>
internal sealed class AdapterVectors(AdapterSettings settings, int width)
{
    private readonly FrameStimulus frames = new(settings.Reach);

    /// <summary>For a parser, a packet goes in the frame that it came from, or else in a made one.</summary>
    public Delivery Deliver(Transfer transfer)
    {
        if (!settings.Frames)
        {
            return new Delivery(transfer, transfer, IsUnparsed: false);
        }

        var frame = transfer.Frame is { } captured
            ? FrameBuilder.AsEthernet(captured)
            : frames.Around(transfer.Bytes.Span, transfer.Header, transfer.Spill.Span);
        var unparsed = settings.Reach.Unparsed(frame);
        var datagram = unparsed is null ? settings.Reach.Parse(frame) : null;
        var scanned = new Transfer(unparsed ?? datagram?.Payload ?? default)
        {
            Header = datagram is null ? null : PacketHeader.Of(datagram) with { Flow = transfer.Header?.Flow ?? 0 },
        };
        return new Delivery(transfer with { Bytes = frame }, scanned, unparsed is not null)
        {
            IsPastParser = unparsed is null && transfer.Frame is not null && IsDeeper(transfer, scanned),
        };
    }

    /// <summary>A beat's <c>s_axis_tuser</c> in hex. A parser is told only the state of the flow.</summary>
    public string User(PacketHeader? header)
    {
        BusField[] flow = [BusField.ToServer, BusField.ToClient, BusField.Established];
        return settings.Frames
            ? $"{flow.Index().Sum(bit => (int)header.Read(bit.Item) << bit.Index)}"
            : HeaderLayout.Hex(header);
    }

    /// <summary>What ends a packet's closing line of expected results: its flag, and its frame's fate.</summary>
    /// <param name="delivery">The packet.</param>
    /// <param name="reported">The flags of each of its rules. A pattern has none set.</param>
    public string Closing(Delivery delivery, IEnumerable<RuleFlags> reported)
    {
        var fate = settings.Inline ? ActionOf(delivery, Asked([.. reported])) : FrameAction.Pass;
        return settings.Any ? $" {(delivery.IsUnparsed ? 1 : 0)} {(int)fate}" : "";
    }

    /// <summary>Opening a tunnel shortens the payload, and opening a tag gives a header where there was none.</summary>
    private static bool IsDeeper(Transfer decoded, Transfer scanned) =>
        decoded.Bytes.Length != scanned.Bytes.Length || (decoded.Header is not null && scanned.Header is null);

    private FrameAction ActionOf(Delivery delivery, FrameAction asked) =>
        delivery.Sent.BeatCount(width) > 1 << AdapterSettings.AddressBits(settings.InlineBuffer, width) ? FrameAction.Drop
        : delivery.IsUnparsed && settings.OnUnparsed > asked ? settings.OnUnparsed
        : asked;

    private FrameAction Asked(List<RuleFlags> reported) =>
        reported.Count == 0 || reported.Exists(rule => rule is { Pass: true, Confirm: false }) ? FrameAction.Pass
        : reported.Exists(rule => rule.Pass) ? FrameAction.Mark
        : reported.Max(rule => rule.Confirm ? FrameAction.Mark : rule.Drop ? FrameAction.Drop : settings.OnMatch);
}
