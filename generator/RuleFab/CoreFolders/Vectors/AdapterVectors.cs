using RuleFab.Stages;
using RuleFab.Stages.Inline;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>What the testbench expects of a core's adapters.</summary>
internal sealed class AdapterVectors(List<Adapter> adapters, int width)
{
    /// <summary>What ends a packet's closing line of expected results: its flag, and its frame's action.</summary>
    /// <param name="delivery">The packet.</param>
    /// <param name="reported">The flags of each of its rules. A pattern has none set.</param>
    public string Closing(Delivery delivery, IEnumerable<RuleFlags> reported)
    {
        var action = adapters.OfType<InlineStage>().Select(inline => ActionOf(inline, delivery, [.. reported]))
            .FirstOrDefault(FrameAction.Pass);
        return adapters.Count > 0 ? $" {(delivery.IsUnparsed ? 1 : 0)} {(int)action}" : "";
    }

    private static FrameAction Asked(InlineStage inline, List<RuleFlags> reported) =>
        reported.Count == 0 || reported.Exists(rule => rule is { Pass: true, Confirm: false }) ? FrameAction.Pass
        : reported.Exists(rule => rule.Pass) ? FrameAction.Mark
        : reported.Max(rule => rule.Confirm ? FrameAction.Mark : rule.Drop ? FrameAction.Drop : inline.OnMatch);

    private FrameAction ActionOf(InlineStage inline, Delivery delivery, List<RuleFlags> reported)
    {
        var asked = Asked(inline, reported);
        return delivery.Sent.BeatCount(width) > 1 << Adapter.AddressBits(inline.InlineBuffer, width) ? FrameAction.Drop
            : delivery.IsUnparsed && inline.OnUnparsed > asked ? inline.OnUnparsed
            : asked;
    }
}
