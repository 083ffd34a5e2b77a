using RuleFab.Engines;
using RuleFab.Rules.Loading;
using RuleFab.Stages.Control;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Matching;
using RuleFab.Stages.Results;
using RuleFab.Stages.StreamMatching;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Stages.Descriptions;

/// <summary>The keys of a manifest from which a stage tells whether it is in a stored core.</summary>
internal interface IStoredParts
{
    /// <summary>Null for one of a later version, whose results can still be decoded.</summary>
    Engine? Engine { get; }

    int Width { get; }

    OrderedDictionary<string, string> Settings { get; }

    OrderedDictionary<string, long> Figures { get; }

    ResultLayout Output { get; }

    ImmutableArray<ManifestCode> Codes { get; }

    ImmutableArray<ManifestPattern> Patterns { get; }

    ManifestControl? Control { get; }

    ManifestUpdate? Update { get; }

    ManifestMemory? Memory { get; }

    FlowShape? Flows { get; }

    RuleTables.TableShape? RuleTables { get; }

    ImmutableArray<ManifestRegex>? Regexes { get; }

    ImmutableArray<ManifestVerdict>? Rules { get; }

    RuleArchive? RuleSources { get; }

    IEnumerable<string> PathsOf(params FileRole[] roles);
}
