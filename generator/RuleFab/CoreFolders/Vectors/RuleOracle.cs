using System.Numerics;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Rules.Yara.Semantics;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>
/// Which rules a core must report: those that the golden model finds and, of the rules that were widened, those whose
/// wider condition holds. So a candidate may no more give a needless alarm than an exact rule may give a false one. A
/// rule's match is a <see cref="Match"/> of its index, at the end that an offset and a lane of 0 stand for.
/// </summary>
internal sealed class RuleOracle(Manifest manifest, ImmutableArray<RuleLogic> logic, RulePlan plan)
{
    private const int End = 1;

    private readonly RuleModel golden = new(logic);
    private readonly ConditionModel conditions = new();
    private readonly List<int> widened = [.. plan.Rules.Index().Where(x => x.Item.IsWidened).Select(x => x.Index)];

    private readonly Dictionary<int, int[]> rulesOfCode = manifest.Rules!.Value.Index()
        .Where(rule => rule.Item.Code is not null)
        .ToDictionary(rule => rule.Item.Code!.Value, rule => new[] { rule.Index });

    public ImmutableArray<ManifestVerdict> Rules { get; } = manifest.Rules!.Value;

    public RulePlan Plan => plan;

    /// <summary>Null if it is not a core of whole rules.</summary>
    public static RuleOracle? Of(Core core, Manifest manifest) =>
        core is { RuleSet: { } set, Rules: { } plan } ? new(manifest, set.Logic, plan) : null;

    /// <summary>Reads the folder's copies of its rules. Null if it is not a core of whole rules.</summary>
    public static RuleOracle? Open(CoreFolder folder)
    {
        if (folder.Manifest is not { Rules: { } rules, RuleSources: { } archive })
        {
            return null;
        }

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
        return new RuleOracle(folder.Manifest, logic, RulePlan.Of(logic.Zip(rules, AsBuilt)));
    }

    /// <summary>A core of 0.1.0 makes no room for what YARA overlooks, so its manifest gives no such reason.</summary>
    private static RuleLogic AsBuilt(RuleLogic logic, ManifestVerdict rule) =>
        logic is YaraLogic yara && !rule.Reasons.Any(YaraForms.IsDoubt)
            ? yara with { IgnoresDoubts = true }
            : logic;

    /// <summary>Traffic that is made from the rules. See <see cref="RuleStimulus"/>.</summary>
    public RuleStimulus Stimulus(int seed) => new([.. plan.Coded.Select(rule => rule.Condition)], manifest.Width, seed);

    /// <summary>In the order of the rules.</summary>
    public List<Match> Expect(Transfer transfer)
    {
        var packet = new Packet(0, transfer.Bytes) { Header = transfer.Header };
        var firings = golden.Judge(packet).ToLookup(firing => !firing.IsSure, firing => firing.Rule);
        var others = widened.Union(firings[true]).Except(firings[false])
            .Where(rule => conditions.Holds(plan.Rules[rule].Condition, packet));
        var coded = firings[false].Concat(others).Where(rule => Rules[rule].Code is not null);
        return [.. coded.Order().Select(rule => new Match(End, rule))];
    }

    /// <summary>In the order in which the core gives them.</summary>
    public IEnumerable<(long End, int Code)> Encode(List<Match> matches) =>
        matches.Select(match => (match.End, Rules[match.Pattern].Code!.Value)).Order();

    /// <summary>Null if there is no such code.</summary>
    public int[]? RulesOf(int code) => rulesOfCode.GetValueOrDefault(code);

    /// <summary>Whether a result's <c>tuser</c> has the flags of its rule, or none where it has no rule.</summary>
    public bool HasRightFlags(BigInteger user, IEnumerable<Match> rules)
    {
        bool IsSet(BitField? field) => field?.Read(user) == 1;
        var layout = manifest.Output;
        return new RuleFlags(IsSet(layout.Confirm), IsSet(layout.Drop), IsSet(layout.Pass))
            == rules.Select(match => Rules[match.Pattern].Flags).FirstOrDefault();
    }

    public string Describe(Match match)
    {
        var rule = Rules[match.Pattern];
        var name = rule.Sid is { } sid ? $"sid {sid}" : $"the rule {Wording.Quote(rule.Rule)}";
        return $"{name}, which is {RulePlan.NameOf(rule.Coverage)}";
    }
}
