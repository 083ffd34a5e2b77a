using RuleFab.CoreFolders;
using RuleFab.Cores.Choosing;
using RuleFab.Rtl;

namespace RuleFab.Toolchain;

/// <summary>Builds the best few candidates of an exploration, and measures them with Yosys.</summary>
internal sealed class EstimateCheck(Fabric fabric, int count)
{
    private readonly FpgaFamily family = FpgaFamily.All.FirstOrDefault(family => family.Name == fabric.Name)
        ?? throw new BadInputException(
            "unknown-family",
            null,
            $"rulefab has no Yosys flow for the family {fabric.Name}",
            "leave --synth out, and build the choice with the scripts of its vendor/ folder");

    public async Task<Dictionary<Contender, Resources>> RunAsync(Exploration search, ToolContext context)
    {
        var measured = new Dictionary<Contender, Resources>();
        foreach (var candidate in search.Ranking.Sort(search.Candidates).Take(count))
        {
            using var folder = new ScratchFolder();
            var core = search.Build(candidate with { Spec = candidate.Spec with { Language = Language.Verilog } });
            CoreFolderWriter.Write(RenderedCore.Of(core, search.Source.Match), folder.Root, context.Cancellation);
            var named = context with { Report = (step, share) => context.Report($"{candidate.Name}: {step}", share) };
            var area = await Synthesis.RunAsync(CoreFolder.Open(folder.Root), family, named);
            measured[candidate] = new Resources(area.Luts, area.Ffs, area.BlockRams);
        }

        return measured;
    }
}
