using RuleFab.Patterns;
using RuleFab.Rtl.Codes;

namespace RuleFab.Engines.BitmapAc;

/// <summary>An update compiles the new patterns afresh, loads them into the idle bank, and switches once.</summary>
internal sealed class BankUpdate(Loadable hardware, BitmapAcSettings settings, int width)
{
    private readonly Room room = new();

    public static UpdatePlan Plan(
        Loadable hardware,
        ImmutableSortedDictionary<int, Pattern> codes,
        PatternSet patterns,
        BitmapAcSettings settings,
        int width)
    {
        var isChanged = CodeChange.IsNeeded(codes, patterns);
        var choice = (hardware.Choice + (isChanged ? 1 : 0)) % (1 << hardware.ChoiceBits);
        var tables = new BankUpdate(hardware, settings, width).Compile(patterns, choice);
        var design = tables.ToDesign();
        var writes = tables.Machines.SelectMany(machine => machine.Loads(tables.Bank));
        var changes = CodeChange.Between(codes, design.Codes);
        return new UpdatePlan(design, isChanged ? [new UpdatePhase([.. writes], choice, changes)] : []);
    }

    private BitmapAcTables Compile(PatternSet patterns, int choice)
    {
        var codes = new MatchCodes(patterns);
        var codeBits = hardware.Size(BitmapAcTables.CodeBitsKey, 1, 30);
        room.Fit("codes", codes.Count, (1 << codeBits) - 1);

        List<bool> built =
            [.. CaseRules.All.Where(noCase => hardware.Geometry.ContainsKey($"{CaseRules.NameOf(noCase)}_nodes"))];
        room.FitCaseRules(patterns, built);
        List<(Draft Draft, MachineShape Shape)> fitted =
            built.ConvertAll(noCase => (Draft.Of(codes, noCase, settings, width), ShapeOf(noCase)));
        fitted.ForEach(one => Fit(one.Draft, one.Shape));
        room.ThrowIfShort();
        var machines = fitted.Select(one => one.Draft.In(one.Shape));
        return new BitmapAcTables(settings, width, [.. machines], codeBits, choice);
    }

    private MachineShape ShapeOf(bool noCase)
    {
        var name = CaseRules.NameOf(noCase);
        var positions = Enumerable.Range(0, settings.RootIndex ? settings.GroupBytes(width) : 0);
        var shape = new MachineShape(
            noCase,
            hardware.Size($"{name}_nodes", MachineShape.FewestNodes, MachineShape.MostNodes),
            hardware.Size($"{name}_landings", 2, MachineShape.MostNodes),
            [.. positions.Select(index => hardware.Size($"{name}_index{index}_bits", 1, RootIndex.DirectBits))],
            new PreHash(hardware.Size($"{name}_hash_mask", 0, byte.MaxValue)));
        return shape.IndexBits.Sum() <= MachineShape.MostNextBits && shape.Hash.VectorBits <= settings.VectorBits
            ? shape
            : throw Loadable.BadSize($"{name}_index0_bits or {name}_hash_mask");
    }

    private void Fit(Draft draft, MachineShape shape)
    {
        var kind = CaseRules.WordFor(shape.NoCase);
        room.Fit($"{kind} node words", draft.Nodes, shape.Nodes - (settings.IsExternal ? settings.Reads : 0));
        if (settings.RootIndex)
        {
            room.Fit($"{kind} states in the root index", draft.Landings, shape.Landings);
        }

        foreach (var (position, bits) in shape.IndexBits.Index())
        {
            room.Fit($"{kind} values of byte {position + 1} in the root index", draft.Parts(position), 1 << bits);
        }
    }
}
