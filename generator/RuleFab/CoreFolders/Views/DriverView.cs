using RuleFab.Stages.Control;
using RuleFab.Stages.Records;
using RuleFab.Stages.Results;

namespace RuleFab.CoreFolders.Views;

/// <summary>The C driver follows from the format of the results. With an epoch, it applies updates too.</summary>
internal sealed record DriverView(ResultLayout Layout)
{
    public ImmutableArray<Register> Registers { get; } = RegisterMap.All;

    public ImmutableArray<StatusFlag> Status { get; } = RegisterMap.Flags;

    public List<RecordCopy> Flags => RecordLayout.Fixed.CopiesFrom(Layout);
}
