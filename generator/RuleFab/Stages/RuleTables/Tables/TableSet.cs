using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>All that one bank holds for a set of rules, and the sizes of the hardware.</summary>
/// <param name="Plan">The rules.</param>
/// <param name="Shape">The sizes.</param>
/// <param name="Image">The rule table and that of ports.</param>
/// <param name="Wide">For each kind of key, the filter of those in raw bytes.</param>
/// <param name="Narrow">The same, of all keys.</param>
internal sealed record TableSet(
    TablePlan Plan, TableShape Shape, RuleImage Image, ImmutableArray<XorFilter> Wide, ImmutableArray<XorFilter> Narrow)
{
    /// <summary>What a small set may grow by, whatever percentage that is: about a dozen rules.</summary>
    private const int SpareWords = 1024, SpareKeys = 64, SpareCodes = 16;

    /// <summary>The four RAMs of the rule table have whole blocks.</summary>
    private const int WordsOfARow = 2048;

    private const int MostAttempts = 16;

    /// <summary>Sizes the hardware for the rules.</summary>
    /// <param name="plan">The rules.</param>
    /// <param name="basis">Has what the settings decide.</param>
    /// <param name="spare">The percent by which an update may grow them.</param>
    public static TableSet Compile(TablePlan plan, TableShape basis, int spare) => Build(plan, image =>
    {
        ImmutableArray<int> BitsFor(bool areRaw) =>
            [.. Key.Kinds.Select(kind =>
                XorFilter.BitsFor(Room.Grown(KeysOf(image, kind, areRaw).Count(), spare, SpareKeys)))];
        var shape = basis with
        {
            Decoders = basis.Decoders | (plan.Needs & Needs.Decoders),
            CodeBits = Math.Max(Bits.For(Room.Grown(plan.Rules.Length, spare, SpareCodes)), 2),
            Words = Bits.RoundUp(Room.Grown(image.Words.Count, spare, SpareWords) + TableMap.FetchedWords, WordsOfARow),
            WideBits = BitsFor(areRaw: true),
            NarrowBits = BitsFor(areRaw: false),
        };
        const string Remedy = "use a lower --set spare, or fewer rules";
        HardwareLimits.Check(shape.Words, TableMap.MostWords, "words in its rule table", Remedy);
        HardwareLimits.Check(
            Key.Kinds.Max(kind => Room.Grown(KeysOf(image, kind, areRaw: false).Count(), spare, SpareKeys)),
            XorFilter.CapacityOf(TableShape.MostFilterBits),
            "keys of one length",
            Remedy);
        return shape;
    });

    /// <summary>Fills hardware that exists.</summary>
    /// <exception cref="BadInputException">The rules do not fit; it names each shortfall.</exception>
    public static TableSet Fit(TablePlan plan, TableShape shape) => Build(plan, image =>
    {
        var room = new Room();
        room.Fit("codes", plan.Rules.Length, (1 << shape.CodeBits) - 1);
        room.Fit("words of the rule table", image.Words.Count, shape.Words - TableMap.FetchedWords);
        foreach (var (index, kind) in Key.Kinds.Index())
        {
            var keys = $"keys of {(int)kind} bytes";
            room.Fit(
                $"{keys} in raw bytes", KeysOf(image, kind, true).Count(), XorFilter.CapacityOf(shape.WideBits[index]));
            room.Fit(keys, KeysOf(image, kind, false).Count(), XorFilter.CapacityOf(shape.NarrowBits[index]));
        }

        room.ThrowIfShort();
        var lacking = plan.Needs & Needs.Decoders & ~shape.Decoders;
        return lacking == 0 ? shape : throw new BadInputException(
            Room.Kind,
            null,
            $"the new rules need decoders that the core lacks: {Firmware.FirmwareCompiler.NameOf(lacking)}",
            "generate a new core with --reloadable, which builds them all");
    });

    private static IEnumerable<Key> KeysOf(RuleImage image, KeyKind kind, bool areRaw) =>
        image.Keys.Where(key => key.Kind == kind && (!areRaw || key.Salt <= Key.ToClient));

    /// <summary>Rarely, some keys share all their cells. A few are then banned, and their rules get others.</summary>
    private static TableSet Build(TablePlan plan, Func<RuleImage, TableShape> size)
    {
        HashSet<Key> banned = [];
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var image = new RuleImage(plan, banned);
            var shape = size(image) with { Flowbits = plan.Flowbits };
            ImmutableArray<XorFilter> Filters(bool areRaw, ImmutableArray<int> bits, int printBits) =>
                [.. Key.Kinds.Zip(bits, (kind, own) => new XorFilter(KeysOf(image, kind, areRaw), own, printBits))];
            var set = new TableSet(
                plan,
                shape,
                image,
                Filters(areRaw: true, shape.WideBits, TableShape.WidePrintBits),
                Filters(areRaw: false, shape.NarrowBits, TableShape.NarrowPrintBits));
            var stuck = set.Wide.Concat(set.Narrow).Where(filter => filter.Stuck.Count > 0).ToList();
            if (stuck.Count == 0)
            {
                return set;
            }

            banned.UnionWith(stuck.SelectMany(filter => filter.Stuck.Take(1 + (filter.Stuck.Count / 8))));
        }

        throw new BadInputException(
            "no-perfect-hash",
            null,
            "the filters cannot tell the keys of these rules apart",
            "use a larger --set spare");
    }
}
