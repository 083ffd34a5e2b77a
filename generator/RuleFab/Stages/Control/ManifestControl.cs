using System.Text.Json.Serialization;
using RuleFab.Patterns;

namespace RuleFab.Stages.Control;

/// <summary>A <see cref="Revision"/> in the manifest. Fingerprint and state are 8 hex digits.</summary>
internal sealed record ManifestControl(
    string Fingerprint, string State, long Epoch, int ChoiceBits, int Choice, OrderedDictionary<string, long> Geometry)
{
    [JsonIgnore]
    public bool IsSound => IsWord(Fingerprint) && IsWord(State) && Epoch >= 0 && Choice >= 0;

    public static bool IsWord(string text) => text.Length == 8 && text.All(char.IsAsciiHexDigit);

    public static ManifestControl Of(Revision revision) => new(
        $"{revision.Fingerprint:x8}",
        $"{revision.State:x8}",
        revision.Epoch,
        revision.Hardware.ChoiceBits,
        revision.Hardware.Choice,
        new(revision.Hardware.Geometry));
}

/// <summary>The epochs between an earlier folder's table of codes and this one's.</summary>
internal sealed record ManifestUpdate(string FromState, long FromEpoch, ImmutableArray<ManifestEpoch> Epochs)
{
    public static ManifestUpdate Of(LiveUpdate update) => new(
        $"{update.From.State:x8}",
        update.From.Epoch,
        [
            .. update.Epochs.Select((changes, index) => new ManifestEpoch(
                update.From.Epoch + 1 + index,
                [.. changes.Select(one => new ManifestChange(one.Code, one.Pattern?.Hex, one.Pattern?.NoCase))])),
        ]);

    public bool LeadsTo(ManifestControl? control) =>
        ManifestControl.IsWord(FromState)
        && FromEpoch + Epochs.Length == control?.Epoch
        && Epochs.All(epoch => epoch is not null && epoch.Changes.All(change =>
            change is { Code: > 0 } && (change.Pattern is null || Pattern.IsHex(change.Pattern))));
}

internal sealed record ManifestEpoch(long Epoch, ImmutableArray<ManifestChange> Changes);

/// <summary>A code's new longest pattern. With none, the code goes out of use.</summary>
internal sealed record ManifestChange(int Code, string? Pattern = null, bool? Nocase = null);
