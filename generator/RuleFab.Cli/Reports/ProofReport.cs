using System.Text.Json;
using System.Text.Json.Nodes;
using RuleFab.Diagnostics;
using RuleFab.Verification.Proof;

namespace RuleFab.Cli.Reports;

internal sealed class ProofReport(string folder, List<Finding> findings, Dictionary<Claim, TraceFiles> saved)
{
    public bool Proved => Worst == Outcome.Proved;

    private Outcome Worst => findings.Max(finding => finding.Outcome);

    public JsonNode ToJson() => new JsonObject
    {
        ["proved"] = Proved,
        ["result"] = NameOf(Worst),
        ["claims"] = new JsonArray([.. findings.Select(ToJson)]),
    };

    public void WriteText(TextWriter text)
    {
        text.WriteLine(Worst switch
        {
            Outcome.Proved => "PROVED: each claim holds for all time, on any input, with any stalls, gaps and resets.",
            Outcome.Refuted => "REFUTED: the core breaks a claim.",
            Outcome.Unknown => "UNKNOWN: a claim was neither proved nor refuted.",
            _ => "PARTIAL: nothing was refuted, but not every claim is proved for all time.",
        });
        foreach (var finding in findings)
        {
            var outcome = finding.Depth is { } depth ? $"to {depth} cycles" : NameOf(finding.Outcome).Replace('-', ' ');
            text.WriteLine($"  {outcome,-13} {finding.Claim.Name,-13} {finding.Claim.Statement}");
            foreach (var note in Notes(finding))
            {
                text.WriteLine($"{"",16}{note}");
            }
        }
    }

    private static string NameOf(Outcome outcome) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{outcome}");

    private IEnumerable<string> Notes(Finding finding)
    {
        if (finding.Reason is { } reason)
        {
            yield return reason;
        }

        if (saved.TryGetValue(finding.Claim, out var files))
        {
            yield return $"waveform: {Wording.Path(files.Waveform)}";
        }

        if (files?.Capture is { } capture)
        {
            var stall = finding.Trace!.Pauses ? " --stall" : "";
            yield return $"replay:   rulefab verify {Wording.Path(folder)} --input {Wording.Path(capture)}{stall}";
        }
    }

    private JsonNode ToJson(Finding finding)
    {
        var json = new JsonObject
        {
            ["name"] = finding.Claim.Name,
            ["statement"] = finding.Claim.Statement,
            ["result"] = NameOf(finding.Outcome),
            ["depth"] = finding.Depth,
            ["reason"] = finding.Reason,
        };
        if (saved.TryGetValue(finding.Claim, out var files))
        {
            json["waveform"] = files.Waveform;
            json["input"] = files.Capture;
        }

        return json;
    }
}
