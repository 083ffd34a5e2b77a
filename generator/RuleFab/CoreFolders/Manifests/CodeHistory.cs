using RuleFab.Cores;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;

namespace RuleFab.CoreFolders.Manifests;

/// <summary>What a host knows from the manifests of a core and of its updates: the codes of every epoch.</summary>
internal sealed class CodeHistory
{
    private readonly List<Lazy<CodeTable>> tables = [];
    private readonly ILookup<Pattern, ManifestRule> rules;

    /// <summary>By the index of their patterns. No core with regexes is reloadable.</summary>
    private readonly Dictionary<int, ManifestRegex> regexes;

    /// <param name="manifests">A core's, then those of updates that each follow from the one before.</param>
    public CodeHistory(params IReadOnlyList<Manifest> manifests)
    {
        var listed = manifests.SelectMany(manifest => manifest.Patterns).ToList();
        var written = (manifests[0].Regexes ?? []).ToDictionary(regex => regex.ToRegex());
        Patterns = new PatternSet(listed.Select(pattern => pattern.ToPattern()), written.Keys);
        regexes = written.ToDictionary(regex => Patterns.IndexOfRegex(regex.Key), regex => regex.Value);
        rules = listed
            .SelectMany(pattern => pattern.Rules, (pattern, rule) => (Pattern: pattern.ToPattern(), Rule: rule))
            .ToLookup(use => use.Pattern, use => use.Rule);
        FirstEpoch = manifests[0].Control?.Epoch ?? 0;

        tables.Add(new(() => TableOf(manifests[0])));
        foreach (var (earlier, later) in manifests.Zip(manifests.Skip(1)))
        {
            AddEpochs(earlier, later);
        }
    }

    /// <summary>The patterns of all epochs.</summary>
    public PatternSet Patterns { get; }

    public long FirstEpoch { get; }

    public int Epochs => tables.Count;

    public CodeTable this[long epoch] => tables[(int)(epoch - FirstEpoch)].Value;

    public IEnumerable<ManifestRule> RulesOf(int pattern) =>
        regexes.TryGetValue(pattern, out var regex) ? regex.Rules : rules[Patterns[pattern]];

    /// <summary>A report of it may be a false alarm.</summary>
    public bool IsWidened(int pattern) => regexes.GetValueOrDefault(pattern) is { Exact: false };

    /// <summary>
    /// Expects of a widened regex the ends of what was built, and its own: so a core that missed one would fail.
    /// </summary>
    public RegexModel NewRegexModel() => new(
        Patterns,
        regexes.Where(regex => !regex.Value.Exact)
            .Select(regex => (regex.Key, RegexPattern.ParseSlashed(regex.Value.Built!))));

    /// <summary>An update's last epoch is read from its own table, as the host will go on to do.</summary>
    private void AddEpochs(Manifest earlier, Manifest later)
    {
        var codes = earlier.LongestPatterns();
        var epochs = later.Update?.Epochs ?? [];
        foreach (var epoch in epochs)
        {
            var then = codes = codes.With(epoch.Changes.Select(change => change.ToChange()));
            tables.Add(
                new(() => epoch == epochs[^1] ? TableOf(later) : new CodeTable(Patterns, CodeBook.Expand(then))));
        }
    }

    private CodeTable TableOf(Manifest manifest)
    {
        List<Pattern> listed = [.. manifest.Patterns.Select(pattern => pattern.ToPattern())];
        return new CodeTable(
            Patterns,
            manifest.Codes.Select(code => (code.Code, code.Patterns.Select(p => listed[p]))),
            regexes.Select(regex => (regex.Value.Code, regex.Key)));
    }
}
