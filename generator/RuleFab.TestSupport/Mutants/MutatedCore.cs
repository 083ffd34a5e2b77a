using System.Text.RegularExpressions;

namespace RuleFab.TestSupport.Mutants;

/// <summary>A core whose mutants are hunted. Each fixed unit is mutated in one core.</summary>
/// <param name="Name">For the command line and the table.</param>
/// <param name="Rules">A path in the checkout.</param>
/// <param name="Options">Those of <c>generate</c>.</param>
/// <param name="Units">A regular expression for the names of the fixed units that are mutated.</param>
internal sealed record MutatedCore(string Name, string Rules, string Options, string Units = "")
{
    public const string Patterns = "generator/RuleFab.TestSupport/Mutants/patterns.txt";
    public const string NextPatterns = "generator/RuleFab.TestSupport/Mutants/next-patterns.txt";

    /// <summary>Any but those that every engine shares.</summary>
    private const string OwnUnits =
        "(?!(rulefab|skid|results|pipeline|feeder|elastic|control|ram|memory|fifo|dispatcher|replica)$).*";

    public static ImmutableArray<MutatedCore> All { get; } =
    [
        new("shift-or", Patterns, "--arch shift-or --width 2", "pipeline|feeder|results|skid") { IsProvable = true },
        new("bcam", Patterns, "--arch bcam --width 1 --set flow_control=elastic", "elastic") { IsProvable = true },
        new("cam", Patterns, "--arch cam --width 2") { IsProvable = true },
        new(
            "dcam",
            Patterns,
            "--arch dcam --width 4 --set replicas=2 --set replica_buffer=64 --set results=per-packet",
            "dispatcher|replica|memory|fifo|deduplicator")
        { IsProvable = true },
        new(
            "nfa",
            "generator/RuleFab.TestSupport/Mutants/regexes.txt",
            "--arch nfa --width 2",
            "regex_.*|lookahead|serialiser"),
        new("bit-split", Patterns, "--arch bit-split", $"control|ram|{OwnUnits}")
        { HasGates = false, IsProvable = true },
        new("bitmap-ac", Patterns, "--arch bitmap-ac --set spare=100", OwnUnits) { HasGates = false },
        new(
            "bitmap-ac-paper",
            Patterns,
            "--arch bitmap-ac --preset paper --set memory=external --set cache_words=16 --set flows=4 --set engines=2",
            "node_walker|cache|reader|flows|pair")
        { HasGates = false },
        new(
            "hashed",
            "generator/RuleFab.TestSupport/Mutants/runs.txt",
            "--arch hashed --width 8 --set checker_lanes=4 --set backlog=16 --set banks=2 --set spare=100",
            OwnUnits)
        { HasGates = false },
        new("rules", "rules/example-whole.rules", "--arch dcam --width 2 --match rules", "packet_.*|reporter|jump.*"),
        new(
            "adapters",
            Patterns,
            "--arch dcam --width 4 --frames --per-packet --inline --input-fifo --records --set inline_buffer=512 "
                + "--set input_buffer=1024 --set on_unparsed=drop --set bad_frames=on",
            "frame_.*|inline|input_fifo|records|verdict")
        { HasGates = false },
        new(
            "flows",
            Patterns,
            "--arch dcam --width 32 --set replicas=4 --set replica_buffer=256 --frames --set flows=16 --set holes=2 "
                + "--set hole_buffer=2048 --set ip_extensions=0",
            "flow_(?!windows).*|frame_(tunnel|inner|tuple)|modifier|rotator")
        { HasGates = false },
        new(
            "flows-inline",
            Patterns,
            "--arch dcam --width 4 --frames --inline --set on_match=drop --set inline_buffer=512 --set flows=16 "
                + "--set tunnels=off --set ip_extensions=0",
            "flow_(order|windows)|verdict")
        { HasGates = false },
    ];

    /// <summary>Its matcher is a gate network, and is mutated.</summary>
    public bool HasGates { get; init; } = true;

    /// <summary>A proof decides on the table bits and the gates that survive.</summary>
    public bool IsProvable { get; init; }

    /// <summary>The command line, but for the folder.</summary>
    public string[] Generate => ["generate", Repository.File(Rules), .. Options.Split(' ')];

    /// <summary>Null if the unit is left as it is.</summary>
    public MutantKind? KindOf(string unit) => HasGates && unit == "matcher" ? MutantKind.Gate
        : Regex.IsMatch(unit, $"^({Units})$") ? MutantKind.Line
        : null;
}
