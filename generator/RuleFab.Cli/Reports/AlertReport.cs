using RuleFab.Cli.Alerts;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Traffic;
using static System.FormattableString;

namespace RuleFab.Cli.Reports;

internal enum AlertFormat
{
    Table,
    Json,
    Fast,
    Eve,
}

/// <summary>What <c>scan --match rules</c> prints: the rules that fire on each packet, once it is evaluated.</summary>
internal sealed class AlertReport(
    ImmutableArray<RuleLogic> rules, Classifications classes, TextWriter output, AlertFormat format, bool countsOnly)
    : IScanReport
{
    private readonly RuleModel model = new(rules);
    private readonly Dictionary<Rule, long> firstUndecided = new(ReferenceEqualityComparer.Instance);
    private bool sawIp;

    public ScanTotals Totals { get; } = new();

    public IEnumerable<Diagnostic> Warnings
    {
        get
        {
            if (rules.Count(rule => !rule.Caveats.IsEmpty) is > 0 and var partial)
            {
                yield return Diagnostic.Warning(
                    "partly-judged",
                    null,
                    $"one packet does not tell all that is asked by {Wording.Count(partial, "rule")}",
                    "'rulefab inspect --match rules' gives the reasons");
            }

            if (!sawIp && rules.Any(rule => rule.Rule is SnortRule))
            {
                yield return Diagnostic.Warning(
                    "no-ip",
                    null,
                    "the input holds no IP packet, so no Snort or Suricata rule can fire",
                    "give a capture; or leave out --match rules, to find their literals in any file");
            }

            foreach (var (rule, packet) in firstUndecided)
            {
                yield return Diagnostic.Warning(
                    "undecided",
                    rule.Location,
                    Invariant($"{rule.Describe()} takes too many steps, first on packet {packet}, and counts as fired"),
                    "anchor its regexes, or narrow its windows and loops");
            }
        }
    }

    public void Add(Packet packet)
    {
        Totals.Add(packet);
        sawIp |= packet.Header is not null;
        foreach (var alert in model.Alerts(packet))
        {
            if (alert.Undecided)
            {
                firstUndecided.TryAdd(alert.Rule, packet.Number);
            }

            if (!countsOnly)
            {
                Write(alert);
            }

            Totals.Matches++;
        }
    }

    private static string Row(Alert alert)
    {
        var caveats = alert.Caveats.Any() ? $"  (unconfirmed: {string.Join("; ", alert.Caveats)})" : "";
        var rule = PrintableText.Of(alert.Rule.Name) + OriginText.Suffix(alert.Packet.Origin, alert.Packet.Number);
        return Invariant($"{alert.Packet.Number,8} {alert.Rule.Sid,10}  {rule}{caveats}");
    }

    private void Write(Alert alert)
    {
        if (format == AlertFormat.Table && Totals.Matches == 0)
        {
            output.WriteLine($"{"packet",8} {"sid",10}  rule");
        }

        if (format is AlertFormat.Table or AlertFormat.Json)
        {
            output.WriteLine(format == AlertFormat.Table ? Row(alert) : AlertJson.Line(alert));
        }
        else if (new AlertFields(alert, classes) is { IsLogged: true } fields)
        {
            output.WriteLine(format == AlertFormat.Fast ? FastLog.Line(fields) : EveLog.Line(fields));
        }
    }
}
