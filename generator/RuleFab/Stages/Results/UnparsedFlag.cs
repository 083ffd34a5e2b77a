using RuleFab.Rtl;
using RuleFab.Rtl.Structure;

namespace RuleFab.Stages.Results;

/// <summary>Says that a packet was not inspected in full. It is a field of the tag, until its results leave.</summary>
internal static class UnparsedFlag
{
    public const string Name = "unparsed";

    public static Layout AddTo(Layout word) => word.With(Name, 1, "the packet was not inspected in full");

    /// <summary>With the field taken from the top of the tag, and put on top of the flags.</summary>
    public static BeatStream MoveToFlags(TopLevel top, BeatStream results)
    {
        var (tag, flags, rest) = (results["tag"], results["flags"], results.Tag.Without(Name));
        var layout = AddTo(flags.Layout);
        var flagged = top.NewSignal("frame", StreamSignal.Of("flags", layout));
        top.Assignments.Add(new Connection(flagged.Tap.Wire, tag.Tap[tag.Layout[Name]], flags.Tap));
        return results.With(flagged).With(StreamSignal.Of("tag", rest) with { Tap = tag.Tap[new(0, rest.Bits)] });
    }
}
