using RuleFab.CoreFolders.Views;
using RuleFab.Cores;
using RuleFab.Rtl.Views;
using RuleFab.Stages;

namespace RuleFab.CoreFolders;

/// <summary>A core's HDL, and the files that hold its tables.</summary>
internal static class HdlFiles
{
    public static ImmutableArray<string> Paths(Core core) =>
        [.. core.Built.Units.Select(unit => $"rtl/{unit.NameIn(core.Spec.Name)}.v"), $"tb/{core.Spec.Name}_tb.v"];

    public static List<CoreFile> All(Core core, TestbenchView view) =>
        [.. Hardware(core), new($"tb/{core.Spec.Name}_tb.v", FileRole.Testbench, Templates.Render("testbench/tb.v", view, core.Spec.Name))];

    public static List<CoreFile> Hardware(Core core) =>
    [
        .. core.Built.Units.Select(unit => new CoreFile($"rtl/{unit.NameIn(core.Spec.Name)}.v", FileRole.Rtl, Templates.Render($"{unit.Template}.v", unit.View, core.Spec.Name))),
        .. core.Design.Tables.Select(table => new TableView(table)).Select(table => new CoreFile(table.FileIn(core.Spec.Name), FileRole.Table, table.HexLines)),
    ];
}
