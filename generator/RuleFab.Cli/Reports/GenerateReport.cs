using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.Rtl;
using RuleFab.Rules.Loading;
using RuleFab.Stages.Descriptions;
using RuleFab.Toolchain;
using static RuleFab.Diagnostics.Wording;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>generate</c> says of the core that it wrote to a folder.</summary>
internal sealed class GenerateReport(Core core, CoreSource source, string folder)
{
    private CoreSpec Spec => core.Spec;

    private CoverageReport? Coverage => core.Rules is { } plan ? new(plan) : null;

    private int RulesWithoutPattern => core.Coverage.Count(rule => rule.Class == RuleCoverage.Unsupported);

    public JsonObject ToJson() => new()
    {
        ["arch"] = Spec.Engine.Name,
        ["width"] = Spec.Width,
        ["patterns"] = core.Patterns.Count,
        ["pattern_bytes"] = core.Patterns.TotalBytes,
        ["table_bits"] = core.TableBits,
        ["latency"] = core.Latency,
        ["regexes"] = core.Patterns.Regexes.Length,
        ["rules"] = core.Coverage.Length,
        ["coverage"] = Coverage?.Counts,
        ["name"] = Spec.Name,
        ["lang"] = CoreSpec.NameOf(Spec.Language),
        ["reasons"] = new JsonArray([.. core.Reasons.Select(reason => (JsonNode)reason)]),
        ["match"] = source.Match,
    };

    public void WriteText(TextWriter text)
    {
        var (path, language) = (Path(folder), Spec.Language == Language.Vhdl ? "VHDL" : "Verilog");
        text.WriteLine($"Wrote the core '{Spec.Name}' to {path}, in {language}.");
        foreach (var (label, value) in Facts())
        {
            text.WriteLine($"  {label,-9} {value}");
        }

        if (!core.Reasons.IsEmpty)
        {
            text.WriteLine($"\nWhy {Spec.Engine.Name}:\n  {string.Join("\n  ", core.Reasons)}");
        }

        List<string[]> next = [["", $"rulefab verify {path}", "simulates it against the golden model"]];
        if (FpgaFamily.All.FirstOrDefault(one => one.Name == core.Target.Fabric.Name) is { } family)
        {
            next.Add(["", $"rulefab synth {path} --family {family.Name}", "measures its area with Yosys"]);
        }

        text.WriteLine("\nNext:");
        Columns.Write(next, words: 3, text);
        text.WriteLine("  report.html in that folder describes it, and README.md gives its ports and results.");
    }

    private IEnumerable<(string Label, string Value)> Facts()
    {
        yield return ("reports", source.Mode switch
        {
            MatchMode.Contents => "literals, wherever they occur; --match rules reports the rules that fire",
            MatchMode.FastPatterns => "fast patterns, which point a host to the rules that it must check",
            MatchMode.Regexes => "regexes, wherever they match, with nothing else of their rules",
            _ => "rules that fire",
        });
        yield return ("rules", Number(core.Coverage.Length) + (Coverage, RulesWithoutPattern) switch
        {
            ({ } coverage, _) => $": {coverage.Summary}",
            (_, > 0 and var without) => $", of which {Number(without)} with no pattern, which a host must always check",
            _ => "",
        });
        if (!Spec.HasRuleTables)
        {
            var bytes = Count(core.Patterns.TotalBytes, "byte");
            yield return ("patterns", $"{Number(core.Patterns.Count)}, of {bytes}");
        }

        foreach (var (label, value) in core.Built.Manual.Facts)
        {
            yield return (label, value);
        }

        yield return ("engine", $"{Spec.Engine.Name}, {Count(Spec.Width, "byte")} a beat");
        if (Spec.Adapters is [_, ..] adapters)
        {
            yield return ("adapters", string.Join(", ", adapters));
        }

        yield return ("latency", Count(core.Latency, "cycle"));
        if (core.TableBits > 0)
        {
            yield return ("tables", Count(core.TableBits, "bit"));
        }
    }
}
