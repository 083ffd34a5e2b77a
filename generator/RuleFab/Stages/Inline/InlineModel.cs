using RuleFab.Stages.Descriptions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.Inline;

/// <summary>What the inline wrapper must do with a frame.</summary>
internal static class InlineModel
{
    public static FrameAction ActionOn(FrameOutcome frame, InlineStage inline, int width)
    {
        var asked = Asked(frame.Reported, inline.OnMatch);
        return frame.Beats > 1 << Adapter.AddressBits(inline.InlineBuffer, width) ? FrameAction.Drop
            : frame.IsUnparsed && inline.OnUnparsed > asked ? inline.OnUnparsed
            : asked;
    }

    private static FrameAction Asked(List<RuleFlags> reported, FrameAction onMatch) =>
        reported.Count == 0 || reported.Exists(rule => rule is { Pass: true, Confirm: false }) ? FrameAction.Pass
        : reported.Exists(rule => rule.Pass) ? FrameAction.Mark
        : reported.Max(rule => rule.Confirm ? FrameAction.Mark : rule.Drop ? FrameAction.Drop : onMatch);
}
