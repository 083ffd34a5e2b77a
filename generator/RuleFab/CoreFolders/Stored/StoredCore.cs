using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Rules.Loading;
using RuleFab.Stages.Control;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Matching;
using RuleFab.Stages.Results;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.StreamMatching;
using RuleFab.Stages.WholeRules;
using RuleFab.Traffic.Frames;

namespace RuleFab.CoreFolders.Stored;

/// <summary>The changes that lead from an earlier folder's table of codes to this one's, for each epoch.</summary>
internal sealed record StoredUpdate(uint FromState, long FromEpoch, List<List<CodeChange>> Epochs);

/// <summary>
/// A core as its manifest describes it. All who verify, prove, measure, decode or update a stored core ask this.
/// </summary>
internal sealed class StoredCore(Manifest manifest)
{
    public string Name => manifest.Name;

    public string Arch => manifest.Arch;

    /// <inheritdoc cref="IStoredParts.Engine"/>
    public Engine? Engine => manifest.Engine;

    public Language Language => CoreSpec.Languages.Single(language => CoreSpec.NameOf(language) == manifest.Lang);

    public int Width => manifest.Width;

    /// <summary>How its patterns were taken from the rules, as <c>--match</c> names it.</summary>
    public string Match => manifest.Match;

    public Target? Target => manifest.Target;

    public ResultLayout Layout => manifest.Output;

    /// <summary>The request that builds the same core again.</summary>
    public CoreRequest Request => new()
    {
        Arch = new(Arch),
        Width = new($"{Width}"),
        Lang = new(manifest.Lang),
        Name = new(Name),
        Settings = [.. StageList.Completed(manifest.Settings).Select(one => (one.Key, new Choice(one.Value)))],
    };

    public CoreSpec Spec => field ??= CoreSpec.From(Request);

    /// <summary>The literals, in the order in which <see cref="Codes"/> number them.</summary>
    public List<Pattern> Patterns => field ??= [.. manifest.Patterns.Select(pattern => pattern.ToPattern())];

    /// <summary>Each literal with each rule that holds it.</summary>
    public IEnumerable<(Pattern Pattern, ManifestRule Rule)> Uses =>
        Patterns.Zip(manifest.Patterns).SelectMany(pair => pair.Second.Rules, (pair, rule) => (pair.First, rule));

    public ImmutableArray<ManifestCode> Codes => manifest.Codes;

    public ImmutableArray<ManifestRegex> Regexes => manifest.Regexes ?? [];

    /// <summary>The whole rules that it evaluates, in the order in which they were read.</summary>
    public ImmutableArray<ManifestVerdict> Rules => manifest.Rules ?? [];

    /// <summary>The folder's copies of those rules.</summary>
    public RuleArchive? RuleSources => manifest.RuleSources;

    /// <summary>The longest pattern of each code.</summary>
    public ImmutableSortedDictionary<int, Pattern> LongestPatterns =>
        field ??= Codes.ToImmutableSortedDictionary(code => code.Code, code => Patterns[code.Patterns[0]]);

    public ImmutableSortedDictionary<int, RegexPattern> RegexOfCode =>
        field ??= Regexes.ToImmutableSortedDictionary(regex => regex.Code, regex => regex.ToRegex());

    public long Epoch => manifest.Control?.Epoch ?? 0;

    /// <summary>Which of its tables are in use. Null unless they can be reloaded.</summary>
    public int? Choice => manifest.Control?.Choice;

    /// <summary>Null unless its tables can be reloaded.</summary>
    public Revision? Revision => field ??= manifest.Control is not { } control ? null : new(
        new Loadable(
            control.Geometry.ToImmutableSortedDictionary(StringComparer.Ordinal), control.ChoiceBits, control.Choice)
        {
            Regexes = RegexOfCode,
        },
        LongestPatterns,
        Convert.ToUInt32(control.Fingerprint, 16),
        Convert.ToUInt32(control.State, 16),
        control.Epoch);

    /// <summary>Null unless <c>update</c> wrote the folder.</summary>
    public StoredUpdate? Update => field ??= manifest.Update is not { } update ? null : new(
        Convert.ToUInt32(update.FromState, 16),
        update.FromEpoch,
        [.. update.Epochs.Select(epoch => epoch.Changes.Select(change => change.ToChange()).ToList())]);

    /// <summary>Null unless its tables are in external memory.</summary>
    public ManifestMemory? Memory => manifest.Memory;

    /// <summary>Null unless it follows the flows of its frames.</summary>
    public FlowShape? Flows => manifest.Flows;

    /// <summary>Null unless its whole rules are in tables.</summary>
    public TableShape? RuleTables => manifest.RuleTables;

    /// <summary>Those that a simulation or a proof must allow for.</summary>
    public List<StageTraits> Stages => field ??=
        [.. StageList.StoredWith(manifest.Settings)!.Value.SelectMany(stage => stage.TraitsIn(manifest))];

    /// <summary>How far it reads into whole Ethernet frames. Null if it takes payloads.</summary>
    public ParserReach? Reach => Stages.Find(stage => stage.Reach is not null)?.Reach;

    /// <summary>Its contract is to take a beat in every cycle while its sink is ready.</summary>
    public bool NeverStalls => !Stages.Exists(stage => stage.Stalls);

    public IEnumerable<string> PathsOf(params FileRole[] roles) => manifest.PathsOf(roles);
}
