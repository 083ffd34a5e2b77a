using RuleFab.Diagnostics;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Rules.Yara.Semantics;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.CoreFolders.Stored;

/// <summary>The whole rules of a core: what each means, and the condition on which the core reports it.</summary>
internal sealed record StoredRules(ImmutableArray<RuleLogic> Logic, RulePlan Plan)
{
    public static StoredRules Of(RuleDesign design) => new(design.Source!.Logic, design.Plan);

    /// <summary>From the copies in the folder of a core of whole rules.</summary>
    public static StoredRules Read(CoreFolder folder)
    {
        var (rules, archive) = (folder.Core.Rules, folder.Core.RuleSources!);
        var texts = archive.Files.Select(file =>
        {
            var path = Path.Combine(folder.Root, file.Path);
            return file.Restore(path, FolderFaults.Guard(path, "read", () => File.ReadAllBytes(path)));
        });
        var logic = ArchiveReader.Read(archive, [.. texts], [.. rules.Select(rule => (rule.Source, rule.Action))])
            ?? throw new BadInputException(
                "damaged-rules",
                new SourceLocation(Path.Combine(folder.Root, "rules")),
                "these copies no longer hold every rule where the manifest says",
                "restore them, or generate the core again");
        return new StoredRules(logic, RulePlan.Of(logic.Zip(rules, AsBuilt)));
    }

    /// <summary>A core of 0.1.0 makes no room for what YARA overlooks, so its manifest gives no such reason.</summary>
    private static RuleLogic AsBuilt(RuleLogic logic, ManifestVerdict rule) =>
        logic is YaraLogic yara && !rule.Reasons.Any(YaraForms.IsDoubt)
            ? yara with { IgnoresDoubts = true }
            : logic;
}
