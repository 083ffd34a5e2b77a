using System.Numerics;
using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using static RuleFab.Diagnostics.Wording;

namespace RuleFab.Cli.Reports;

/// <summary>The summary of <c>inspect</c>, for a person or as JSON.</summary>
internal sealed class InspectReport(LoadedRules loaded, IEnumerable<Diagnostic> warnings)
{
    private const int BarColumns = 40;
    private const int NumberColumns = 9;

    private readonly RuleSet rules = loaded.RuleSet;
    private readonly PatternSet patterns = loaded.Selection.Patterns;

    public ILookup<string, Diagnostic> Warnings { get; } = warnings.ToLookup(warning => warning.Kind);

    /// <summary>Only whole rules have it.</summary>
    public CoverageReport? Coverage { get; } =
        loaded.Match == MatchMode.Rules ? new(new CoreSource(loaded).Classes) : null;

    private int? RulesWithoutCaveat => rules.OnFlows?.Caveats.Count(caveats => caveats.IsEmpty);

    private int NoCasePatterns => patterns.Patterns.Count(pattern => pattern.NoCase);

    public JsonObject ToJson()
    {
        var json = OfPatterns();
        if (Coverage is not null)
        {
            json.Insert(json.IndexOf("lengths"), "coverage", Coverage.Counts);
            json.Insert(json.IndexOf("lengths"), "coverage_reasons", Coverage.Reasons);
        }

        if (rules.OnFlows is not null)
        {
            json.Insert(json.IndexOf("lengths"), "rules_without_caveat", RulesWithoutCaveat);
            json.Insert(
                json.IndexOf("lengths"),
                "caveats",
                ArrayOf(Caveats(), row => new() { ["reason"] = row.Key, ["rules"] = row.Value }));
        }

        return json;
    }

    private JsonObject OfPatterns() => new()
    {
        ["rules"] = rules.Rules.Length,
        ["patterns"] = patterns.Count,
        ["pattern_bytes"] = patterns.TotalBytes,
        ["nocase_patterns"] = NoCasePatterns,
        ["regexes"] = patterns.Regexes.Length,
        ["match"] = RuleOptions.NameOf(loaded.Match),
        ["lengths"] = ArrayOf(Lengths(), bin => new()
        {
            ["min"] = bin.Min,
            ["max"] = bin.Max,
            ["patterns"] = bin.Patterns,
        }),
        ["files"] = ArrayOf(rules.Files, file => new()
        {
            ["file"] = file.Name,
            ["dialect"] = file.Dialect,
            ["rules"] = file.Rules,
        }),
        ["passed_over"] = ArrayOf(rules.PassedOver, file => new() { ["file"] = file.Name, ["reason"] = file.Reason }),
        ["left_out"] = new JsonObject(LeftOut().Select(row => KeyValuePair.Create(row.Key, (JsonNode?)row.Count))),
        ["rules_without_pattern"] = ArrayOf(loaded.Selection.RulesWithoutPattern, ToJson),
        ["warnings"] = ArrayOf(Warnings.SelectMany(kind => kind), ToJson),
    };

    public void WriteText(TextWriter output)
    {
        var share = patterns.Count == 0 ? 0 : 100.0 * NoCasePatterns / patterns.Count;
        output.WriteLine($"{Count(rules.Rules.Length, "rule")} in {Count(rules.Files.Length, "file")}");
        output.WriteLine(FormattableString.Invariant(
            $"{Count(patterns.Count, "pattern")}, {Count(patterns.TotalBytes, "byte")}, {share:F1}% nocase"));
        if (patterns.Regexes.Length is > 0 and var regexes)
        {
            output.WriteLine(Count(regexes, "regular expression"));
        }

        if (Coverage is null && loaded.Selection.RulesWithoutPattern.Length is > 0 and var without)
        {
            output.WriteLine($"{Count(without, "rule")} with no pattern, which a host must always check");
        }

        var lengths = Lengths();
        WriteSection(
            output,
            "Caveats in a scan of flows (a rule may have several)",
            RulesWithoutCaveat is { } sure
                ? [Row(sure, "none"), .. Caveats().Select(row => Row(row.Value, row.Key))]
                : []);
        WriteSection(output, "Coverage", Coverage?.ClassRows.Select(row => Row(row.Rules, row.Text)) ?? []);
        WriteSection(
            output,
            "Why rules are not exact (a rule may have several reasons)",
            Coverage?.ReasonRows.Select(row => Row(row.Rules, row.Text)) ?? []);
        WriteSection(output, "Rules by file", rules.Files.Select(Row));
        WriteSection(output, "Patterns by length", lengths.Select(bin => Row(bin.Patterns, Bar(bin, lengths))));
        WriteSection(output, "Left out", LeftOut().Where(row => row.Count > 0).Select(row => Row(row.Count, row.Text)));
        WriteSection(output, "Passed over", rules.PassedOver.Select(file => $"  {file.Name}: {file.Reason}"));
        WriteSection(output, "Warnings by kind", Warnings.Select(kind => Row(kind.Count(), kind.Key)));
    }

