using RuleFab.Stages.WholeRules.Planning;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Stages.WholeRules;

/// <summary>The circuit against the verdicts of real Snort, Suricata, ClamAV and YARA.</summary>
public class StageConformanceTests
{
    public static TheoryData<string, int, string> Cases
    {
        get
        {
            var cases = new TheoryData<string, int, string>();
            foreach (var group in ConformanceGroup.SnortNames.Concat(ConformanceGroup.FileNames))
            {
                cases.Add(group, 1, "shift-or");
                cases.Add(group, 4, "dcam");
            }

            cases.Add("suricata/header", 2, "dcam");
            cases.Add("suricata/payload", 4, "dcam");
            cases.Add("position", 3, "bcam");
            cases.Add("bytes", 8, "cam");
            return cases;
        }
    }

    public static TheoryData<string> Groups => [.. ConformanceGroup.SnortNames, .. ConformanceGroup.FileNames];

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_alert_is_missed_and_no_exact_rule_gives_a_false_one(string name, int width, string arch)
    {
        var group = new ConformanceGroup(name);
        var plan = RulePlan.Of(group.Load().Logic);
        var circuit = StageRun.Model(plan, width, arch);
        var reported = group.Packets
            .SelectMany(
                circuit.Evaluate, (packet, rule) => (Alert: (packet.Number, ConformanceGroup.KeyOf(rule.Rule)), rule))
            .ToList();

        Assert.Empty(group.Expected.Except(reported.Select(one => one.Alert)));
        Assert.Empty(reported.Where(one => one.rule.Coverage == Coverage.Exact).Select(one => one.Alert)
            .Except(group.Expected));
    }

    [SharedDataFact]
    public void The_community_group_agrees_too() =>
        No_alert_is_missed_and_no_exact_rule_gives_a_false_one("community", 8, "dcam");

    [Theory]
    [MemberData(nameof(Groups))]
    public void Nearly_all_rules_are_exact(string name)
    {
        var plan = RulePlan.Of(new ConformanceGroup(name).Load().Logic);
        var least = name.EndsWith("pcre", StringComparison.Ordinal) || name == "yara" ? 0.9 : 0.98;
        Assert.True(
            plan.Count(Coverage.Exact) >= least * plan.Rules.Length,
            string.Join('\n', plan.Rules.SelectMany(rule => rule.Reasons, (rule, why) => $"{rule.Stem}: {why}")));
    }
}
