using RuleFab.Diagnostics;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Snort.Variables;

namespace RuleFab.Rules.Snort;

/// <summary>The faults that show only once all files are read.</summary>
internal static class SnortChecks
{
    /// <summary>Each costs a pass over all names.</summary>
    private const int MostSuggestions = 200;

    public static void Run(IEnumerable<SnortRule> rules, SnortVariables variables, DiagnosticBag diagnostics)
    {
        var resolver = new VariableResolver(variables, diagnostics);
        var firstWithSid = new Dictionary<(long Gid, long Sid), SnortRule>();
        foreach (var rule in rules)
        {
            foreach (var endpoint in (ReadOnlySpan<Endpoint>)[rule.Header.Source, rule.Header.Destination])
            {
                resolver.Resolve(endpoint.Addresses, HeaderField.Address, rule.Location);
                resolver.Resolve(endpoint.Ports, HeaderField.Port, rule.Location);
            }

            if (rule.Sid is { } sid && !firstWithSid.TryAdd((rule.Gid, sid), rule))
            {
                diagnostics.Warning(
                    "repeated-sid",
                    rule.Location,
                    $"sid {sid} is also that of the rule at {firstWithSid[(rule.Gid, sid)].Location}; both are kept",
                    "give one of them another sid, or remove it");
            }
        }
    }

    /// <summary>Snort 2 gives a rule the values that hold where it stands, but a run has one set of them.</summary>
    public static void RefuseRedefinitions(IEnumerable<SnortRule> rules, SnortDialect snort, DiagnosticBag diagnostics)
    {
        var changed = from alike in rules.GroupBy(snort.VariablesAt)
                      from name in alike.Key.Behind(SnortHeader.Variables(alike))
                      select (Used: alike.Key.FindStated(name), Last: snort.Variables.FindStated(name));
        foreach (var (used, last) in changed.Distinct())
        {
            if (used is not null && last is not null && used.Value != last.Value)
            {
                diagnostics.Error(
                    "redefined-variable",
                    last.Location,
                    $"${last.Name} changes here, after rules have used its value of {used.Location}",
                    "give it one value, such as the list [80,8080], here or with --vars");
            }
        }
    }

    /// <summary>A variable that nothing uses is most often a misspelt one, whose default then counts.</summary>
    /// <param name="rules">All that were read, selected or not.</param>
    /// <param name="snort">What read them.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    public static void WarnOfUnusedVariables(IEnumerable<Rule> rules, SnortDialect snort, DiagnosticBag diagnostics)
    {
        var defined = snort.Variables.Defined.Where(variable => !variable.IsPath).ToList();
        if (defined.Count == 0)
        {
            return;
        }

        var needed = SnortHeader.Variables(rules).Union(SnortVariables.UsualNames).ToList();
        HashSet<string> used =
        [
            .. needed,
            .. snort.UsedInSettings,
            .. snort.Variables.Defined.SelectMany(variable => SnortVariables.NamesIn(variable.Value)),
        ];
        foreach (var (index, variable) in defined.Where(variable => !used.Contains(variable.Name)).Index())
        {
            diagnostics.Warning(
                "unused-variable",
                variable.Location,
                $"the variable {SnortString.Quote(variable.Name)} is set, and nothing uses it",
                index < MostSuggestions && Misspelling.Nearest(variable.Name.TrimStart('$'), needed) is { } nearest
                    ? $"did you mean '{nearest}'?"
                    : "check its spelling against the rules, or remove it");
        }
    }
}
