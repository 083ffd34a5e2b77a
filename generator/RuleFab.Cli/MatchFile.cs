using RuleFab.Cli.Alerts;
using RuleFab.CoreFolders.Oracles;
using RuleFab.Golden;
using RuleFab.Traffic;

namespace RuleFab.Cli;

/// <summary>The lines of <c>verify --matches</c>.</summary>
internal sealed class MatchFile(TextWriter writer, Oracle oracle)
{
    private readonly MatchJson json = new(oracle.Codes.Patterns, oracle.Codes.IsOverApproximated);

    public void Add(long packet, Origin? origin, Match match)
    {
        if (oracle.RuleOf(match) is not { } rule)
        {
            json.Write(writer, packet, origin, match);
            return;
        }

        var line = AlertJson.Of(packet, rule.Sid, rule.Rule);
        line["exact"] = !oracle.FlagsOf(match).Confirm;
        writer.WriteLine(line.WithOrigin(origin, packet).ToJsonString());
    }
}
