using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.TestSupport;

namespace RuleFab.Bench.Suites;

/// <summary>The engines with tables, beside Hyperscan on the same patterns and payloads.</summary>
internal static class HyperscanSuite
{
    private const int TimedCompiles = 3, TimedScans = 9;
    private const double AssumedHertz = 200e6;

    private static readonly string[] WithTables = ["bit-split", "bitmap-ac", "hashed"];
    private static readonly int[] DrawnSizes = [1_000, 10_000, 100_000, 300_000];

    public static Task<Table[]> RunAsync()
    {
        var theirs = new Table("Patterns", "Compile, s", "Mbit", "Gb/s");
        var ours = new Table(
            "Patterns", "Engine", "Width", "Compile time", "Memory", "Bytes a cycle", "Gb/s at 200 MHz", "Throughput");
        (string Label, PatternSet Patterns, string[] Engines)[] sets =
        [
            ("Community", Workloads.Community, WithTables),
            ("ET Open", Workloads.EtOpen, WithTables),
            .. DrawnSizes.Select(count => ($"{count:N0} drawn", Workloads.Draw(count), (string[])["hashed"])),
        ];
        List<ReadOnlyMemory<byte>> packets = [.. Workloads.Payloads.SelectMany(capture => capture)];
        var bytes = Workloads.Bytes(packets);
        foreach (var (label, patterns, engines) in sets)
        {
            using var peer = Hyperscan.Of(patterns.Patterns);
            var compile = Timing.Seconds(() => Hyperscan.Of(patterns.Patterns).Dispose(), TimedCompiles, warmUps: 0);
            var rate = 8 * bytes / Timing.Seconds(() => peer.ScanUnheard(packets), TimedScans);
            theirs.Add(label, compile, 8 * peer.Bytes / 1e6, rate / 1e9);
            foreach (var spec in engines.Select(name => CoreSpec.From(new CoreRequest { Arch = new(name) })))
            {
                Design Compile() => spec.EngineSettings.Compile(patterns, spec.Width);
                var design = (TableDesign)Compile();
                var cycles = design.Cost!.Cycles(packets)
                    ?? packets.Sum(packet => Math.Max(Rtl.Bits.DivideUp(packet.Length, spec.Width), 1));
                var ownRate = 8 * bytes / cycles * AssumedHertz;
                ours.Add(
                    label,
                    $"`{spec.Engine.Name}`",
                    spec.Width,
                    $"{Timing.Seconds(() => Compile(), TimedCompiles, warmUps: 0) / compile:0.00}×",
                    $"{design.TableBits / (8.0 * peer.Bytes):0.00}×",
                    bytes / cycles,
                    ownRate / 1e9,
                    $"{ownRate / rate:0.0}×");
            }
        }

        return Task.FromResult<Table[]>([theirs, ours]);
    }
}
