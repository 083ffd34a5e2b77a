using RuleFab.CoreFolders.Vhdl;
using RuleFab.CoreFolders.Views;
using RuleFab.Cores;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Rtl.Views;
using RuleFab.Stages.Descriptions;

namespace RuleFab.CoreFolders;

/// <summary>A core's HDL, and the files that hold its tables.</summary>
internal static class HdlFiles
{
    /// <summary>Each after those that it uses, and the testbench last.</summary>
    public static ImmutableArray<string> Paths(Core core) =>
        [.. Units(core).Select(unit => PathOf(core, unit)), TestbenchPath(core)];

    public static CoreFile Testbench(Core core, TestbenchView view) => new(
        TestbenchPath(core),
        FileRole.Testbench,
        Templates.Render($"testbench/tb.{Extension(core)}", view, core.Spec.Name));

    /// <summary>What a synthesis tool reads.</summary>
    public static List<CoreFile> Hardware(Core core) => IsVhdl(core) ? Vhdl(core) :
    [
        .. Units(core).Select(unit => new CoreFile(PathOf(core, unit), FileRole.Rtl, Verilog(core, unit))),
        .. Tables(core).Select(table => new CoreFile(table.FileIn(core.Spec.Name), FileRole.Table, table.HexLines)),
    ];

    /// <summary>A unit is derived from its Verilog, unless it has a template under <c>vhdl/</c>.</summary>
    private static List<CoreFile> Vhdl(Core core)
    {
        static string Own(HdlUnit unit) => $"vhdl/{unit.Template}.vhd";

        // Several units may come from one template.
        string Source(HdlUnit unit) => $"{unit.NameIn(core.Spec.Name)}.v";
        var derived = DerivedVhdl.Of(
            core.Spec.Name,
            from unit in core.Built.Units
            where !unit.IsGateNetwork
            select new VerilogUnit(Source(unit), Verilog(core, unit), IsHeaderOnly: Templates.Has(Own(unit))),
            TableNames(core));
        return
        [
            .. from unit in Units(core)
               let text = derived.GetValueOrDefault(Source(unit))
                   ?? Templates.Render(Own(unit), unit.View, core.Spec.Name)
               select new CoreFile(PathOf(core, unit), FileRole.Rtl, text),
        ];
    }

    /// <summary>VHDL begins with its packages.</summary>
    private static IEnumerable<HdlUnit> Units(Core core)
    {
        var package = core.Built.Units.Exists(unit => unit.IsGateNetwork) ? "tables" : "table_words";
        var view = new { Tables = Tables(core), Names = TableNames(core) };
        var tables = new HdlUnit(package, view) { Suffix = "tables" };
        HdlUnit[] packages = !IsVhdl(core) ? [] : core.Plan.HasTables ? [new("functions"), tables] : [new("functions")];
        return packages.Concat(core.Built.Units);
    }

    private static string Verilog(Core core, HdlUnit unit) =>
        Templates.Render($"{unit.Template}.v", unit.View, core.Spec.Name);

    private static List<TableView> Tables(Core core) => TableView.OfPieces(core.Design.Tables);

    /// <summary>A table that is in pieces has a name too, and no file.</summary>
    private static List<string> TableNames(Core core) =>
        [.. core.Design.Tables.SelectMany(table => table.Pieces.Prepend(table), (_, one) => one.Name).Distinct()];

    private static bool IsVhdl(Core core) => core.Spec.Language == Language.Vhdl;

    private static string Extension(Core core) => IsVhdl(core) ? "vhd" : "v";

    private static string PathOf(Core core, HdlUnit unit) => $"rtl/{unit.NameIn(core.Spec.Name)}.{Extension(core)}";

    private static string TestbenchPath(Core core) => $"tb/{core.Spec.Name}_tb.{Extension(core)}";
}
