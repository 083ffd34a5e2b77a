using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Rules.Text;
using RuleFab.Rules.Yara.Semantics;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Stages.RuleTables.Tables;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.CoreFolders.Stored;

/// <summary>The whole rules of a core: what each means, and the condition on which the core reports it.</summary>
internal sealed record StoredRules(ImmutableArray<RuleLogic> Logic, RulePlan Plan)
{
    /// <summary>For a core of rule tables, which has no logic.</summary>
    public TableSet? Tables { get; private init; }

    public static StoredRules Of(Design design) => design is RuleDesign logic
        ? new(logic.Source!.Logic, logic.Plan)
        : Of(((RuleTableDesign)design).Set);

    /// <summary>From the copies in the folder of a core of whole rules.</summary>
    public static StoredRules Read(CoreFolder folder)
    {
        var (rules, archive) = (folder.Core.Rules, folder.Core.RuleSources!);
        List<SourceText> texts =
        [
            .. from file in archive.Files
               let path = Path.Combine(folder.Root, file.Path)
               select file.Restore(path, FolderFaults.Guard(path, "read", () => File.ReadAllBytes(path))),
        ];
        List<(RulePlace, string)> places = [.. rules.Select(rule => (rule.Source, rule.Action))];
        BadInputException Damaged() => new(
            "damaged-rules",
            new SourceLocation(Path.Combine(folder.Root, "rules")),
            "these copies no longer hold every rule where the manifest says",
            "restore them, or generate the core again");
        if (folder.Core.RuleTables is { } shape)
        {
            var onFlows = ArchiveReader.ReadOnFlows(archive, texts, places) ?? throw Damaged();
            return Of(TableSet.Fit(TablePlan.Of(onFlows, shape.Flowbits), shape));
        }

        var logic = ArchiveReader.Read(archive, texts, places) ?? throw Damaged();
        return new StoredRules(logic, RulePlan.Of(logic.Zip(rules, AsBuilt)));
    }

    private static StoredRules Of(TableSet tables) => new([], new([])) { Tables = tables };

    /// <summary>A core of 0.1.0 makes no room for what YARA overlooks, so its manifest gives no such reason.</summary>
    private static RuleLogic AsBuilt(RuleLogic logic, ManifestVerdict rule) =>
        logic is YaraLogic yara && !rule.Reasons.Any(YaraForms.IsDoubt)
            ? yara with { IgnoresDoubts = true }
            : logic;
}
