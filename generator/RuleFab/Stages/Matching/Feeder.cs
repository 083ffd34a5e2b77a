using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Control;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Matching;

/// <summary>The way of one stream through a matcher: what drives that, and what turns its output into codes.</summary>
internal sealed class Feeder
{
    private readonly CoreBuilder core;

    /// <param name="core">Where it is built.</param>
    /// <param name="regexes">Null if the matcher has none.</param>
    /// <param name="input">The packets.</param>
    /// <param name="suffix">Tells its names from those of other replicas.</param>
    public Feeder(CoreBuilder core, RegexCodes? regexes, BeatStream input, string suffix)
    {
        (this.core, Suffix) = (core, suffix);
        var (lanes, stages) = (core.Plan.Lanes, core.Plan.Design.Stages + 1);
        var shape = ResultStage.CodesOf(lanes * core.Plan.LaneCode, input.Tag);
        shape = regexes?.WithHits(shape) ?? shape;
        var stops = core.Stops(core.Plan.MatcherLuts, shape, slack: stages);

        // The ready of the regexes' codes comes from logic, and must not leave the core.
        var hasSkid = regexes is not null && stops;
        var beats = hasSkid ? core.Skid(input, $"beat{suffix}") : input;
        beats = regexes is null ? beats : core.LookAhead(beats, regexes.Ahead, $"window{suffix}");
        var matched = AddFeeder(beats, stops ? shape : shape.Unstoppable());
        matched = stops ? matched : core.Elastic(matched, $"caught{suffix}", slack: stages);
        Output = regexes?.Connect(core, matched, suffix) ?? matched;
        Latency = (hasSkid ? 1 : 0) + stages + (stops ? 0 : Buffers.ElasticCycles) + (regexes?.Latency ?? 0);

        // The input register, the flags of each stage, and a gate for each code bit that tkeep masks.
        var own = new AreaEstimate((lanes * core.Plan.LaneCode) + 6, (8 * lanes) + stages);
        var flags = input.Tag.Bits + lanes + 1;
        core.Cost(fabric => [new("Pipeline", own + (flags * AreaEstimate.OfDelay(stages, fabric)))]);
    }

    public string Suffix { get; }

    public BeatStream Output { get; }

    public int Latency { get; }

    /// <summary>What joins it to the matcher, by the names of the ports of both.</summary>
    public List<Connection> Wires { get; } = [];

    private BeatStream AddFeeder(BeatStream beats, BeatStream shape)
    {
        var (lanes, stages, phase) = (core.Plan.Lanes, core.Plan.Design.Stages, beats.Tag.Find(ControlStage.Phase));
        var hits = shape.Find("hits");
        Wire?[] wires =
        [
            new("enable", null),
            new("step", stages + 1),
            new("clear", stages + 1),
            phase is null ? null : new("phase", stages + 1),
            new("data", beats["data"].Bits),
            hits is null ? null : new("present", beats["keep"].Bits),
            hits is null ? null : new("hits", hits.Bits),
            new("codes", shape["codes"].Bits),
            new("found", lanes),
        ];
        Wires.AddRange(wires.OfType<Wire>().Select(wire =>
            new Connection(wire.Name, new Tap(core.Top.NewWire(wire.Name + Suffix, wire.Width).Name))));

        var matched = core.Top.NewStream($"matched{Suffix}", shape);
        Parameters sizes = new()
        {
            ["LANES"] = lanes,
            ["LANE_CODE"] = core.Plan.LaneCode,
            ["STAGES"] = stages,
            ["TAG_BITS"] = beats.Tag.Bits,
        };
        sizes = hits is null
            ? sizes
            : sizes.With([new("AHEAD", beats["keep"].Bits - lanes), new("HIT_BITS", hits.Bits)]);
        var view = new { Stops = shape.Has("ready"), HasRegexes = hits is not null, Phase = phase };
        core.Use("common/pipeline");
        core.Place(
            new("stages/matching/feeder", view),
            sizes,
            [
                .. beats.Join("in", BeatStream.Packets),
                .. matched.Join("out", "codes found hits? tag last valid ready? room?"),
                .. Wires,
            ],
            $"feeder{Suffix}");
        return matched;
    }
}
