using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.BitSplit;

/// <summary>The refusal of an update that does not fit.</summary>
internal static class Shortfall
{
    private const int ExampleBytes = 40;

    /// <summary>Names the patterns that found no module, and the settings that would have left room.</summary>
    public static BadInputException Of(List<Pattern> homeless, Geometry geometry)
    {
        var isLong = homeless.ToLookup(pattern => pattern.Length >= geometry.Settings.TileStates);
        var spare = SpareFor(isLong[false], geometry);
        var spareBytes = SpareBytesFor(isLong[true], geometry);
        List<string> options =
        [
            .. spare > 0 ? [$"--set spare={spare}"] : Array.Empty<string>(),
            .. spareBytes > 0 ? [$"--set spare_bytes={spareBytes}"] : Array.Empty<string>(),
        ];
        var canBeSet = spare <= BitSplitSettings.MaxSpare && spareBytes < BitSplitSettings.MaxStates;
        return new BadInputException(
            Room.Kind,
            null,
            $"the core has no room for {Wording.Count(homeless.Count, "pattern")} of "
            + $"{Wording.Count(homeless.Sum(pattern => (long)pattern.Length), "byte")} in all, "
            + $"such as {Example(homeless[0])}",
            "generate a new core from the new rules"
            + (canBeSet ? $"; one generated with {string.Join(' ', options)} would have had room" : ""));
    }

    private static string Example(Pattern pattern) => pattern.Length <= ExampleBytes
        ? $"{pattern}"
        : $"one that starts with {new Pattern(pattern.Bytes.AsSpan()[..ExampleBytes])}";

    private static int SpareFor(IEnumerable<Pattern> patterns, Geometry geometry)
    {
        var missing = Packer.CountModules(patterns, ModuleShape.Of(geometry.Settings));
        var others = geometry.Modules.Length - geometry.SpareModules;
        return missing == 0 ? 0 : Bits.DivideUp(100 * (geometry.SpareModules + missing), others);
    }

    /// <summary>The modules that the setting has already added may be full.</summary>
    private static long SpareBytesFor(IEnumerable<Pattern> patterns, Geometry geometry)
    {
        var settings = geometry.Settings;
        var taken = settings.SpareBytes == 0 ? 0 : ModuleShape.Of(settings).Holding(settings.SpareBytes).States;
        return patterns.GroupBy(pattern => pattern.NoCase)
            .Select(kind => taken + kind.Sum(pattern => (long)pattern.Length))
            .DefaultIfEmpty()
            .Max();
    }
}
