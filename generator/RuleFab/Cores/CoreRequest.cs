using RuleFab.Diagnostics;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Cores;

/// <summary>A value as the user wrote it, and where, if that was in a file.</summary>
internal sealed record Choice(string Text, SourceLocation? Location = null)
{
    public static Choice? Of(string? text) => text is null ? null : new Choice(text);
}

/// <summary>What the user asked for, not yet checked. What is null takes its default.</summary>
internal sealed record CoreRequest
{
    public const string Auto = "auto";

    public Choice? Arch { get; init; }

    public Choice? Width { get; init; }

    public Choice? Lang { get; init; }

    public Choice? Name { get; init; }

    public Choice? Preset { get; init; }

    /// <summary>Applied in order after the preset, so a later value of a key wins.</summary>
    public ImmutableArray<(string Key, Choice Value)> Settings { get; init; } = [];

    public Choice? Device { get; init; }

    /// <summary>What that device has, once it has been looked up.</summary>
    public DeviceSize? DeviceSize { get; init; }

    /// <summary>The user's own devices.</summary>
    public string? DeviceFile { get; init; }

    public Choice? Rate { get; init; }

    public Choice? Clock { get; init; }

    public bool Reloadable { get; init; }

    /// <summary>Ordinary traffic, for an engine that tunes its tables to it.</summary>
    public ImmutableArray<ReadOnlyMemory<byte>> Sample { get; init; } = [];

    /// <summary>With the setting that <c>--per-packet</c> stands for, if that is given.</summary>
    public CoreRequest PerPacketIf(bool isGiven) =>
        isGiven ? this with { Settings = Settings.Add(("per_packet", new Choice("on"))) } : this;

    /// <summary>The choice of the engine is left to rulefab.</summary>
    public bool IsAuto => Arch is null || Arch.Text.Equals(Auto, StringComparison.OrdinalIgnoreCase);
}
