using System.Text.Json.Nodes;
using RuleFab.CoreFolders.Stored;
using RuleFab.Toolchain;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>synth</c> measured. There is a placement only where the core was routed.</summary>
internal sealed class SynthReport(StoredCore core, FpgaFamily family, Area area, Placement? placement)
{
    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["luts"] = area.Luts,
            ["ffs"] = area.Ffs,
            ["block_rams"] = area.BlockRams,
            ["lut_levels"] = area.LutLevels,
            ["family"] = family.Name,
            ["cells"] = new JsonObject(area.Cells.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)one.Value))),
        };
        if (placement is not null)
        {
            (json["fmax_mhz"], json["logic_cells"]) = (placement.FmaxMhz, placement.LogicCells);
        }

        return json;
    }

    public void WriteText(TextWriter text)
    {
        double bytes = core.Patterns.Sum(pattern => pattern.Length);
        string Each(long cells) => bytes == 0 ? "" : $"   {cells / bytes:0.00} for each pattern byte";
        text.WriteLine($"""
            The core '{core.Name}' on {family.Name}, mapped by Yosys:
              LUTs        {area.Luts,9:N0}{Each(area.Luts)}
              flip-flops  {area.Ffs,9:N0}{Each(area.Ffs)}
              block RAMs  {area.BlockRams,9:N0}
              LUT levels  {area.LutLevels,9:N0}
            """);
        if (placement is not null)
        {
            text.WriteLine($"""
                Placed and routed on an HX8K by nextpnr:
                  logic cells {placement.LogicCells,9:N0}
                  clock       {placement.FmaxMhz,9:N1}   MHz at most
                """);
        }
    }
}
