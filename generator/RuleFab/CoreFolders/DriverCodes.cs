using System.Text;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Matching;

namespace RuleFab.CoreFolders;

/// <summary>
/// The table of codes as the C driver reads it, with no JSON parser. In an update's folder it covers every epoch from
/// the earlier revision on, so the host can load it before the update starts.
/// </summary>
internal sealed class DriverCodes
{
    public const string FileName = "driver/codes.txt";

    private readonly StringBuilder text = new();
    private readonly List<(int Code, int From, int Until, int Entry)> meanings = [];
    private readonly int epochs;
    private int entries;

    private DriverCodes(long firstEpoch, int epochs)
    {
        this.epochs = epochs;
        text.Append(null, $"epochs {firstEpoch} {epochs}\n");
    }

    public static string Of(Core core, Manifest manifest)
    {
        var update = core.Plan.Update;
        var table = new DriverCodes(update?.From.Epoch ?? 0, 1 + (update?.Epochs.Length ?? 0));
        table.AddPatterns(manifest);
        if (update is null || manifest.RuleTables is not null)
        {
            table.meanings.AddRange(
                manifest.Codes.SelectMany(code => code.Patterns, (code, one) => (code.Code, 0, 1, one)));
            foreach (var meaning in core.Built.Codes.SelectMany(meanings => meanings()))
            {
                table.Add(meaning.DriverLine, meaning.Rules, meaning.Code, table.epochs - 1);
            }

            foreach (var meaning in core.EarlierRules.Select(rule => rule.Meaning()))
            {
                table.Add(meaning.DriverLine, meaning.Rules, meaning.Code);
            }
        }
        else
        {
            table.AddHistory(core.Patterns, Tenures(update.From.Codes, update.Epochs, change => change.Pattern));
            table.AddHistory(
                manifest.Regexes ?? [], Tenures(update.From.Hardware.Regexes, update.Epochs, change => change.Regex));
        }

        foreach (var (code, from, until, entry) in table.meanings.OrderBy(meaning => meaning.Code))
        {
            table.text.Append(null, $"code {code} {from} {until} {entry}\n");
        }

        return table.text.Append("end\n").ToString();
    }

    private static int Flag(bool value) => value ? 1 : 0;

    /// <summary>Adds something that a core can report, with its code if that holds for just one epoch.</summary>
    private void Add(string line, IEnumerable<ManifestRule> rules, int? code = null, int epoch = 0)
    {
        text.Append(PrintableText.Of(line)).Append('\n');
        foreach (var rule in rules)
        {
            text.Append(null, $"rule {rule.Sid ?? 0} {PrintableText.Of(rule.Rule)}\n");
        }

        if (code is not null)
        {
            meanings.Add((code.Value, epoch, epoch + 1, entries));
        }

        entries++;
    }

    private void AddPatterns(Manifest manifest)
    {
        // Literals that have no codes serve only later stages.
        foreach (var pattern in manifest.Codes.IsEmpty ? [] : manifest.Patterns)
        {
            Add($"pattern {Flag(pattern.Nocase)} {pattern.Pattern}", pattern.Rules);
        }
    }

    /// <summary>The manifest's patterns keep their indexes, and those that the update removes follow them.</summary>
    private void AddHistory(PatternSet present, List<Tenure<Pattern>> tenures)
    {
        var lifetimes = tenures.GroupBy(tenure => tenure.Pattern).ToDictionary(
            group => group.Key, group => (From: group.Min(one => one.From), Until: group.Max(one => one.Until)));
        List<Pattern> patterns = [.. present.Patterns.Union(lifetimes.Keys.Order(Pattern.Order))];
        var indexOf = patterns.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var chains = CodeBook.Expand(patterns.Index().ToImmutableSortedDictionary(p => p.Index, p => p.Item)).ToList();

        patterns[present.Count..].ForEach(pattern => Add($"pattern {Flag(pattern.NoCase)} {pattern.Hex}", []));
        meanings.AddRange(
            from tenure in tenures
            from pattern in chains[indexOf[tenure.Pattern]].Patterns
            let life = lifetimes[pattern]
            select (
                tenure.Code, Math.Max(life.From, tenure.From), Math.Min(life.Until, tenure.Until), indexOf[pattern]));
    }

    /// <summary>The same for regexes. One that is removed counts as not exact, as the update does not know.</summary>
    private void AddHistory(ImmutableArray<ManifestRegex> present, List<Tenure<RegexPattern>> tenures)
    {
        var lives = tenures.ToLookup(tenure => $"{tenure.Pattern}");
        var removed = lives.Select(life => life.Key).Except(present.Select(regex => regex.Regex));
        foreach (var regex in present.Concat(removed.Select(text => new ManifestRegex(0, text, Exact: false, []))))
        {
            meanings.AddRange(lives[regex.Regex].Select(tenure => (tenure.Code, tenure.From, tenure.Until, entries)));
            Add(regex.Meaning().DriverLine, regex.Rules);
        }
    }

    private static List<Tenure<T>> Tenures<T>(
        ImmutableSortedDictionary<int, T> first,
        ImmutableArray<ImmutableArray<CodeChange>> epochs,
        Func<CodeChange, T?> patternOf)
        where T : class
    {
        var open = first.ToDictionary(
            code => code.Key, code => new Tenure<T>(code.Key, code.Value, 0, epochs.Length + 1));
        var closed = new List<Tenure<T>>();
        foreach (var (epoch, change) in epochs.SelectMany((changes, index) => changes.Select(one => (index + 1, one))))
        {
            if (open.Remove(change.Code, out var ended))
            {
                closed.Add(ended with { Until = epoch });
            }

            if (patternOf(change) is { } pattern)
            {
                open[change.Code] = new Tenure<T>(change.Code, pattern, epoch, epochs.Length + 1);
            }
        }

        return [.. closed, .. open.Values];
    }

    /// <summary>A code names a pattern from one epoch until before another, both counted from the first.</summary>
    private sealed record Tenure<T>(int Code, T Pattern, int From, int Until);
}
