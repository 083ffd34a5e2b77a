using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Reports;
using RuleFab.CoreFolders.Stored;
using RuleFab.CoreFolders.Vectors;
using RuleFab.CoreFolders.Vendors;
using RuleFab.CoreFolders.Views;
using RuleFab.Cores;
using RuleFab.Rtl.Views;
using RuleFab.Stages.Descriptions;

namespace RuleFab.CoreFolders;

/// <summary>
/// The text of every file of a core folder. It depends on the core alone: not on the date, place or locale.
/// </summary>
internal sealed record RenderedCore(Manifest Manifest, ImmutableArray<CoreFile> Files)
{
    /// <param name="core">The core.</param>
    /// <param name="match">How its patterns were taken from the rules, as <c>--match</c> names it.</param>
    public static RenderedCore Of(Core core, string match)
    {
        var name = core.Spec.Name;
        var bench = new TestbenchView(core, HdlFiles.Paths(core));
        var hdl = Task.Run(() => HdlFiles.Hardware(core).Append(HdlFiles.Testbench(core, bench)));

        var manifest = ManifestWriter.Of(core, match);
        var vectors = Task.Run(() => TestVectors.Files(manifest, () => StoredRules.Of(core.Design)));
        var report = Task.Run(() => new CoreReportView(core, manifest).Render());
        CoreFile Render(string path, FileRole role, string template, object view) =>
            new(path, role, Templates.Render(template, view, name));

        var (manual, driver) = (new ManualView(core), new DriverView(core.Layout));
        List<CoreFile> others =
        [
            .. core.Built.Manual.Registers.Take(1)
                .Select(_ => Render("registers.md", FileRole.Other, "folder/registers.md", manual)),
            Render($"driver/{name}.h", FileRole.Driver, "driver/driver.h", driver),
            Render($"driver/{name}.c", FileRole.Driver, "driver/driver.c", driver),
            new(DriverCodes.FileName, FileRole.Driver, DriverCodes.Of(core, manifest)),
            .. core.Built.Files.SelectMany(write => write()),
            .. VendorFiles.Of(core, bench),
            Render("Makefile", FileRole.Other, "folder/Makefile", bench),
            Render("README.md", FileRole.Other, "folder/README.md", manual),
        ];

        // Unlike Result, an awaiter throws a task's own error.
        static T Await<T>(Task<T> task) => task.GetAwaiter().GetResult();
        ImmutableArray<CoreFile> files = [.. Await(hdl), .. Await(vectors), .. others, Await(report)];
        var listed = files.Select(file => new ManifestFile(file.Path, file.Role, CoreFile.Digest(file.Text)));
        return new RenderedCore(manifest with { Files = [.. listed] }, files);
    }
}
