using System.Text.Json.Nodes;
using RuleFab.Diagnostics;
using RuleFab.Stages.WholeRules.Planning;
using static System.FormattableString;

namespace RuleFab.Cli.Reports;

/// <summary>What a core of whole rules makes of each rule, in sum or one by one.</summary>
internal sealed class CoverageReport(RulePlan plan)
{
    private static readonly Coverage[] Classes = Enum.GetValues<Coverage>();

    /// <summary>Such as "12 exact, 3 candidate".</summary>
    public string Summary => string.Join(", ", Classes.Where(one => plan.Count(one) > 0)
        .Select(one => $"{Wording.Number(plan.Count(one))} {RulePlan.NameOf(one)}"));

    public JsonObject Counts =>
        new(Classes.Select(one => KeyValuePair.Create(RulePlan.NameOf(one), (JsonNode?)plan.Count(one))));

    public JsonArray Reasons =>
    [
        .. plan.ByReason().Select(row => new JsonObject
        {
            ["coverage"] = RulePlan.NameOf(row.Shortcoming.Coverage),
            ["reason"] = row.Shortcoming.Reason,
            ["rules"] = row.Rules,
        }),
    ];

    public IEnumerable<(int Rules, string Text)> ClassRows => Classes.Select(one => (
        plan.Count(one),
        Invariant($"{RulePlan.NameOf(one),-12} {100.0 * plan.Count(one) / plan.Rules.Length,5:F1}%")));

    public IEnumerable<(int Rules, string Text)> ReasonRows => plan.ByReason()
        .Select(row => (row.Rules, $"{RulePlan.NameOf(row.Shortcoming.Coverage),-12} {row.Shortcoming.Reason}"));

    /// <summary>A line for each rule.</summary>
    public void List(bool json, Terminal terminal)
    {
        foreach (var planned in plan.Rules)
        {
            var (rule, coverage) = (planned.Rule, RulePlan.NameOf(planned.Coverage));
            if (json)
            {
                var line = InspectReport.ToJson(rule);
                line["coverage"] = coverage;
                line["reasons"] = new JsonArray([.. planned.Reasons.Select(reason => (JsonNode)reason)]);
                terminal.WriteJson(line);
            }
            else
            {
                var why = string.Concat(planned.Reasons.Select(reason => $"; {reason}"));
                terminal.Out.WriteLine(PrintableText.Of($"{rule.Location}: {rule.Describe()} is {coverage}{why}"));
            }
        }
    }
}
