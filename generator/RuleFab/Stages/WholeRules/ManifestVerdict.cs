using System.Text.Json.Serialization;
using RuleFab.Rules.Loading;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules;

/// <summary>A rule of a core of whole rules.</summary>
/// <param name="Rule">Its <c>msg</c> or name.</param>
/// <param name="Coverage">Its class.</param>
/// <param name="Reasons">Why it is not exact.</param>
/// <param name="Action">Such as <c>alert</c> or <c>drop</c>.</param>
/// <param name="Source">Where the folder's copy of it is.</param>
/// <param name="Code">What the core reports where it fires. An unsupported rule has none.</param>
/// <param name="Sid">Where its dialect has one.</param>
/// <param name="Gid">Where it is not the usual 1.</param>
internal sealed record ManifestVerdict(
    string Rule,
    Coverage Coverage,
    ImmutableArray<string> Reasons,
    string Action,
    RulePlace Source,
    int? Code = null,
    long? Sid = null,
    long? Gid = null)
{
    [JsonIgnore]
    public RuleFlags Flags => RuleFlags.Of(Coverage, Action);

    public CodeMeaning Meaning() => new(
        Code,
        $"verdict {(Flags.Confirm ? 0 : 1)} {Action}",
        RulePlan.NameOf(Coverage),
        string.Join("; ", Reasons),
        [new(Rule, Sid)]);

    /// <summary>Whether stored rules have codes of their own, and places in files that the manifest lists.</summary>
    public static bool AreSound(ImmutableArray<ManifestVerdict> rules, RuleArchive sources, HashSet<string> listed)
    {
        bool IsFile(int index) => index >= 0 && index < sources.Files.Length;
        return sources.Files.All(file => file is not null && listed.Contains(file.Path)
                && file.Includes.All(include => include is not null && IsFile(include.File)))
            && sources.Variables.Values.All(value => value is not null)
            && rules.All(rule => rule is { Code: null or > 0 } && IsFile(rule.Source.File))
            && rules.Select(rule => rule.Code).OfType<int>().CountBy(code => code).All(code => code.Value == 1);
    }
}
