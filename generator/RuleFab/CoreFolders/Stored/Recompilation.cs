using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Stages.RuleTables;

namespace RuleFab.CoreFolders.Stored;

/// <summary>Compiles the hardware of a stored core again.</summary>
internal static class Recompilation
{
    /// <summary>With new patterns, and the update that loads them.</summary>
    public static Core Reload(this CoreFolder folder, CoreSource source, ImmutableArray<ReadOnlyMemory<byte>> sample)
    {
        var (spec, revision) = (CoreSpec.From(folder.Core.Request with { Sample = sample }), folder.Core.Revision);
        if (spec.EngineSettings is not ReloadableSettings || revision is null)
        {
            var able = EngineList.All.Where(one => one.Tuned is ReloadableSettings).Select(one => one.Name);
            throw new BadInputException(
                "not-reloadable",
                new SourceLocation(folder.Root),
                $"this {folder.Core.Arch} core has its rules built in, so new ones need a new bitstream",
                $"generate it again, or use an engine that can be updated: {string.Join(", ", able)}");
        }

        var core = folder.Core.RuleTables is { } shape
            ? source.Reload(spec, revision, shape)
            : source.Reload(spec, revision);
        return core with { Target = folder.Core.Target ?? core.Target, EarlierRules = folder.Core.Rules };
    }

    /// <summary>From its rules and settings alone, in a language of choice.</summary>
    public static Core Recompile(this CoreFolder folder, Language language)
    {
        var spec = folder.Core.Spec with { Language = language };
        return folder.Core.RuleTables is not null ? Core.Of(RuleTableDesign.Of(StoredRules.Read(folder).Tables!), spec)
            : folder.Core.Rules.IsEmpty
            ? Core.Compile(new CodeHistory(folder.Core).Patterns, spec)
            : Core.Compile(rules: null, StoredRules.Read(folder).Plan, spec);
    }

    /// <summary>Reloaded with its own patterns, a core keeps the sizes that its first rules gave it.</summary>
    public static Core RecompileInSize(this CoreFolder folder, Language language) =>
        folder.Core is { Revision: { } revision, RuleTables: null }
            ? Core.Reload(
                new CodeHistory(folder.Core).Patterns, folder.Core.Spec with { Language = language }, revision)
            : folder.Recompile(language);
}