    private static JsonArray ArrayOf<T>(IEnumerable<T> items, Func<T, JsonObject> toJson) => [.. items.Select(toJson)];

    public static JsonObject ToJson(Rule rule) => new()
    {
        ["sid"] = rule.Sid,
        ["rule"] = rule.Name,
        ["file"] = rule.Location.File,
        ["line"] = rule.Location.Line,
    };

    private static JsonObject ToJson(Diagnostic warning) => new()
    {
        ["kind"] = warning.Kind,
        ["file"] = warning.Location?.File,
        ["line"] = warning.Location is { Line: > 0 and var line } ? line : null,
        ["column"] = warning.Location is { Column: > 0 and var column } ? column : null,
        ["cause"] = warning.Cause,
        ["remedy"] = warning.Remedy,
    };

    private static string Row(int count, string text) => $"{Number(count),NumberColumns}  {text}";

    private static string Row(RuleFile file) => Row(file.Rules, $"{file.Name} ({file.Dialect})");

    private static string Bar(LengthBin bin, List<LengthBin> all)
    {
        var range = bin.Min == bin.Max ? $"{bin.Min}" : $"{bin.Min}-{bin.Max}";
        var columns = (int)Math.Ceiling((double)BarColumns * bin.Patterns / all.Max(other => other.Patterns));
        return $"{range,-11} {new string('#', columns)}".TrimEnd();
    }

    private static void WriteSection(TextWriter output, string title, IEnumerable<string> rows)
    {
        foreach (var (index, row) in rows.Index())
        {
            output.Write(index == 0 ? $"\n{title}\n" : "");
            output.WriteLine(PrintableText.Of(row));
        }
    }

    private IEnumerable<KeyValuePair<string, int>> Caveats() => (rules.OnFlows?.Caveats ?? [])
        .SelectMany(caveats => caveats.Select(caveat => caveat.Reason).Distinct())
        .CountBy(reason => reason)
        .OrderByDescending(row => row.Value);

    /// <summary>Each bin is twice as wide as the one before, up to the one with the longest pattern.</summary>
    private List<LengthBin> Lengths()
    {
        var counts = patterns.Patterns.CountBy(pattern => BitOperations.Log2((uint)pattern.Length)).ToDictionary();
        return [.. Enumerable.Range(0, counts.Keys.DefaultIfEmpty(-1).Max() + 1)
            .Select(power => new LengthBin(1 << power, (2 << power) - 1, counts.GetValueOrDefault(power)))];
    }

    private (string Key, int Count, string Text)[] LeftOut() =>
    [
        ("commented_out", rules.LeftOut.CommentedOut, "commented-out rules (--include-commented reads them)"),
        ("invalid", rules.LeftOut.Invalid.Length, "rules or lines that cannot be read"),
        ("by_file", rules.LeftOut.ByFile, "rules, by file"),
        ("by_sid", rules.LeftOut.BySid, "rules, by sid"),
        ("ignored", rules.LeftOut.Ignored, "rules that an ignore list or enable:no switches off"),
        ("short_patterns", loaded.Selection.ShortPatterns, "patterns below the minimum length"),
    ];

    private sealed record LengthBin(int Min, int Max, int Patterns);
}
