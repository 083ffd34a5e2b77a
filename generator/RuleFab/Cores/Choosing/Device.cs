using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Cores.Choosing;

/// <summary>An FPGA, and what it holds. A manifest stores it as it is.</summary>
/// <param name="Name">What <c>--device</c> calls it.</param>
/// <param name="Family">The name of its <see cref="Rtl.Fabric"/>.</param>
/// <param name="Luts">Its LUTs.</param>
/// <param name="Ffs">Its flip-flops.</param>
/// <param name="BlockRams">In the family's smallest kind.</param>
/// <param name="Series">The vendor's name for its line, which for Altera is Quartus's <c>FAMILY</c>.</param>
/// <param name="Part">With a package and a speed grade, as the vendor's tools name it.</param>
/// <param name="ClockMhz">The clock to assume, where it is not the family's.</param>
/// <param name="UltraRams">Its blocks of <see cref="UltraRam"/>.</param>
internal sealed partial record Device(
    string Name,
    string Family,
    long Luts,
    long Ffs,
    long BlockRams,
    string? Series = null,
    string? Part = null,
    double? ClockMhz = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] long UltraRams = 0)
{
    [JsonIgnore]
    public Fabric Fabric => Fabric.Named(Family) with { HasUltraRam = UltraRams > 0 };

    [JsonIgnore]
    public DeviceSize Size => new(Luts, BlockRams * Fabric.Blocks.Size, UltraRams * UltraRam.Size);

    [JsonIgnore]
    public bool IsSound =>
        Fabric.All.Any(fabric => fabric.Name == Family)
        && this is { Luts: > 0, Ffs: > 0, BlockRams: >= 0, ClockMhz: null or > 0 }
        && this is { UltraRams: 0 } or { UltraRams: > 0, Family: UltraRam.Family }
        && new[] { Name, Series, Part }.All(text => text is null || IsPlain(text));

    /// <summary>Names end up in Tcl, so they hold nothing that it would act on.</summary>
    public static bool IsPlain(string text) => Plain().IsMatch(text);

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9 ._+-]{0,63}\z")]
    private static partial Regex Plain();
}
