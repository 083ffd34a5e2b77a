using System.Globalization;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;

namespace RuleFab.CoreFolders.Vendors;

/// <summary>What the templates of <c>vendor/</c> see. It all follows from the core's ports and files.</summary>
internal sealed class VendorView(Core core, List<string> rtl)
{
    /// <summary>The largest Artix-7, which Vivado builds for with no licence.</summary>
    private const string UsualAmdPart = "xc7a200tfbg484-2";

    private const string TableEnding = ".mem";

    public string Name => core.Spec.Name;

    public string Arch => core.Spec.Engine.Name;

    public string Top => core.Built.Outside.Unit;

    public List<Port> Ports => core.Built.Outside.Ports;

    public List<string> Buses => core.Built.Outside.Buses;

    public bool IsVerilog => core.Spec.Language == Language.Verilog;

    public string Extension => IsVerilog ? "v" : "vhd";

    public List<string> Sources => FileNames(tables: false);

    public List<string> Tables => FileNames(tables: true);

    public bool HasTables => Tables.Count > 0;

    public string Clock => Quantity.Text(core.Target.Clock);

    public string Period => (1000 / core.Target.Clock).ToString("0.000", CultureInfo.InvariantCulture);

    public string AmdPart => DeviceOf(Vendor.Amd) is { } device ? device.Part ?? device.Name : UsualAmdPart;

    public string AlteraFamily => DeviceOf(Vendor.Altera)?.Series ?? "Cyclone V";

    public string AlteraPart => DeviceOf(Vendor.Altera)?.Part ?? "AUTO";

    public PlatformView Platform { get; } = new(core.Built.Outside.Ports);

    public string Wrapper => $"{Name}_platform";

    public string WrapperFile => $"{Wrapper}.{Extension}";

    private List<string> FileNames(bool tables) =>
    [
        .. from path in rtl
           where path.EndsWith(TableEnding, StringComparison.Ordinal) == tables
           select Path.GetFileName(path),
    ];

    private Device? DeviceOf(Vendor vendor) =>
        core.Target.Device is { } device && device.Fabric.Vendor == vendor ? device : null;
}
