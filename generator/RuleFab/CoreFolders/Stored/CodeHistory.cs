using RuleFab.Cores;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Matching;

namespace RuleFab.CoreFolders.Stored;

/// <summary>What a host knows from the manifests of a core and of its updates: the codes of every epoch.</summary>
internal sealed class CodeHistory
{
    private readonly List<Lazy<CodeTable>> tables = [];
    private readonly ILookup<Pattern, ManifestRule> rules;

    /// <summary>By the index of their patterns, as each manifest that has them tells it.</summary>
    private readonly ILookup<int, ManifestRegex> regexes;

    /// <param name="cores">A core, then updates that each follow from the one before.</param>
    public CodeHistory(params IReadOnlyList<StoredCore> cores)
    {
        Patterns = new PatternSet(
            cores.SelectMany(core => core.Patterns), cores.SelectMany(core => core.RegexOfCode.Values));
        regexes = cores.SelectMany(core => core.Regexes, (core, regex) => (Key: core.RegexOfCode[regex.Code], regex))
            .ToLookup(one => Patterns.IndexOfRegex(one.Key), one => one.regex);
        rules = cores.SelectMany(core => core.Uses).ToLookup(use => use.Pattern, use => use.Rule);
        FirstEpoch = cores[0].Epoch;

        tables.Add(new(() => TableOf(cores[0])));
        foreach (var (earlier, later) in cores.Zip(cores.Skip(1)))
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
        regexes.Contains(pattern) ? regexes[pattern].SelectMany(regex => regex.Rules) : rules[Patterns[pattern]];

    /// <summary>A report of it may be a false positive.</summary>
    public bool IsOverApproximated(int pattern) => regexes[pattern].Any(regex => !regex.Exact);

    /// <summary>
    /// Of an over-approximated regex it expects the ends of what was built, and also those of the regex itself. So a
    /// core that missed one would fail.
    /// </summary>
    public RegexModel NewRegexModel() => new(
        Patterns,
        from regex in regexes
        from built in regex.Select(one => one.Built).OfType<string>().Distinct()
        select (regex.Key, RegexPattern.ParseSlashed(built)));

    /// <summary>An update's last epoch is read from its own table, as the host will go on to do.</summary>
    private void AddEpochs(StoredCore earlier, StoredCore later)
    {
        var codes = (Literals: earlier.LongestPatterns, Regexes: earlier.RegexOfCode);
        var epochs = later.Update?.Epochs ?? [];
        foreach (var epoch in epochs)
        {
            var then = codes = (Literals: codes.Literals.With(epoch), Regexes: codes.Regexes.With(epoch));
            tables.Add(new(() => epoch == epochs[^1]
                ? TableOf(later)
                : new CodeTable(Patterns, CodeBook.Expand(then.Literals), then.Regexes)));
        }
    }

    private CodeTable TableOf(StoredCore core) => new(
        Patterns,
        core.Codes.Select(code => (code.Code, code.Patterns.Select(index => core.Patterns[index]))),
        core.RegexOfCode);
}
