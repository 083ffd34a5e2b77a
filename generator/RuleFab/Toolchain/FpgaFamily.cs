using System.Text.RegularExpressions;
using RuleFab.Diagnostics;

namespace RuleFab.Toolchain;

/// <summary>What a cell counts as.</summary>
/// <param name="Types">A regular expression for whole cell types.</param>
/// <param name="Luts">The LUTs that it takes, as logic, RAM or a shift register.</param>
/// <param name="Ffs">The flip-flops that it is.</param>
/// <param name="BlockRams">The block RAMs that it is, in the family's smallest kind.</param>
/// <param name="Path">Its part in a path between registers.</param>
internal sealed record CellKind(
    string Types, int Luts = 0, int Ffs = 0, int BlockRams = 0, PathRole Path = PathRole.End);

internal enum PathRole
{
    /// <summary>Paths start and end here.</summary>
    End,

    Level,

    /// <summary>A link of a carry chain. The whole chain is one level.</summary>
    Carry,

    /// <summary>A buffer, which adds no level.</summary>
    Wire,
}

/// <summary>An FPGA family: the Yosys command that maps all logic to its LUTs, and how to count the cells.</summary>
internal sealed record FpgaFamily(string Name, string Command, ImmutableArray<CellKind> Cells)
{
    private const string Xilinx = "synth_xilinx -flatten -nowidelut -noiopad -noclkbuf -family";

    private static readonly ImmutableArray<CellKind> XilinxCells =
    [
        new("LUT[1-6]|INV", Luts: 1, Path: PathRole.Level),
        new("CARRY[48]|MUXCY|XORCY", Path: PathRole.Carry),
        new("MUXF[5-9]", Path: PathRole.Wire),
        new("FD[RSCP]E(_1)?", Ffs: 1),
        new("SRLC?(16|32)E?|RAM(16|32|64)X1S", Luts: 1),
        new("RAM(16|32|64)X1D|RAM128X1S", Luts: 2),
        new("RAM(32|64)M|RAM128X1D|RAM256X1S", Luts: 4),
        new("RAM32M16|RAM64M8|RAM256X1D|RAM512X1S|RAM32X16DR8|RAM64X8SW", Luts: 8),
        new("RAMB16.*|RAMB18E[12]", BlockRams: 1),
        new("RAMB36E[12]", BlockRams: 2),
    ];

    public static ImmutableArray<FpgaFamily> All { get; } =
    [
        new("ice40", "synth_ice40",
        [
            new("SB_LUT4", Luts: 1, Path: PathRole.Level),
            new("SB_CARRY", Path: PathRole.Carry),
            new("SB_DFF.*", Ffs: 1),
            new("SB_RAM40_4K.*", BlockRams: 1),
        ]),
        new("ecp5", "synth_ecp5 -nowidelut",
        [
            new("LUT4", Luts: 1, Path: PathRole.Level),
            new("CCU2C", Luts: 2, Path: PathRole.Carry),
            new("PFUMX|L6MUX21", Path: PathRole.Wire),
            new("TRELLIS_FF", Ffs: 1),
            new("TRELLIS_DPR16X4", Luts: 6),
            new("DP16KD|PDPW16KD", BlockRams: 1),
        ]),
        new("xc2v", $"{Xilinx} xc2v", XilinxCells),
        new("xc7", $"{Xilinx} xc7", XilinxCells),
        new("xcup", $"{Xilinx} xcup", XilinxCells),
        new("cyclonev", "synth_intel_alm -family cyclonev -noiopad -noclkbuf",
        [
            new("MISTRAL_ALUT[2-6]|MISTRAL_NOT", Luts: 1, Path: PathRole.Level),
            new("MISTRAL_ALUT_ARITH", Luts: 1, Path: PathRole.Carry),
            new("MISTRAL_BUF", Path: PathRole.Wire),
            new("MISTRAL_FF", Ffs: 1),
            new("MISTRAL_MLAB", Luts: 1),
            new("MISTRAL_M10K", BlockRams: 1),
        ]),
    ];

    public static FpgaFamily Named(string name) => All.FirstOrDefault(family => family.Name == name)
        ?? throw new BadInputException(
            "unknown-family",
            null,
            $"there is no family {Wording.Quote(name)}",
            $"use one of {string.Join(", ", All.Select(family => family.Name))}");

    /// <summary>Null for a cell that Yosys left unmapped, or that this table lacks.</summary>
    public CellKind? KindOf(string type) => Cells.FirstOrDefault(kind => Regex.IsMatch(type, $"^({kind.Types})$"));
}
