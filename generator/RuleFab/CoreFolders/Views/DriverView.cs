using RuleFab.Stages.Control;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Records;
using RuleFab.Stages.Results;

namespace RuleFab.CoreFolders.Views;

/// <summary>The C driver follows from the format of the results. With an epoch, it applies updates too.</summary>
internal sealed record DriverView(ResultLayout Layout)
{
    public ImmutableArray<Register> Registers { get; } = RegisterMap.All;

    public ImmutableArray<StatusFlag> Status { get; } = RegisterMap.Flags;

    /// <summary>Those that lie in the low 32 bits of <c>tuser</c> in every core.</summary>
    public List<RecordCopy> Flags => RecordLayout.Fixed.CopiesFrom(Layout);

    public ImmutableArray<NamedReason> Reasons => NamedReason.Of(Layout.Flows);
}
