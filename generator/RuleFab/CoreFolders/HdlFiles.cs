using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Views;
using RuleFab.Cores;
using RuleFab.Engines;

namespace RuleFab.CoreFolders;

/// <summary>A core's HDL, and the files that hold its tables.</summary>
internal static class HdlFiles
{
    public static ImmutableArray<string> Paths(Core core) => [.. Units(core).Select(unit => unit.Path)];

    public static List<CoreFile> All(Core core, CoreView view) => Hdl(view, Units(core));

    /// <summary>Only what a synthesis tool reads.</summary>
    public static List<CoreFile> Hardware(Core core) =>
        Hdl(new CoreView(core, Paths(core)), Units(core).Where(unit => unit.Role == FileRole.Rtl));

    private static List<CoreFile> Hdl(CoreView view, IEnumerable<Unit> units) =>
    [
        .. units.Select(unit => new CoreFile(unit.Path, unit.Role, Templates.Render(unit.Template, view))),
        .. from table in view.Tables
           where view.IsVerilog
           select new CoreFile(view.TableFile(table), FileRole.Table, table.HexLines),
    ];

    /// <summary>The HDL files, each after those that it uses.</summary>
    private static IEnumerable<Unit> Units(Core core)
    {
        var name = core.Spec.Name;
        var isVhdl = core.Spec.Language == Language.Vhdl;
        var (folder, extension) = isVhdl ? ("vhdl/", "vhd") : ("", "v");
        if (isVhdl && !core.Design.Tables.IsEmpty)
        {
            var package = core.Design is TableDesign ? "table_words" : "tables";
            yield return new($"rtl/{name}_tables.vhd", FileRole.Rtl, $"vhdl/{package}.vhd");
        }

        // An engine's units may use the shell's, but no unit of the shell uses an engine's.
        var matcher = core.Rules is null ? "gates/matcher" : "stages/whole-rules/matcher";
        foreach (var unit in core.Top.Units.Union(core.Design is TableDesign design ? design.Units : [matcher]))
        {
            var path = $"rtl/{name}_{Path.GetFileName(unit)}.{extension}";
            yield return new(path, FileRole.Rtl, $"{folder}{unit}.{extension}");
        }

        yield return new($"rtl/{name}.{extension}", FileRole.Rtl, $"{folder}common/top.{extension}");
        if (core.Coprocessor is not null)
        {
            yield return new(
                $"rtl/{name}_coprocessor.{extension}", FileRole.Rtl, $"{folder}stages/coprocessor/coprocessor.{extension}");
        }

        yield return new($"tb/{name}_tb.{extension}", FileRole.Testbench, $"testbench/tb.{extension}");
    }

    private sealed record Unit(string Path, FileRole Role, string Template);
}
