namespace RuleFab.Verification.Simulations;

/// <summary>What a core's adapters did in a simulation. The testbench has checked each against its counter.</summary>
/// <param name="Unparsed">Frames that the parser flagged.</param>
/// <param name="Lost">Frames that did not fit in the input FIFO.</param>
/// <param name="Marked">Frames that the inline wrapper marked.</param>
/// <param name="Dropped">Frames that it dropped.</param>
internal sealed record FrameCounts(long Unparsed, long Lost, long Marked, long Dropped);
