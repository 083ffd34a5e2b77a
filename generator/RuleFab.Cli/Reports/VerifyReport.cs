using System.Text.Json.Nodes;
using RuleFab.Diagnostics;
using RuleFab.Verification.Simulations;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>verify</c> says of a simulation.</summary>
internal sealed class VerifyReport(SimulationResult result)
{
    private IEnumerable<KeyValuePair<string, int>> Reasons =>
        result.Flagged.CountBy(packet => packet.Reason).OrderBy(one => one.Key, StringComparer.Ordinal);

    public JsonObject ToJson() => new()
    {
        ["passed"] = result.Passed,
        ["packets"] = result.Packets,
        ["bytes"] = result.Bytes,
        ["matches"] = result.Matches,
        ["cycles"] = result.Cycles,
        ["stall_cycles"] = result.StallCycles,
        ["epochs"] = result.Epochs,
        ["update_cycles"] = result.UpdateCycles,
        ["simulator"] = result.Simulator,
        ["reused_build"] = result.ReusedBuild,
        ["fault"] = result.Fault,
        ["candidates"] = result.Candidates?.Total,
        ["false_alarms"] = result.Candidates?.FalsePositives,
        ["frames"] = result.Frames is not { } frames ? null : new JsonObject
        {
            ["unparsed"] = frames.Unparsed,
            ["lost"] = frames.Lost,
            ["marked"] = frames.Marked,
            ["dropped"] = frames.Dropped,
        },
        ["unparsed_reasons"] =
            new JsonObject(Reasons.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)one.Value))),
        ["directed"] = result.Directed is not { } directed ? null : new JsonObject
        {
            ["packets"] = directed.Packets,
            ["bytes"] = directed.Bytes,
            ["matches"] = directed.Matches,
        },
    };

    public void WriteText(TextWriter text)
    {
        text.WriteLine(result.Passed
            ? $"PASS: in {result.Simulator}, the core agrees with the golden model."
            : $"FAIL: in {result.Simulator}, the core is wrong.");
        WriteFault(text);
        text.WriteLine($"""
              traffic  {Wording.Count(result.Packets, "packet")}, {Wording.Count(result.Bytes, "byte")}
              matches  {Wording.Number(result.Matches)}
              cycles   {Wording.Number(result.Cycles)}, of which {Wording.Number(result.StallCycles)} stalled
            """);
        if (result.Candidates is var (candidates, falsePositives))
        {
            var perMillion = Wording.Number(falsePositives * 1_000_000 / Math.Max(result.Bytes, 1));
            text.WriteLine($"  filter   {Wording.Count(candidates, "candidate")}, of which "
                + $"{Wording.Number(falsePositives)} false: {perMillion} in a million bytes");
        }

        if (result.Frames is var (unparsed, lost, marked, dropped))
        {
            text.WriteLine($"  frames   {Wording.Number(unparsed)} unparsed, {Wording.Number(lost)} lost, "
                + $"{Wording.Number(marked)} marked, {Wording.Number(dropped)} dropped");
        }

        if (!result.Flagged.IsEmpty)
        {
            var reasons = Reasons.Select(one => $"{Wording.Number(one.Value)} {one.Key}");
            text.WriteLine($"  flagged  {string.Join(", ", reasons)}");
        }

        if (result.UpdateCycles > 0)
        {
            var epochs = Wording.Count(result.Epochs, "epoch");
            text.WriteLine($"  update   {Wording.Count(result.UpdateCycles, "cycle")}, with traffic in {epochs}");
        }

        if (result.Directed is { } directed)
        {
            text.WriteLine($"  directed {Wording.Count(directed.Packets, "packet")} more, as nothing had matched: "
                + $"{Wording.Number(directed.Matches)} found");
        }
    }

    public void WriteFault(TextWriter text)
    {
        foreach (var line in result.Fault?.Split('\n') ?? [])
        {
            text.WriteLine($"  {PrintableText.Of(line)}");
        }
    }
}
