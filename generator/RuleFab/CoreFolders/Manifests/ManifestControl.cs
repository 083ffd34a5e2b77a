using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Stages.Control;

namespace RuleFab.CoreFolders.Manifests;

/// <summary>A <see cref="Revision"/> in the manifest. Fingerprint and state are 8 hex digits.</summary>
internal sealed record ManifestControl(
    string Fingerprint, string State, long Epoch, int ChoiceBits, int Choice, OrderedDictionary<string, long> Geometry);

/// <summary>The epochs between an earlier folder's table of codes and this one's.</summary>
internal sealed record ManifestUpdate(string FromState, long FromEpoch, ImmutableArray<ManifestEpoch> Epochs);

internal sealed record ManifestEpoch(long Epoch, ImmutableArray<ManifestChange> Changes);

/// <summary>A code's new longest pattern. With none, the code goes out of use.</summary>
internal sealed record ManifestChange(int Code, string? Pattern = null, bool? Nocase = null);
