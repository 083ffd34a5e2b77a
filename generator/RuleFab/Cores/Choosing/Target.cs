using System.Text.Json.Serialization;
using RuleFab.Diagnostics;
using RuleFab.Rtl;

namespace RuleFab.Cores.Choosing;

/// <summary>What a core is for. What is null was not stated. A manifest stores it as it is.</summary>
/// <param name="Device">Where it must fit.</param>
/// <param name="RateGbps">The line rate that it must keep up.</param>
/// <param name="ClockMhz">The clock that it will run at.</param>
/// <param name="Reloadable">Its rules must be replaceable in running hardware.</param>
internal sealed record Target(
    Device? Device = null, double? RateGbps = null, double? ClockMhz = null, bool Reloadable = false)
{
    public static Target None { get; } = new();

    [JsonIgnore]
    public Fabric Fabric => Device?.Fabric ?? Fabric.Usual;

    /// <summary>The clock that was stated, or else the one that is assumed, in MHz.</summary>
    [JsonIgnore]
    public double Clock => ClockMhz ?? Device?.ClockMhz ?? Fabric.UsualClockMhz;

    [JsonIgnore]
    public bool IsSound => this is { Device: null or { IsSound: true }, RateGbps: null or > 0, ClockMhz: null or >= 1 };

    public static Target Of(CoreRequest request)
    {
        var errors = new DiagnosticBag();
        var table = request is { Device: null, DeviceFile: null }
            ? null
            : errors.Try(() => DeviceTable.Load(request.DeviceFile));
        var device = (table, request.Device) is ({ } known, { } name) ? errors.Try(() => known.Find(name)) : null;
        var rate = errors.Try(() => new Target(RateGbps: request.Rate is { } text ? Quantity.Gigabits(text) : null));
        var clock = errors.Try(() => new Target(ClockMhz: request.Clock is { } text ? Quantity.Megahertz(text) : null));
        errors.ThrowIfErrors();
        return new Target(device, rate!.RateGbps, clock!.ClockMhz, request.Reloadable);
    }

    public double Gbps(double bytesPerCycle) => bytesPerCycle * 8 * Clock / 1000;
}
