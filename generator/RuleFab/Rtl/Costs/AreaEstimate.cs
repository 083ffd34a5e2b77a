namespace RuleFab.Rtl.Costs;

/// <summary>What synthesis will make of some logic, without running it.</summary>
internal readonly record struct AreaEstimate(long Luts, long FlipFlops)
{
    private const int ShortestShiftRegister = 3;
    private const int LongestShiftRegister = 32;

    public static AreaEstimate operator +(AreaEstimate a, AreaEstimate b) =>
        new(a.Luts + b.Luts, a.FlipFlops + b.FlipFlops);

    public static AreaEstimate operator -(AreaEstimate a, AreaEstimate b) =>
        new(a.Luts - b.Luts, a.FlipFlops - b.FlipFlops);

    public static AreaEstimate operator *(int copies, AreaEstimate area) =>
        new(copies * area.Luts, copies * area.FlipFlops);

    /// <summary>Registers in a row, with no reset, of which only the last is read.</summary>
    public static AreaEstimate OfDelay(int registers, Fabric fabric) =>
        fabric.HasShiftRegisters && registers >= ShortestShiftRegister
            ? new AreaEstimate(Bits.DivideUp(registers, LongestShiftRegister), 0)
            : new AreaEstimate(0, registers);
}
