using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Codes;

namespace RuleFab.Engines.BitmapAc;

internal static class BitmapAcCompiler
{
    // What a small set may grow by, whatever percentage that is: about a dozen short patterns.
    private const int SpareCodes = 16;
    private const int SpareParts = 16;
    private const int SpareLandings = 64;
    private const int SpareNodes = 256;

    public static BitmapAcTables Compile(PatternSet patterns, BitmapAcSettings settings, int width)
    {
        var codes = new MatchCodes(patterns);
        var machines = CaseRules.For(patterns, settings.BothCases)
            .Select(noCase => Draft.Of(codes, noCase, settings, width))
            .Select(draft => draft.In(ShapeFor(draft, settings)));
        return new BitmapAcTables(settings, width, [.. machines], Bits.For(settings.Grown(codes.Count, SpareCodes)));
    }

    private static MachineShape ShapeFor(Draft draft, BitmapAcSettings settings)
    {
        // Reading ahead must not run past the last word.
        var nodes = settings.Grown(draft.Nodes, SpareNodes) + (settings.IsExternal ? settings.Reads : 0);
        var hashes = settings.PreHash && (settings.RootIndex || !settings.Compress);
        return new MachineShape(
            draft.NoCase,
            Math.Clamp(nodes, MachineShape.FewestNodes, MachineShape.MostNodes),
            settings.Grown(draft.Landings, SpareLandings),
            settings.RootIndex ? IndexBits(draft, settings) : [],
            hashes ? PreHash.Choose(draft.Keys, settings.VectorBits) : default);
    }

    private static ImmutableArray<int> IndexBits(Draft draft, BitmapAcSettings settings)
    {
        ImmutableArray<int> bits =
        [
            .. Enumerable.Range(0, draft.GroupBytes).Select(position => draft.GroupBytes == 1
                ? RootIndex.DirectBits
                : Math.Min(Bits.For(settings.Grown(draft.Parts(position), SpareParts) - 1), RootIndex.DirectBits)),
        ];
        return bits.Sum() <= MachineShape.MostNextBits
            ? bits
            : throw new BadInputException(
                "root-too-dense",
                null,
                $"a root index over {draft.GroupBytes} bytes needs {Wording.Number(1L << bits.Sum())} words for these "
                + $"patterns; the limit is {Wording.Number(1 << MachineShape.MostNextBits)}",
                "use --set root_bytes=2");
    }
}
