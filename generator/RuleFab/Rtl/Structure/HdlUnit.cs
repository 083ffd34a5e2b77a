namespace RuleFab.Rtl.Structure;

/// <summary>A template of hardware.</summary>
/// <param name="Template">Its path under <c>templates/</c>, less its endings, such as <c>common/skid</c>.</param>
/// <param name="View">All that the template sees, beside the core's <c>name</c>.</param>
internal sealed record HdlUnit(string Template, object? View = null)
{
    /// <summary>What follows the core's name and an underscore in the unit's name. The top unit has none.</summary>
    public string Suffix { get; init; } = Path.GetFileName(Template);

    /// <summary>Its text may be megabytes, so its VHDL comes from the netlist, and no Verilog is read for it.</summary>
    public bool IsGateNetwork { get; init; }

    public string NameIn(string core) => Suffix.Length == 0 ? core : $"{core}_{Suffix}";
}
