using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.Stages.Control;
using static RuleFab.Diagnostics.Wording;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>update</c> says of the way from an earlier folder to the one that it wrote.</summary>
internal sealed class UpdateReport(Core core, LiveUpdate update, string earlier, string folder)
{
    private IEnumerable<object> Before =>
        [.. Held(update.From), .. core.EarlierRules.Select(rule => (object)(rule.Sid, rule.Rule))];

    private IEnumerable<object> Now =>
        [.. Held(update.To), .. core.Rules?.Rules.Select(one => (object)(one.Rule.Sid, one.Rule.Name)) ?? []];

    private int Added => Now.Except(Before).Count();

    private int Removed => Before.Except(Now).Count();

    private string Subject => core.Rules is { } plan
        ? $"rules     {Number(plan.Rules.Length)}"
        : $"patterns  {Number(core.Patterns.IndexLimit)}";

    private int Writes => update.Steps.Count(step => step.Action == BusAction.Write);

    public JsonObject ToJson() => new()
    {
        ["patterns"] = core.Patterns.Count,
        ["regexes"] = core.Patterns.Regexes.Length,
        ["pattern_bytes"] = core.Patterns.TotalBytes,
        ["added"] = Added,
        ["removed"] = Removed,
        ["writes"] = Writes,
        ["from_epoch"] = update.From.Epoch,
        ["epoch"] = update.To.Epoch,
        ["state"] = $"{update.To.State:x8}",
    };

    public void WriteText(TextWriter text) => text.WriteLine($"""
        Wrote the update to {Path(folder)}.
          {Subject}: {Number(Added)} added, {Number(Removed)} removed
          loading   {Count(Writes, "register write")}
          epoch     {update.From.Epoch} to {update.To.Epoch}

        Next:
          rulefab verify {Path(earlier)} --update {Path(folder)}  simulates it under traffic
          The driver in driver/ applies {UpdateScript.FileName} to the running core.
        """);

    private static IEnumerable<object> Held(Revision revision) =>
        [.. revision.Codes.Values, .. revision.Hardware.Regexes.Values];
}
