using RuleFab.Diagnostics;
using RuleFab.Rtl;

namespace RuleFab.Cores.Choosing;

/// <summary>Says why a candidate was chosen, or what it lacks.</summary>
internal sealed class ChoiceWords(Exploration search)
{
    private Target Target => search.Target;

    private Ranking Ranking => search.Ranking;

    private string Clock => $"at {Quantity.Text(Target.Clock)} MHz{(Target.ClockMhz is null ? " (assumed)" : "")}";

    private string Sample => search.Traffic.IsGenerated ? "random packets" : "this traffic";

    public static string Percent(double share) =>
        share < 0.01 ? "under 1%" : $"{Wording.Number((long)Math.Round(100 * share))}%";

    public static string Of(Resources area) =>
        $"{Wording.Count(area.Luts, "LUT")}, {Wording.Count(area.Ffs, "flip-flop")}"
        + (area.UltraRams > 0 ? $", {Wording.Count(area.UltraRams, "UltraRAM")}" : "")
        + $" and {Wording.Count(area.BlockRams, "block RAM")}";

    public ImmutableArray<string> Reasons(Contender best)
    {
        var (share, resource) = Ranking.Scarcest(best.Area);
        var place = Target.Device is { } device
            ? $": {Percent(share)} of the {resource} of the {device.Name}"
            : $" on {Target.Fabric.Name}";
        List<string> reasons = [Speed(best), $"It takes about {Of(best.Area)}{place}."];
        if (Target.Reloadable)
        {
            var isHeld = best.Spec.EngineSettings.NeverHolding() != best.Spec.EngineSettings;
            reasons.Add($"Its rules can be replaced while {(isHeld ? "traffic waits" : "it runs")}.");
        }

        if (best.ExternalBytes > 0)
        {
            reasons.Add($"It needs {Wording.Count(best.ExternalBytes, "byte")} of external memory.");
        }

        var others = Ranking.Sort(search.Candidates).FindAll(one => one.Spec.Engine != best.Spec.Engine);
        if (others is [var next, ..])
        {
            reasons.Add($"The next engine, {next.Name}, {Drawback(next, best)}.");
        }

        var smaller = others.Skip(1).Where(one => Ranking.Meets(one) && !Ranking.Guarantees(one))
            .MinBy(one => Ranking.Load(one.Area));
        if (smaller is not null && Ranking.Guarantees(best) && Ranking.Load(smaller.Area) < Ranking.Load(best.Area))
        {
            reasons.Add($"A smaller one, {smaller.Name}, slows down on some input.");
        }

        return [.. reasons];
    }

    public IEnumerable<string> Misses(Contender one)
    {
        if (Ranking.Fits(one.Area) == false)
        {
            var (share, resource) = Ranking.Scarcest(one.Area);
            var limit = share <= 1 ? $", and over {Percent(Ranking.MostFill)} may not route" : "";
            yield return $"needs about {Percent(share)} of the {resource} of the {Ranking.Device.Name}{limit}";
        }

        if (!Ranking.KeepsUp(one))
        {
            var reached = Gbps(Math.Max(one.Rate.Guaranteed, one.Rate.OnSample));
            yield return $"reaches {reached} {Clock}, and not {Quantity.Text(Target.RateGbps!.Value)}";
        }

        if (Target.Reloadable && !one.Reloads)
        {
            yield return "cannot be updated";
        }
    }

    public string NothingMeets(Contender nearest) =>
        $"no core meets the target. The nearest is {nearest.Name}, which {string.Join(", and ", Misses(nearest))}";

    public string Remedy(Contender nearest) =>
        $"build that one with {nearest.Options}; or try "
        + (Ranking.KeepsUp(nearest) ? "" : "a faster --clock, a lower --rate, ")
        + (nearest.Spec.FollowsFlows ? "--per-packet, a shorter --max-length, " : "")
        + "a larger device, or fewer patterns with --match fast-patterns. 'rulefab explore' shows them all";

    private string Gbps(double bytesPerCycle) => $"{Quantity.Text(Target.Gbps(bytesPerCycle))} Gbit/s";

    private string Speed(Contender one) => one.NeverStalls
        ? $"It takes a beat in every cycle, on any input: {Gbps(one.Rate.Guaranteed)} {Clock}."
        : $"Its rate depends on the input: {Clock}, {Gbps(one.Rate.OnSample)} on {Sample}"
            + (one.Spec.HasRuleTables ? ". Handshakes and heads take far longer, so 'verify' your own captures."
                : search.Source.IsOfWholeRules ? ". A packet takes at least a cycle for each rule that it fires."
                : $", and {Gbps(one.Rate.Guaranteed)} at worst.");

    /// <summary>The first of the ranking's tests that the other candidate fails.</summary>
    private string Drawback(Contender other, Contender best) =>
        Misses(other).FirstOrDefault()
        ?? (Ranking.Guarantees(best) && !Ranking.Guarantees(other) ? "slows down on some input"
            : other.ExternalBytes > 0 && best.ExternalBytes == 0 ? "needs external memory"
            : $"takes about {Of(other.Area)}{Scarcity(other.Area, best.Area)}");

    /// <summary>Why an area with fewer LUTs than the best is still the larger.</summary>
    private string Scarcity(Resources other, Resources best) =>
        other.Luts < best.Luts && Ranking.Load(other) > Ranking.Load(best)
            ? $": its {Ranking.Scarcest(other).Resource} fill more of the FPGA"
            : "";
}
