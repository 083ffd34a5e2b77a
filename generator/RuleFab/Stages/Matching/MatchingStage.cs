using RuleFab.Engines;
using RuleFab.Rtl.Structure;

namespace RuleFab.Stages.Matching;

/// <summary>Matchers that take a beat in every cycle: one as wide as the bus, or replicas that share it.</summary>
internal sealed record MatchingStage : Stage
{
    [Setting("Narrower engines that share the bus, each taking whole packets", Min = 1, Max = 64)]
    public int Replicas { get; init; } = 1;

    [Setting("Bytes that can wait for each replica; best at twice the longest packet", Min = 16, Max = 1 << 20)]
    public int ReplicaBuffer { get; init; } = 4096;

    public override bool IsIn(Blueprint core) => core.Design is LogicDesign or TableDesign { Stream: null };

    public override Loadable? LoadableIn(Design design) =>
        design is TableDesign { Stream: null } tables ? tables.Loadable : null;

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var matchers = Matchers.Of(core);
        var coded = Replicas == 1
            ? matchers.Connect([input])[0]
            : new Dispatcher(core, ReplicaBuffer).Connect(input, matchers);
        if (core.Plan.Design is LogicDesign { Regexes.IsEmpty: false } logic)
        {
            new RegexCodes(logic, core.Plan.Lanes).Describe(core);
        }

        return later(coded);
    }
}
