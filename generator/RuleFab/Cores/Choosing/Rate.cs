using RuleFab.Stages.Descriptions;

namespace RuleFab.Cores.Choosing;

/// <summary>A core's bytes a cycle, while its sink is ready.</summary>
/// <param name="Guaranteed">On any input of whole beats.</param>
/// <param name="OnSample">On the sample traffic, where a packet's last beat may be partly empty.</param>
internal sealed record Rate(double Guaranteed, double OnSample)
{
    public static Rate Of(Core core, SampleTraffic traffic) =>
        new(core.Built.Throughput.Guaranteed, (double)traffic.Bytes / core.Built.Throughput.Cycles(traffic));
}
