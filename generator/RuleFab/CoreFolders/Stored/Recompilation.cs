using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.CoreFolders.Stored;

/// <summary>Compiles the hardware of a stored core again.</summary>
internal static class Recompilation
{
    /// <summary>With new patterns, and the update that loads them.</summary>
    public static Core Reload(
        this CoreFolder folder, PatternSet patterns, ImmutableArray<ReadOnlyMemory<byte>> sample) =>
        Reload(folder, patterns, CoreSpec.From(folder.Core.Request with { Sample = sample }));

    /// <summary>From its rules and settings alone, in a language of choice.</summary>
    public static Core Recompile(this CoreFolder folder, Language language)
    {
        var spec = folder.Core.Spec with { Language = language };
        return folder.Core.Rules.IsEmpty
            ? Core.Compile(new CodeHistory(folder.Core).Patterns, spec)
            : Core.Compile(rules: null, StoredRules.Read(folder).Plan, spec);
    }

    /// <summary>Reloaded with its own patterns, a core keeps the sizes that its first rules gave it.</summary>
    public static Core RecompileInSize(this CoreFolder folder, Language language) => folder.Core.Revision is null
        ? folder.Recompile(language)
        : Reload(folder, new CodeHistory(folder.Core).Patterns, folder.Core.Spec with { Language = language });

    private static Core Reload(CoreFolder folder, PatternSet patterns, CoreSpec spec)
    {
        if ((spec.EngineSettings, folder.Core.Revision) is (ReloadableSettings engine, { } revision))
        {
            var core = Core.Reload(patterns, spec, engine, revision);
            return core with { Target = folder.Core.Target ?? core.Target };
        }

        var able = EngineList.All.Where(one => one.Tuned is ReloadableSettings).Select(one => one.Name);
        throw new BadInputException(
            "not-reloadable",
            new SourceLocation(folder.Root),
            $"this {folder.Core.Arch} core has its rules built in, so new ones need a new bitstream",
            $"generate it again, or use an engine that can be updated: {string.Join(", ", able)}");
    }
}
