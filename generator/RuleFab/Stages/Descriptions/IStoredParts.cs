using RuleFab.Stages.Control;
using RuleFab.Stages.Matching;
using RuleFab.Stages.Results;
using RuleFab.Stages.StreamMatching;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Stages.Descriptions;

/// <summary>The keys of a manifest from which a stage tells whether it is in a stored core.</summary>
internal interface IStoredParts
{
    int Width { get; }

    OrderedDictionary<string, string> Settings { get; }

    OrderedDictionary<string, long> Figures { get; }

    ResultLayout Output { get; }

    ManifestControl? Control { get; }

    ManifestUpdate? Update { get; }

    ManifestMemory? Memory { get; }

    ImmutableArray<ManifestRegex>? Regexes { get; }

    ImmutableArray<ManifestVerdict>? Rules { get; }
}
