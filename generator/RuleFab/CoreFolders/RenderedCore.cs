using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Reports;
using RuleFab.CoreFolders.Vectors;
using RuleFab.CoreFolders.Vendors;
using RuleFab.CoreFolders.Views;
using RuleFab.Cores;
using RuleFab.Traffic.Stimuli;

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
        var view = new CoreView(core, HdlFiles.Paths(core));
        var hdl = Task.Run(() => HdlFiles.All(core, view));

        var manifest = ManifestWriter.Of(core, match);
        (manifest, var copies) = core is { RuleSet: { } set, Rules: { } plan }
            ? ManifestWriter.AddRules(manifest, set, plan)
            : (manifest, []);
        var vectors = Task.Run(() => Vectors(manifest, RuleOracle.Of(core, manifest)));
        var report = Task.Run(() => new CoreReportView(core, manifest, view).Render());
        List<CoreFile> others =
        [
            .. copies,
            .. HostFiles(core, manifest, view),
            .. VendorFiles.Of(core, view),
            new("Makefile", FileRole.Other, Templates.Render("folder/Makefile", view)),
            new("README.md", FileRole.Other, Templates.Render("folder/README.md", view)),
        ];

        // Unlike Result, an awaiter throws a task's own error.
        static T Await<T>(Task<T> task) => task.GetAwaiter().GetResult();
        ImmutableArray<CoreFile> files = [.. Await(hdl), .. Await(vectors), .. others, Await(report)];
        var listed = files.Select(file => new ManifestFile(file.Path, file.Role, CoreFile.Digest(file.Text)));
        return new RenderedCore(manifest with { Files = [.. listed] }, files);
    }

    private static IEnumerable<CoreFile> HostFiles(Core core, Manifest manifest, CoreView view)
    {
        if (core.Revision is not null)
        {
            yield return new("registers.md", FileRole.Other, Templates.Render("driver/registers.md", view));
        }

        yield return new($"driver/{view.Name}.h", FileRole.Driver, Templates.Render("driver/driver.h", view));
        yield return new($"driver/{view.Name}.c", FileRole.Driver, Templates.Render("driver/driver.c", view));
        yield return new(DriverCodes.FileName, FileRole.Driver, DriverCodes.Of(core, manifest));

        if (core.Coprocessor is not null)
        {
            CoreFile Driver(string path, string template) =>
                new(path, FileRole.Driver, Templates.Render(template, view));
            yield return Driver($"driver/{view.Name}_scanner.h", "driver/scanner.h");
            yield return Driver($"driver/{view.Name}_scanner.c", "driver/scanner.c");
            if (view.IsVerilog)
            {
                yield return Driver("example/scan.cpp", "example/scan.cpp");
                yield return Driver("example/Makefile", "example/Makefile");
            }
        }

        if (core.Stream?.Memory is { } memory)
        {
            yield return new(MemoryImage.FileName, FileRole.Table, MemoryImage.Of(memory));
        }

        if (core.Update is { } update)
        {
            yield return new(UpdateScript.FileName, FileRole.Update, UpdateScript.Of(update));
        }
    }

    private static CoreFile[] Vectors(Manifest manifest, RuleOracle? rules)
    {
        // The traffic is short, and a full search table would take longer to build than to use.
        const int Reach = 1024;
        using StringWriter stimulus = new(), expected = new();
        var codes = new CodeHistory(manifest);
        var vectors = new TestVectors(manifest, codes, stimulus, expected, Reach) { Rules = rules };
        var traffic = rules?.Stimulus(seed: 1).Short() ?? Stimulus.Short(codes.Patterns, manifest.Width);
        foreach (var transfer in manifest.InFlows(traffic))
        {
            vectors.Add(transfer);
        }

        return
        [
            new(TestVectors.StimulusFile, FileRole.Vectors, stimulus.ToString()),
            new(TestVectors.ExpectedFile, FileRole.Vectors, expected.ToString()),
        ];
    }
}
