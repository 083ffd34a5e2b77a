using RuleFab.Cores;
using RuleFab.Rtl;

namespace RuleFab.TestSupport;

/// <summary>
/// The forms of every engine that the property tests and the rtl-tests run. A form is written as its engine, its
/// width and its options: <c>shift-or 2 paper rom_ports=1</c>.
/// </summary>
internal static class EngineVariants
{
    /// <summary>Every engine's default at every width. A new engine joins by being in the engine list.</summary>
    public static IEnumerable<string> Defaults =>
        EngineList.All.SelectMany(engine => engine.Widths, (engine, width) => $"{engine.Name} {width}");

    /// <summary>Settings that change the hardware's structure.</summary>
    public static IEnumerable<string> Others =>
    [
        "shift-or 1 paper",
        "shift-or 2 paper",
        "shift-or 8 paper",
        "shift-or 1 paper encoder=none",
        "shift-or 2 paper encoder=private rom_ports=1",
        "shift-or 4 paper share=on tail=2 partition_bits=3",
        "shift-or 4 tail=1 column_uses=1000",
        "shift-or 2 encoder=shared tail=16 tag_bits=32 offset_bits=48",
        "shift-or 1 results=per-packet",
        "shift-or 4 results=per-packet",
        "shift-or 3 replicas=3 replica_buffer=16",
        "shift-or 8 replicas=4 results=per-packet",
        "shift-or 2 replicas=2 tag_bits=1",
        "shift-or 1 replicas=2 replica_buffer=16",
        "shift-or 2 flow_control=elastic",
        "bcam 1 paper",
        "bcam 3 paper depth=1 max_fan_out=2",
        "bcam 2 paper order=last-byte pipeline=off",
        "bcam 4 share=aligned lut_inputs=6 depth=3 max_fan_out=2",
        "bcam 1 order=first-byte pipeline=off",
        "dcam 1 lut_inputs=4 shift_register_length=1",
        "dcam 5 lut_inputs=4 share=prefixes",
        "dcam 2 share=off replicas=2 replica_buffer=16 flow_control=elastic",
        "bit-split 2 paper",
        "bit-split 2 module_strings=3 tile_states=16 match_states=8 spare=0 flow_control=stop",
        "bit-split 1 tile_bits=1 module_strings=40 tile_states=128 match_states=64 spare=0",
        "bit-split 1 tile_bits=4 module_strings=5 tile_states=16 match_states=8 grouping=random spare_bytes=40",
        "bit-split 1 tile_bits=8 module_strings=8 tile_states=32 spare=0",
        "bitmap-ac 4 paper banks=2 coprocessor=on",
        "bitmap-ac 2 paper root_index=off vector_bits=8 memory=external flows=2 engines=2",
        "bitmap-ac 4 root_index=off pre_hash=off banks=1 memory=external reads=1 results=per-packet",
        "bitmap-ac 4 root_bytes=1 vector_bits=16 engines=2 both_cases=on memory=external flows=64 cache_words=256",
        "bitmap-ac 2 pre_hash=off engines=2 spare=0",
        "hashed 8 short_bytes=3 windows=1 filter_odds=2 backlog=8 spare=0 results=per-packet",
        "hashed 8 short_bytes=7 checker_lanes=4 banks=2 both_cases=on",
        "dfa 2 table_regexes=32 replica_buffer=16 flow_control=elastic",
    ];

    public static IEnumerable<string> All => Defaults.Concat(Others);

    public static CoreSpec Spec(string variant, Language language = Language.Verilog)
    {
        var words = variant.Split(' ');
        var settings = words.Select(word => word.Split('=')).Where(parts => parts.Length == 2);
        return CoreSpec.From(new CoreRequest
        {
            Arch = new(words[0]),
            Width = new(words[1]),
            Lang = new(CoreSpec.NameOf(language)),
            Preset = words.Contains(CoreSpec.PaperPreset) ? new(CoreSpec.PaperPreset) : null,
            Settings = [.. settings.Select(parts => (parts[0], new Choice(parts[1])))],
        });
    }
}
