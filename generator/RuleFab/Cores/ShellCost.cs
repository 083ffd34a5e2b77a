using RuleFab.Cores.Adapters;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;

namespace RuleFab.Cores;

/// <summary>The fixed units of the shell. Their registers are counted, and their LUTs are fitted to Yosys.</summary>
internal sealed class ShellCost(Core core, Fabric fabric)
{
    private CoreSpec Spec => core.Spec;

    private int LaneCode => core.Design.LaneSlots * core.Design.CodeBits;

    private int TagBits => core.Layout.TidBits;

    public IEnumerable<CostPart> Parts() => core.Top.Instances.SelectMany(instance => instance.Unit switch
    {
        "pipeline" => [Pipeline()],
        "regex_pipeline" => [Pipeline(), .. Regexes()],
        "dispatcher" => [.. Regexes().Append(Pipeline()).Append(Replica()).Select(p => Spec.Shell.Replicas * p), Dispatcher()],
        "results" => [Results()],
        "deduplicator" => [Gather()],
        "control" => [new CostPart("Control port", new AreaEstimate(200, 260))],
        _ => new AdapterCost(instance, fabric).Parts(),
    });

    private CostPart[] Regexes() => core.Regexes is { } regexes ? [regexes.Cost(TagBits, fabric.LutInputs)] : [];

    /// <summary>The input register, the flags of each stage, and a gate for each code bit that tkeep masks.</summary>
    private CostPart Pipeline()
    {
        var (lanes, stages) = (Spec.MatcherWidth, core.Design.Stages + 1);
        var flags = (TagBits + lanes + 1) * AreaEstimate.OfDelay(stages, fabric);
        return new("Pipeline", new AreaEstimate((lanes * LaneCode) + 6, (8 * lanes) + stages) + flags);
    }

    /// <summary>The offset's counter, and a skid buffer: two registers and a multiplexer for each bit.</summary>
    private CostPart Results()
    {
        var bits = Spec.Shell.OffsetBits + (Spec.Width * LaneCode) + TagBits + 2;
        return new("Results", new AreaEstimate(bits + 6, Spec.Shell.OffsetBits + (2 * bits)));
    }

    /// <summary>Two FIFOs with their counters, and the multiplexers on either side of them.</summary>
    private CostPart Replica()
    {
        var (words, codes) = (Spec.Shell.ReplicaBuffer / Spec.Width, Spec.Width * LaneCode);
        var counters = 6 * Bits.For(words);
        return new(
            "FIFOs of the replicas",
            new AreaEstimate(counters + codes + (4 * Spec.Width), counters + codes),
            new RamShape(Math.Max(words, 2), TagBits + 1 + (9 * Spec.Width), RamPorts.OneRead),
            new RamShape(Math.Max(words, 2), TagBits + 2 + codes, RamPorts.OneRead));
    }

    /// <summary>A skid buffer for the beats, the order of the packets, and a multiplexer for the codes.</summary>
    private CostPart Dispatcher()
    {
        var (beat, replicas) = (TagBits + 1 + (9 * Spec.Width), Spec.Shell.Replicas);
        var collecting = Spec.Width * LaneCode * Bits.DivideUp(2 * (replicas - 1), fabric.LutInputs - 1);
        return new(
            "Dispatcher",
            new AreaEstimate(beat + collecting + (20 * replicas), (2 * beat) + 30),
            new RamShape(Math.Max(Spec.Shell.ReplicaBuffer / Spec.Width, 2), Bits.For(replicas - 1), RamPorts.OneRead));
    }

    /// <summary>A flip-flop for each code, which each slot sets by a decoder and reads by a multiplexer.</summary>
    private CostPart Gather()
    {
        var (codes, slots) = (core.Patterns.IndexLimit, Spec.Width * core.Design.LaneSlots);
        var result = Spec.Shell.OffsetBits + (slots * core.Design.CodeBits);
        var luts = codes + (codes * slots * 4 / fabric.LutInputs) + (2 * result);
        return new("Gathering by packet", new AreaEstimate(luts, codes + (4 * result)));
    }
}
