using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Gates;

namespace RuleFab.Stages.Descriptions;

internal sealed record CostlyRow(string Cost, string Subject, string Rules);

/// <summary>What to drop first, to make a core smaller.</summary>
/// <param name="Unit">What the costs count.</param>
/// <param name="Method">How they were found.</param>
/// <param name="Rows">The costliest first.</param>
internal sealed record CostliestPatterns(string Unit, string Method, List<CostlyRow> Rows)
{
    public const string Cells = "LUTs + flip-flops";

    private const int Shown = 15, LongestText = 100, MostRules = 3;

    /// <summary>The rows are whole rules.</summary>
    public bool OfRules { get; init; }

    public static CostliestPatterns OfTables(PatternSet patterns) => new(
        "Bytes of its own",
        "Tables grow with the bytes that a pattern does not share with the start of another."
            + (patterns.Regexes.IsEmpty ? "" : " A regex counts with its repeats written out."),
        Top(patterns, at => patterns.RegexAt(at)?.Root.Positions()
            ?? (patterns[at].Length - Math.Max(Shared(patterns, at, -1), Shared(patterns, at, 1)))));

    public static CostliestPatterns OfLogic(PatternSet patterns, LogicDesign logic, Fabric fabric)
    {
        Signal[] hits = [.. patterns.Patterns.Select(pattern => logic.Hits[pattern]), .. logic.Netlist.Hits];
        var shares = CostShares.Of(logic.Netlist, hits, NetlistCost.Of(logic.Netlist, fabric).CellsOf);
        return new(
            Cells,
            "Estimates. Logic that several patterns use is divided between them.",
            Top(patterns, index => shares[hits[index].Net.Id]));
    }

    /// <summary>The rows of the costliest among so many things.</summary>
    public static List<CostlyRow> Top(
        int count, Func<int, double> cost, Func<int, string> subject, Func<int, ImmutableArray<RuleReference>> rules) =>
    [
        .. Enumerable.Range(0, count).OrderByDescending(cost).Take(Shown).Select(index =>
            new CostlyRow(Wording.Number((long)Math.Round(cost(index))), Cut(subject(index)), Names(rules(index)))),
    ];

    private static List<CostlyRow> Top(PatternSet patterns, Func<int, double> cost) =>
        Top(patterns.IndexLimit, cost, patterns.TextOf, patterns.RulesOf);

    /// <summary>The patterns are in order, so the longest shared start is with a neighbour.</summary>
    private static int Shared(PatternSet patterns, int index, int side) =>
        patterns.Patterns.ElementAtOrDefault(index + side) is { } other && other.NoCase == patterns[index].NoCase
            ? other.Bytes.AsSpan().CommonPrefixLength(patterns[index].Bytes.AsSpan())
            : 0;

    private static string Cut(string text) => text.Length > LongestText ? $"{text.AsSpan(0, LongestText)}..." : text;

    private static string Names(ImmutableArray<RuleReference> rules) =>
        string.Join("; ", rules.Take(MostRules).Select(rule => rule.Sid is { } sid ? $"{sid} {rule.Name}" : rule.Name)
            .Select(name => PrintableText.Of(Cut(name))))
        + (rules.Length > MostRules ? $"; and {Wording.Number(rules.Length - MostRules)} more" : "");
}
