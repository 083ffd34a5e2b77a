using RuleFab.Rtl;

namespace RuleFab.Stages.Parser;

/// <summary>What the parser tells the flow stage of a frame.</summary>
internal static class FlowHeader
{
    private const int EndBits = 128 + 16;

    /// <summary>A segment with RST has neither SYN nor FIN. Its length is the one that IP announces.</summary>
    public static Layout Layout { get; } = "ipv6 tcp udp fragment syn ack fin rst".Split(' ')
        .Aggregate(Layout.Empty, (all, flag) => all.With(flag, 1))
        .With("length", 16)
        .With("seq", 32)
        .With("ack_number", 32)
        .With("source", EndBits)
        .With("destination", EndBits);
}
