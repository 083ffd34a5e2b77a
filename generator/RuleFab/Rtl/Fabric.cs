using RuleFab.Rtl.Costs;

namespace RuleFab.Rtl;

internal enum Vendor
{
    Amd,
    Altera,
    Lattice,
}

/// <summary>LUTs, flip-flops, block RAMs of a family's smallest kind, and UltraRAMs.</summary>
internal readonly record struct Resources(long Luts, long Ffs, long BlockRams, long UltraRams = 0)
{
    public static Resources operator +(Resources a, Resources b) =>
        new(a.Luts + b.Luts, a.Ffs + b.Ffs, a.BlockRams + b.BlockRams, a.UltraRams + b.UltraRams);

    public static Resources operator *(int copies, Resources one) =>
        new(copies * one.Luts, copies * one.Ffs, copies * one.BlockRams, copies * one.UltraRams);
}

/// <summary>What the devices of a family are made of, as far as an estimate needs to know it.</summary>
/// <param name="Name">The family. Where Yosys has it, this is its name for <c>synth</c>.</param>
/// <param name="Vendor">Whose tools build for it.</param>
/// <param name="LutInputs">4 or 6.</param>
/// <param name="UsualClockMhz">The clock that is assumed where the user names none. It is no promise.</param>
/// <param name="Blocks">Its block RAM.</param>
internal sealed record Fabric(string Name, Vendor Vendor, int LutInputs, int UsualClockMhz, BlockRam Blocks)
{
    public static ImmutableArray<Fabric> All { get; } =
    [
        new("ice40", Vendor.Lattice, 4, 100, BlockRam.Ice40),
        new("ecp5", Vendor.Lattice, 4, 125, BlockRam.Ecp5),
        new("xc2v", Vendor.Amd, 4, 125, BlockRam.Virtex2),
        new("xc7", Vendor.Amd, 6, 200, BlockRam.Series7),
        new("xcup", Vendor.Amd, 6, 250, BlockRam.Series7),
        new("cycloneiv", Vendor.Altera, 4, 125, BlockRam.M9K),
        new("cyclonev", Vendor.Altera, 6, 125, BlockRam.M10K),
        new("arria10", Vendor.Altera, 6, 250, BlockRam.M20K),
        new("stratix10", Vendor.Altera, 6, 250, BlockRam.ShallowM20K),
    ];

    /// <summary>That of the estimates where no device is named.</summary>
    public static Fabric Usual { get; } = Named("xc7");

    /// <summary>Only some devices of a family have it.</summary>
    public bool HasUltraRam { get; init; }

    /// <summary>A plain run of registers can be one LUT.</summary>
    public bool HasShiftRegisters => Vendor == Vendor.Amd && LutInputs > 4;

    public static Fabric Named(string name) => All.Single(fabric => fabric.Name == name);

    public static Fabric WithLutsOf(int inputs) => All.First(fabric => fabric.LutInputs == inputs);

    public Resources Of(CostPart part) => part.Rams.Aggregate(
        new Resources(part.Logic.Luts, part.Logic.FlipFlops, 0),
        (sum, ram) => sum + (ram.Copies * Hold(ram)));

    private Resources Hold(RamShape ram) =>
        HasUltraRam && UltraRam.Suits(ram) ? UltraRam.Hold(ram) : Blocks.Hold(ram, LutInputs);
}
