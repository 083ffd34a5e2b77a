using System.Text.Json.Nodes;
using RuleFab.Cli.Commands;
using RuleFab.CoreFolders.Reports;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>explore</c> prints.</summary>
/// <param name="view">The exploration.</param>
/// <param name="given">The rules and options of the command line that <c>generate</c> takes too.</param>
/// <param name="page">The page that was written, if any.</param>
internal sealed class ExploreReport(ExploreView view, string given, string? page)
{
    private Exploration Search => view.Search;

    public JsonObject ToJson() => new()
    {
        ["rules"] = view.Source.Rules,
        ["patterns"] = view.Source.Patterns,
        ["pattern_bytes"] = view.Source.PatternBytes,
        ["device"] = Search.Target.Device is { } device ? DevicesCommand.ToJson(device) : null,
        ["family"] = Search.Target.Fabric.Name,
        ["clock_mhz"] = Search.Target.Clock,
        ["rate_gbps"] = Search.Target.RateGbps,
        ["candidates"] = new JsonArray([.. Search.Candidates.Select(ToJson)]),
        ["refused"] = new JsonArray([.. Search.Refusals.Select(ToJson)]),
        ["choice"] = view.IsMet ? ToJson(view.Best) : null,
        ["nearest"] = view.IsMet ? null : ToJson(view.Best),
        ["reasons"] = new JsonArray([.. view.Reasons.Select(reason => (JsonNode)reason)]),
    };

    public void WriteText(TextWriter text)
    {
        text.WriteLine($"{view.Subject}.\n");
        var rows = view.Rows;
        var someMiss = view.IsMet && !rows.TrueForAll(row => row.Meets);
        string Mark(ExploreRow row) => row.IsBest ? "*" : someMiss && row.Meets ? "+" : "";
        List<List<string>> table =
            [["", .. view.Headings], .. rows.Select(List<string> (row) => [Mark(row), .. row.Cells])];
        var hasSettings = Search.Candidates.Any(one => !one.Tried.IsEmpty);
        Columns.Write(
            table.ConvertAll(row => row.Where((_, column) => hasSettings || column != 2).ToArray()),
            words: hasSettings ? 3 : 2,
            text);
        text.WriteLine();
        view.Notes.ForEach(text.WriteLine);
        text.WriteLine();
        if (rows.Exists(row => Mark(row) == "+"))
        {
            text.WriteLine("+ These meet the target too.");
        }

        text.WriteLine($"* {view.Verdict}");
        view.Reasons.ForEach(reason => text.WriteLine($"  {reason}"));
        if (page is not null)
        {
            text.WriteLine($"\nWrote {Wording.Path(page)}, with a plot of area against throughput.");
        }

        text.WriteLine($"\nTo build it:\n  rulefab generate {given} {view.Best.Options} -o core");
    }

    private static JsonObject ToJson(Refusal refusal) => new()
    {
        ["arch"] = refusal.Spec.Engine.Name,
        ["width"] = refusal.Spec.Width,
        ["settings"] = ToJson(refusal.Tried),
        ["reason"] = refusal.Error.Errors[0].Cause,
    };

    private static JsonObject ToJson(ImmutableArray<string> settings) =>
        new(settings.Select(one => one.Split('=')).Select(parts => KeyValuePair.Create(parts[0], (JsonNode?)parts[1])));

    private JsonObject ToJson(Contender one)
    {
        var isMeasured = view.Measured.TryGetValue(one, out var measured);
        var area = isMeasured ? measured : one.Area;
        return new JsonObject
        {
            ["arch"] = one.Spec.Engine.Name,
            ["width"] = one.Spec.Width,
            ["settings"] = ToJson(one.Tried),
            ["options"] = one.Options,
            ["guaranteed_bytes_per_cycle"] = Math.Round(one.Rate.Guaranteed, 4),
            ["capture_bytes_per_cycle"] = Search.Traffic.IsGenerated ? null : Math.Round(one.Rate.OnSample, 4),
            ["random_bytes_per_cycle"] = Search.Traffic.IsGenerated ? Math.Round(one.Rate.OnSample, 4) : null,
            ["luts"] = area.Luts,
            ["ffs"] = area.Ffs,
            ["block_rams"] = area.BlockRams,
            ["ultra_rams"] = area.UltraRams,
            ["estimated"] = !isMeasured,
            ["external_bytes"] = one.ExternalBytes,
            ["latency"] = one.Latency,
            ["reloadable"] = one.Reloads,
            ["fits"] = Search.Ranking.Fits(area),
            ["meets_target"] = Search.Ranking.Meets(one),
        };
    }
}
