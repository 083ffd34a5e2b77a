using System.Globalization;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Stages.Descriptions;

namespace RuleFab;

/// <summary>
/// The shape of a core. Each property is an option of <c>generate</c>; null is its default.
/// </summary>
public sealed class CoreOptions
{
    /// <summary>The engine, such as <c>shift-or</c>. By default, or with <c>auto</c>, rulefab chooses it.</summary>
    public string? Arch { get; init; }

    /// <summary>The bytes in an input beat.</summary>
    public int? Width { get; init; }

    /// <summary><c>verilog</c> or <c>vhdl</c>.</summary>
    public string? Lang { get; init; }

    /// <summary>The top unit's name, and the prefix of all others.</summary>
    public string? Name { get; init; }

    /// <summary><c>paper</c> for the architecture as published.</summary>
    public string? Preset { get; init; }

    /// <summary>The core takes whole Ethernet frames, and parses them.</summary>
    public bool Frames { get; init; }

    /// <summary>It holds each frame until its verdict, then passes, marks or drops it.</summary>
    public bool Inline { get; init; }

    /// <summary>It has no <c>s_axis_tready</c>: a FIFO takes every beat, and loses whole frames when full.</summary>
    public bool InputFifo { get; init; }

    /// <summary>It gives a record of 16 bytes for each match.</summary>
    public bool Records { get; init; }

    /// <summary>The FPGA that the core must fit, such as <c>xc7a100t</c>.</summary>
    public string? Device { get; init; }

    /// <summary>The path of a YAML file of further devices.</summary>
    public string? DeviceFile { get; init; }

    /// <summary>The path of a capture of ordinary traffic, to which <c>hashed</c> tunes its filter.</summary>
    public string? Sample { get; init; }

    /// <summary>The line rate that it must keep up, in Gbit/s.</summary>
    public double? RateGbps { get; init; }

    /// <summary>The clock that it will run at, in MHz.</summary>
    public double? ClockMhz { get; init; }

    /// <summary>Its rules must be replaceable while it runs.</summary>
    public bool Reloadable { get; init; }

    /// <summary>What <c>--set</c> would be given, by key.</summary>
    public IDictionary<string, string> Settings { get; } = new SortedDictionary<string, string>(StringComparer.Ordinal);

    private (string Key, bool IsOn)[] Adapters =>
        [("frames", Frames), ("inline", Inline), ("input_fifo", InputFifo), ("records", Records)];

    internal CoreRequest ToRequest(Action<Diagnostic> warn) => new()
    {
        Arch = Choice.Of(Arch),
        Width = Choice.Of(Width?.ToString(CultureInfo.InvariantCulture)),
        Lang = Choice.Of(Lang),
        Name = Choice.Of(Name),
        Preset = Choice.Of(Preset),
        Settings =
        [
            .. Settings.Select(setting => (setting.Key, new Choice(setting.Value))),
            .. Adapters.Where(adapter => adapter.IsOn).Select(adapter => (adapter.Key, new Choice("on"))),
        ],
        Device = Choice.Of(Device),
        DeviceFile = DeviceFile,
        Sample = SampleTraffic.Read(Sample, warn),
        Rate = Choice.Of(RateGbps?.ToString("0.#########", CultureInfo.InvariantCulture)),
        Clock = Choice.Of(ClockMhz?.ToString("0.#########", CultureInfo.InvariantCulture)),
        Reloadable = Reloadable,
    };
}
