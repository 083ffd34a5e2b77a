using RuleFab.CoreFolders.Stored;
using RuleFab.Patterns;

namespace RuleFab.Verification.Proof;

/// <summary>A code, and the slot of a lane in which it comes.</summary>
internal sealed record SpecifiedCode(int Code, int Slot);

/// <summary>One comparison of the specification, with its bytes in hex.</summary>
/// <param name="Length">In bytes.</param>
/// <param name="CaseBits">Those that are set before the comparison: bit 5 of each letter of a nocase pattern.</param>
/// <param name="Value">What must then be there.</param>
/// <param name="Codes">Those that a host decodes to it.</param>
internal sealed record SpecifiedPattern(int Length, string CaseBits, string Value, List<SpecifiedCode> Codes)
{
    public int Bits => 8 * Length;
}

/// <summary>
/// What a matcher must do, from the manifest's patterns and its list of what each code means. It knows nothing of
/// engines, tables or suffixes.
/// </summary>
/// <param name="Name">The core's.</param>
/// <param name="Lanes">The matcher's width.</param>
/// <param name="Stages">Its latency.</param>
/// <param name="CodeBits">Of one slot.</param>
/// <param name="Slots">The codes that each slot of a lane may hold.</param>
/// <param name="Patterns">As in the manifest.</param>
/// <param name="Choice">For a matcher that takes loads: the part of it that is out of use.</param>
internal sealed record Specification(
    string Name,
    int Lanes,
    int Stages,
    int CodeBits,
    List<List<int>> Slots,
    List<SpecifiedPattern> Patterns,
    int? Choice)
{
    private const byte CaseBit = 0x20;

    public int Longest => Patterns.Max(pattern => pattern.Length);

    public int LaneSlots => Slots.Count;

    public static Specification Of(StoredCore core, int lanes, int stages)
    {
        var laneSlots = core.Layout.Slots.Length / core.Width;
        var codeBits = core.Layout.Slots[0].Code.Bits;

        // No slot can hold a code that is too long for it, and Verilog would cut that to another.
        var codes = core.Codes.Where(code => code.Code >> codeBits == 0)
            .SelectMany(code => code.Patterns, (code, pattern) => (Pattern: pattern, Code: new SpecifiedCode(
                code.Code, Slot: core.Patterns[code.Patterns[0]].NoCase ? laneSlots - 1 : 0)))
            .ToLookup(use => use.Pattern, use => use.Code);
        var slots = Enumerable.Range(0, laneSlots).Select(slot => codes.SelectMany(uses => uses)
            .Where(code => code.Slot == slot).Select(code => code.Code).Distinct().ToList());
        var patterns = core.Patterns.Select((pattern, index) => Specify(pattern, [.. codes[index]]));
        return new(core.Name, lanes, stages, codeBits, [.. slots], [.. patterns], core.Choice);
    }

    private static SpecifiedPattern Specify(Pattern pattern, List<SpecifiedCode> codes)
    {
        var bytes = pattern.Bytes;
        byte[] caseBits = [.. bytes.Select(one => pattern.NoCase && char.IsAsciiLetter((char)one) ? CaseBit : (byte)0)];
        byte[] value = [.. bytes.Zip(caseBits, (one, bit) => (byte)(one | bit))];
        return new(bytes.Length, Convert.ToHexStringLower(caseBits), Convert.ToHexStringLower(value), codes);
    }
}
