using System.Text.Json.Serialization;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rules.Loading;
using RuleFab.Stages.Control;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Matching;
using RuleFab.Stages.Results;
using RuleFab.Stages.StreamMatching;
using RuleFab.Stages.WholeRules;

namespace RuleFab.CoreFolders.Manifests;

/// <summary>
/// <c>manifest.json</c>: all that a host needs to decode a core's results, and that rulefab needs to check the core
/// again. It is only a file format, which docs/core-folder.md describes; <see cref="Stored.StoredCore"/> gives it its
/// meaning.
/// </summary>
internal sealed record Manifest(
    int Format,
    string Generator,
    string Name,
    string Arch,
    string Lang,
    int Width,
    string Match,
    OrderedDictionary<string, string> Settings,
    int Latency,
    long TableBits,
    OrderedDictionary<string, long> Figures,
    ResultLayout Output,
    ImmutableArray<ManifestFile> Files,
    ImmutableArray<ManifestCode> Codes,
    ImmutableArray<ManifestPattern> Patterns,
    ManifestControl? Control = null,
    ManifestUpdate? Update = null,
    ManifestMemory? Memory = null) : IStoredParts
{
    public const string FileName = "manifest.json";
    public const int CurrentFormat = 1;

    /// <summary>What the core is for, if that was stated.</summary>
    public Target? Target { get; init; }

    /// <summary>For a core that follows flows.</summary>
    public FlowShape? Flows { get; init; }

    /// <summary>For a core whose whole rules are in tables.</summary>
    public Stages.RuleTables.TableShape? RuleTables { get; init; }

    /// <summary>In the order of their codes, if the core has any.</summary>
    public ImmutableArray<ManifestRegex>? Regexes { get; init; }

    /// <summary>For a core of whole rules: the fields of <c>s_axis_tuser</c>.</summary>
    public OrderedDictionary<string, BitField>? Header { get; init; }

    /// <summary>For a core of whole rules: all that were read, in that order.</summary>
    public ImmutableArray<ManifestVerdict>? Rules { get; init; }

    /// <summary>For a core of whole rules: the copies from which <c>verify</c> reads them again.</summary>
    public RuleArchive? RuleSources { get; init; }

    [JsonIgnore]
    public Engine? Engine => EngineList.All.FirstOrDefault(engine => engine.Name == Arch);

    public IEnumerable<string> PathsOf(params FileRole[] roles) =>
        Files.Where(file => roles.Contains(file.Role)).Select(file => file.Path);
}

internal sealed record ManifestFile(string Path, FileRole Role, string Sha256);
