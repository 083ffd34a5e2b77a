using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Engines.Hashed;
using RuleFab.Engines.Hashed.Models;
using RuleFab.Patterns;
using RuleFab.Stages.Descriptions;
using static RuleFab.Bench.Workloads;

namespace RuleFab.Bench.Suites.Engines;

/// <summary>The hashed engine in its table model, by settings.</summary>
internal static class HashedModelSuite
{
    public static HashedTables Compile(PatternSet patterns, string options) =>
        ((HashedView)Design(patterns, options).Model).Tables;

    public static Task<Table[]> RunSettingsAsync()
    {
        var rates = new Table(
            ["Options", "Mbit", .. Captures.Select(name => $"`{name}`"), "Steps a beat there", "Slowest found"]);
        foreach (var options in (string[])
            ["", "width=32", "width=8", "checker_lanes=16", "checker_lanes=4", "short_bytes=3", "short_bytes=5",
             "windows=3", "filter_odds=300", "sample=mixed-services", "sample=mixed-web"])
        {
            var design = Design(EtOpen, options);
            var tables = ((HashedView)design.Model).Tables;
            var efforts = Payloads.ConvertAll(packets => CycleModel.Run(tables, packets));
            var slowest = SlowInput.Find(tables);
            rates.Add(
            [
                options.Length == 0 ? "The default" : $"`{options}`",
                design.TableBits / 1e6,
                .. efforts.Zip(Payloads, (effort, packets) => (object)(Bytes(packets) / effort.Cycles)),
                (double)efforts[^1].Steps / efforts[^1].Beats,
                (double)slowest.Length / CycleModel.Run(tables, [slowest]).Cycles,
            ]);
        }

        return Task.FromResult<Table[]>([rates, PreFilters()]);
    }

    private static Table PreFilters()
    {
        var table = new Table(["`confirm=off`", "Mbit", .. Captures.Select(name => $"`{name}`"), "Random bytes"]);
        var exact = new HashedModel(Compile(EtOpen, ""));
        foreach (var odds in new[] { 30, 300, 3000 })
        {
            var design = Design(EtOpen, $"confirm=off filter_odds={odds}");
            var tables = ((HashedView)design.Model).Tables;
            long FalseAlarms(ReadOnlyMemory<byte> packet) => new HashedModel(tables).Scan(packet.Span)
                .Where(finding => finding.Code == tables.Shape.CandidateCode)
                .Select(finding => finding.End)
                .Except(exact.Scan(packet.Span).Where(finding => finding.Code != 0).Select(finding => finding.End))
                .Count();

            table.Add(
            [
                $"`filter_odds={odds}`",
                design.TableBits / 1e6,
                .. Payloads.Select(packets => (object)(long)(1e6 * packets.Sum(FalseAlarms) / Bytes(packets))),
                design.Figures.Single(figure => figure.Key == "false_alarms_per_million").Value,
            ]);
        }

        return table;
    }

    private static TableDesign Design(PatternSet patterns, string options)
    {
        var values = options.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(option => option.Split('='))
            .ToDictionary(option => option[0], option => new Choice(option[1]));
        var spec = CoreSpec.From(new CoreRequest
        {
            Arch = new("hashed"),
            Width = values.Remove("width", out var width) ? width : null,
            Sample = SampleTraffic.Read(values.Remove("sample", out var sample) ? PathOf(sample.Text) : null, _ => { }),
            Settings = [.. values.Select(value => (value.Key, value.Value))],
        });
        return (TableDesign)spec.EngineSettings.Compile(patterns, spec.Width);
    }
}
