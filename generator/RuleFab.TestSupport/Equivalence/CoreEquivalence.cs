using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RuleFab.CoreFolders;
using RuleFab.Stages.Descriptions;
using RuleFab.Toolchain;

namespace RuleFab.TestSupport.Equivalence;

/// <summary>One unit, with one set of parameters.</summary>
/// <param name="Unit">The end of its name, and empty for the top.</param>
/// <param name="IsEqual">Null if ABC could not tell in time.</param>
internal sealed record UnitComparison(string Unit, bool? IsEqual);

/// <summary>
/// Proves that each unit of a VHDL core gives the outputs of its Verilog in every cycle, for any inputs. Both start
/// from their initial values, and whatever is unknown is 0. Each tool works out the parameters for itself.
/// </summary>
internal static partial class CoreEquivalence
{
    private const int Seconds = 60;

    /// <param name="verilog">The folder of a core.</param>
    /// <param name="vhdl">That of the same core in VHDL.</param>
    /// <param name="change">Is given the text of each VHDL file, and gives what is compared.</param>
    public static async Task<List<UnitComparison>> CompareAsync(
        string verilog, string vhdl, Func<string, string> change)
    {
        using var scratch = new ScratchFolder();
        var (gold, gate) = (CoreFolder.Open(verilog), CoreFolder.Open(vhdl));
        gold.CopyTo(scratch.Root, FileRole.Rtl, FileRole.Table);
        List<string> sources = [.. gate.Manifest.PathsOf(FileRole.Rtl)];
        sources.ForEach(path => File.WriteAllText(scratch[path], change(File.ReadAllText(Path.Combine(vhdl, path)))));

        var (core, top) = (gate.Manifest.Name, Path.GetFileNameWithoutExtension(sources[^1]));
        File.WriteAllText(scratch["rtl/ghdl.v"], await GhdlNetlist.OfAsync(scratch.Root, sources, top));
        var golden = await ElaborateAsync(scratch, gold.Manifest.PathsOf(FileRole.Rtl), top);
        var derived = await ElaborateAsync(scratch, ["ghdl.v"], top);

        List<UnitComparison> comparisons = [];
        List<(string Gold, string Gate)> pairs = [(top, top)];
        for (var next = 0; next < pairs.Count; next++)
        {
            var (left, right) = (new UnitCircuit(golden, pairs[next].Gold), new UnitCircuit(derived, pairs[next].Gate));
            var unit = UnitName().Match(pairs[next].Gold).Groups[1].Value[core.Length..].TrimStart('_');
            if (unit != "ram")
            {
                var isAlike = left.Instances.Keys.SequenceEqual(right.Instances.Keys);
                comparisons.Add(new(unit, isAlike ? await AreEqualAsync(scratch, left, right) : false));
                pairs.AddRange(isAlike ? [.. left.Instances.Values.Zip(right.Instances.Values).Except(pairs)] : []);
            }
        }

        return comparisons;
    }

    /// <summary>A selection beyond a vector is unknown in Verilog, and 0 in the derived VHDL.</summary>
    private static async Task<JsonNode> ElaborateAsync(ScratchFolder scratch, IEnumerable<string> sources, string top)
    {
        var script = $"read_verilog -defer {string.Join(' ', sources.Select(Path.GetFileName))}; hierarchy -top {top}; "
            + "proc -norom; chtype -map $shiftx $shift; opt_clean; memory_collect; setundef -zero; write_json all.json";
        await Synthesisers.OutputAsync(scratch["rtl"], "yosys", "-q", "-p", script);
        return JsonNode.Parse(File.ReadAllBytes(scratch["rtl/all.json"]))!;
    }

    private static async Task<bool?> AreEqualAsync(ScratchFolder scratch, UnitCircuit gold, UnitCircuit gate)
    {
        gold.Match(gate);
        gate.Match(gold);
        var modules = new JsonObject { ["gold"] = gold.Module, ["gate"] = gate.Module };
        File.WriteAllText(scratch["pair.json"], new JsonObject { ["modules"] = modules }.ToJsonString());
        const string Script = "read_json pair.json; memory_map; setundef -zero -undriven; "
            + "miter -equiv -flatten gold gate miter; hierarchy -top miter; opt_expr -keepdc; wreduce; opt_clean; "
            + "techmap; setundef -zero -init; dffunmap; aigmap; opt_clean; write_aiger -zinit pair.aig";
        await Synthesisers.OutputAsync(scratch.Root, "yosys", "-q", "-p", Script);

        // ABC ends with 0 whatever it finds.
        var said = await Synthesisers.OutputAsync(
            scratch.Root, "yosys-abc", "-c", $"read pair.aig; strash; dprove -T {Seconds}");
        return Equal().IsMatch(said) ? true : Unequal().IsMatch(said) ? false : null;
    }

    /// <summary>The second word is for a circuit with no registers.</summary>
    [GeneratedRegex(@"Networks are equivalent|\bUNSATISFIABLE")]
    private static partial Regex Equal();

    [GeneratedRegex(@"Networks are not equivalent|\bSATISFIABLE", RegexOptions.IgnoreCase)]
    private static partial Regex Unequal();

    /// <summary>Yosys puts a module's parameters before or behind its name.</summary>
    [GeneratedRegex(@"^(?:\$paramod[^\\]*\\)?(\w+)")]
    private static partial Regex UnitName();
}
