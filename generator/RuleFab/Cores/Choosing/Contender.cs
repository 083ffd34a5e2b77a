using RuleFab.Rtl;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Cores.Choosing;

/// <summary>One way to build the rules, with what the models say of it.</summary>
/// <param name="Spec">How it is built.</param>
/// <param name="Tried">The settings that were chosen for it, beyond the user's, each as <c>KEY=VALUE</c>.</param>
/// <param name="Area">An estimate.</param>
/// <param name="Rate">In bytes a cycle.</param>
/// <param name="Latency">In cycles.</param>
/// <param name="Reloads">Its rules can be replaced while it runs.</param>
/// <param name="ExternalBytes">The memory that it needs off the chip.</param>
internal sealed record Contender(
    CoreSpec Spec,
    ImmutableArray<string> Tried,
    Resources Area,
    Rate Rate,
    int Latency,
    bool Reloads,
    long ExternalBytes)
{
    public bool NeverStalls => Rate.Guaranteed >= Spec.Width;

    /// <summary>The options of <c>generate</c> that build it, besides those that the user gave.</summary>
    public string Options =>
        $"--arch {Spec.Engine.Name} --width {Spec.Width}{string.Concat(Tried.Select(setting => $" --set {setting}"))}";

    /// <summary>Such as <c>dcam at width 4 with lut_inputs=4</c>.</summary>
    public string Name => NameOf(Spec, Tried);

    public static string NameOf(CoreSpec spec, ImmutableArray<string> tried) =>
        $"{spec.Engine.Name} at width {spec.Width}{(tried.IsEmpty ? "" : $" with {string.Join(" and ", tried)}")}";

    public static Contender Of(Core core, ImmutableArray<string> tried, Fabric fabric, SampleTraffic traffic) => new(
        core.Spec,
        tried,
        CoreEstimate.Total(core, fabric),
        Rate.Of(core, traffic),
        core.Latency,
        core.Built.IsReloadable,
        core.Built.ExternalBytes);
}

/// <summary>A form of an engine that cannot take the rules, and why.</summary>
internal sealed record Refusal(CoreSpec Spec, ImmutableArray<string> Tried, BadInputException Error);
