using System.Text.RegularExpressions;

namespace RuleFab.TestSupport.Equivalence;

/// <summary>Synthesises VHDL with GHDL 2.0, into Verilog that Yosys reads as it is meant.</summary>
internal static partial class GhdlNetlist
{
    /// <param name="folder">A scratch folder, in which the sources are changed.</param>
    /// <param name="sources">In the order of their use.</param>
    /// <param name="top">The entity.</param>
    public static async Task<string> OfAsync(string folder, IReadOnlyList<string> sources, string top)
    {
        // GHDL stops on an attribute of a port. The RAM is not compared, and its contents would only take time.
        foreach (var path in sources.Select(source => Path.Combine(folder, source)))
        {
            var text = InterfaceAttribute().Replace(File.ReadAllText(path), "");
            File.WriteAllText(path, RamBody().Replace(text, "$1 begin end;"));
        }

        Task<string> SynthesiseAsync(string language) => Synthesisers.OutputAsync(
            folder, "ghdl", ["--synth", "--std=93", $"--out={language}", .. sources, "-e", top]);

        // Its Verilog lacks the default of each case, which its VHDL has, and gives wide constants as strings.
        var verilog = await SynthesiseAsync("verilog");
        var defaults = Others().Matches(await SynthesiseAsync("vhdl"))
            .ToDictionary(match => match.Groups["net"].Value, match => match.Groups["value"].Value);
        verilog = LastArm().Replace(verilog, arm =>
            $"{arm.Value}      default: {arm.Groups["net"]} <= {InVerilog(defaults[arm.Groups["net"].Value])};\n");
        return Digits().Replace(verilog, digits => $"{digits.Groups[1].Length}'b{digits.Groups[1]}");
    }

    /// <summary>A bit, a vector filled with one bit, or else a name or a string.</summary>
    private static string InVerilog(string value) => Filled().Match(value) is { Success: true } filled
        ? $"{{(0{filled.Groups["high"]} + 1){{1'b{filled.Groups["bit"]}}}}}"
        : value;

    [GeneratedRegex(@"attribute X_INTERFACE_[^;]*;")]
    private static partial Regex InterfaceAttribute();

    [GeneratedRegex(@"(architecture rtl of \w+_ram is).*", RegexOptions.Singleline)]
    private static partial Regex RamBody();

    [GeneratedRegex(@"with \w+ select (?<net>\w+) <=\n[^;]*?^ *(?<value>[^\n]+) when others;", RegexOptions.Multiline)]
    private static partial Regex Others();

    [GeneratedRegex(@": (?<net>\w+) <= [^\n]*\n(?= *endcase)")]
    private static partial Regex LastArm();

    [GeneratedRegex(@"^(\((?<high>\d+) downto 0 => )?'(?<bit>.)'\)?$")]
    private static partial Regex Filled();

    [GeneratedRegex("\"([01XZ]+)\"")]
    private static partial Regex Digits();
}
