using RuleFab.Engines;
using RuleFab.Rtl.Structure;

namespace RuleFab.Stages.Control;

/// <summary>The register map with one core's values, for the HDL, the C header and the register page.</summary>
internal sealed class ControlView(Revision revision, LiveUpdate? update)
{
    public UpdateEffect Effect { get; init; }

    /// <summary>Its writes wait while traffic is behind.</summary>
    public bool Yields { get; init; }

    public List<Port> Ports { get; } = LitePorts.Of(ControlStage.Bus, RegisterMap.AddressBits);

    public ImmutableArray<Register> Registers { get; } = RegisterMap.All;

    public ImmutableArray<StatusFlag> Status { get; } = RegisterMap.Flags;

    public string Identity { get; } = $"{RegisterMap.IdentityValue:x8}";

    public string Fingerprint => $"{revision.Fingerprint:x8}";

    public string State => $"{revision.State:x8}";

    /// <summary>What it holds after configuration.</summary>
    public Revision First { get => field ?? revision; init; }

    public string FirstState => $"{First.State:x8}";

    public long Epoch => revision.Epoch % (1 << RegisterMap.EpochBits);

    public int Choice => First.Hardware.Choice;

    /// <summary>The state that the folder's update needs, if it has one.</summary>
    public string? EarlierState => update is null ? null : $"{update.From.State:x8}";
}
