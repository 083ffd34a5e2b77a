using System.Text.Json.Nodes;
using RuleFab.Diagnostics;
using RuleFab.Verification.Simulations;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>verify</c> says of a simulation.</summary>
internal sealed class VerifyReport(Verdict verdict)
{
    public JsonObject ToJson() => new()
    {
        ["passed"] = verdict.Passed,
        ["packets"] = verdict.Packets,
        ["bytes"] = verdict.Bytes,
        ["matches"] = verdict.Matches,
        ["cycles"] = verdict.Cycles,
        ["stall_cycles"] = verdict.StallCycles,
        ["epochs"] = verdict.Epochs,
        ["update_cycles"] = verdict.UpdateCycles,
        ["simulator"] = verdict.Simulator,
        ["reused_build"] = verdict.ReusedBuild,
        ["fault"] = verdict.Fault,
        ["candidates"] = verdict.Candidates?.Total,
        ["false_alarms"] = verdict.Candidates?.FalseAlarms,
        ["frames"] = verdict.Frames is not { } frames ? null : new JsonObject
        {
            ["unparsed"] = frames.Unparsed,
            ["lost"] = frames.Lost,
            ["marked"] = frames.Marked,
            ["dropped"] = frames.Dropped,
        },
    };

    public void WriteText(TextWriter text)
    {
        text.WriteLine(verdict.Passed
            ? $"PASS: in {verdict.Simulator}, the core agrees with the golden model."
            : $"FAIL: in {verdict.Simulator}, the core is wrong.");
        WriteFault(text);
        text.WriteLine($"""
              traffic  {Wording.Count(verdict.Packets, "packet")}, {Wording.Count(verdict.Bytes, "byte")}
              matches  {Wording.Number(verdict.Matches)}
              cycles   {Wording.Number(verdict.Cycles)}, of which {Wording.Number(verdict.StallCycles)} stalled
            """);
        if (verdict.Candidates is var (candidates, falseAlarms))
        {
            var rate = Wording.Number(falseAlarms * 1_000_000 / Math.Max(verdict.Bytes, 1));
            text.WriteLine($"  filter   {Wording.Count(candidates, "candidate")}, of which "
                + $"{Wording.Number(falseAlarms)} false: {rate} in a million bytes");
        }

        if (verdict.Frames is var (unparsed, lost, marked, dropped))
        {
            text.WriteLine($"  frames   {Wording.Number(unparsed)} unparsed, {Wording.Number(lost)} lost, "
                + $"{Wording.Number(marked)} marked, {Wording.Number(dropped)} dropped");
        }

        if (verdict.UpdateCycles > 0)
        {
            var epochs = Wording.Count(verdict.Epochs, "epoch");
            text.WriteLine($"  update   {Wording.Count(verdict.UpdateCycles, "cycle")}, with traffic in {epochs}");
        }

        if (verdict is { Passed: true, Matches: 0 })
        {
            text.WriteLine("Nothing matched, so this shows little. With no --input, verify makes traffic that does.");
        }
    }

    public void WriteFault(TextWriter text)
    {
        foreach (var line in verdict.Fault?.Split('\n') ?? [])
        {
            text.WriteLine($"  {PrintableText.Of(line)}");
        }
    }
}
