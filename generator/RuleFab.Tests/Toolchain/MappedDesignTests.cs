using System.Text.Json;
using RuleFab.Toolchain;

namespace RuleFab.Tests.Toolchain;

public class MappedDesignTests
{
    [Theory]
    [InlineData("FDRE LUT6 LUT2 FDRE LUT3 FDRE", 3, 3, 0, 2)]
    [InlineData("FDRE INV CARRY4 CARRY4 CARRY4 LUT2 FDRE", 2, 2, 0, 3)]
    [InlineData("LUT6 SRLC32E LUT6 RAMB36E1 LUT6 RAMB18E1", 4, 0, 3, 1)]
    public void A_chain_of_cells_is_counted(string chain, int luts, int ffs, int blockRams, int levels)
    {
        var area = Measure(chain);

        Assert.Equal((luts, ffs, blockRams, levels), (area.Luts, area.Ffs, area.BlockRams, area.LutLevels));
    }

    [Fact]
    public void A_cell_that_is_not_mapped_is_never_counted_as_nothing() =>
        Assert.Equal("unmapped-cell", Assert.Throws<ToolException>(() => Measure("LUT6 $mem_v2")).Error.Kind);

    private static Area Measure(string chain)
    {
        var cells = chain.Split(' ').Index().ToDictionary(cell => $"c{cell.Index}", cell => new
        {
            type = cell.Item,
            port_directions = new { I = "input", O = "output" },
            connections = new { I = new object[] { cell.Index + 2, "0" }, O = new[] { cell.Index + 3 } },
        });
        using var json = new MemoryStream(
            JsonSerializer.SerializeToUtf8Bytes(new { modules = new { top = new { cells } } }));
        return MappedDesign.Measure(json, "top", FpgaFamily.Named("xc7"));
    }
}
