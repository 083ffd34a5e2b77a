using System.Text.Json.Serialization;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;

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
                update.From.Epoch + 1 + index, [.. changes.Select(ManifestChange.Of)])),
        ]);

    public bool LeadsTo(ManifestControl? control) =>
        ManifestControl.IsWord(FromState)
        && FromEpoch + Epochs.Length == control?.Epoch
        && Epochs.All(epoch => epoch is not null && epoch.Changes.All(change => change?.IsSound() == true));
}

internal sealed record ManifestEpoch(long Epoch, ImmutableArray<ManifestChange> Changes);

/// <summary>A code's new longest pattern, or its new regex. With neither, the code goes out of use.</summary>
internal sealed record ManifestChange(int Code, string? Pattern = null, bool? Nocase = null, string? Regex = null)
{
    public static ManifestChange Of(CodeChange change) =>
        new(change.Code, change.Pattern?.Hex, change.Pattern?.NoCase, change.Regex?.ToString());

    public bool IsSound() => Code > 0
        && (Pattern is null || Patterns.Pattern.IsHex(Pattern))
        && new DiagnosticBag().Try(ToChange) is not null;

    public CodeChange ToChange() => new(
        Code,
        Pattern is null ? null : new Pattern(Convert.FromHexString(Pattern), Nocase ?? false),
        Regex is null ? null : StoredRegex.Parse(Regex));
}
