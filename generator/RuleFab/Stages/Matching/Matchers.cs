using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Rtl.Views;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Matching;

/// <summary>The copies of a design's matcher, each with what feeds it and what takes its codes.</summary>
internal abstract class Matchers(CoreBuilder core)
{
    protected CoreBuilder Core => core;

    protected Blueprint Plan => core.Plan;

    /// <summary>Null if the matcher gives only codes.</summary>
    protected RegexCodes? Regexes => RegexCodes.Of(Plan);

    /// <summary>The signals of a beat of codes, as one of these gives it.</summary>
    public BeatStream CodesOf(int lanes, Layout tag)
    {
        var codes = ResultStage.CodesOf(lanes * Plan.LaneCode, tag);
        return Regexes is null ? codes : codes.With(new("more"));
    }

    public static Matchers Of(CoreBuilder core) => core.Plan.Design is LogicDesign logic
        ? new LogicMatchers(core, logic)
        : new TableMatchers(core, (TableDesign)core.Plan.Design);

    /// <summary>Gives a stream of codes for each stream of bytes.</summary>
    public List<BeatStream> Connect(List<BeatStream> inputs)
    {
        List<Feeder> feeders =
            [.. inputs.Select((input, index) => new Feeder(core, Regexes, input, inputs.Count == 1 ? "" : $"{index}"))];
        core.Latency += feeders[0].Latency;
        Place(feeders);
        return feeders.ConvertAll(feeder => feeder.Output);
    }

    protected abstract void Place(List<Feeder> feeders);
}

internal sealed class LogicMatchers(CoreBuilder core, LogicDesign design) : Matchers(core)
{
    protected override void Place(List<Feeder> feeders)
    {
        var (lanes, ahead) = (Plan.Lanes, Regexes?.Ahead ?? 0);
        var view = new
        {
            Arch = Plan.Engine.Name,
            Plan.HasTables,
            HasRegexes = Regexes is not null,
            design.Stages,
            LaneHigh = lanes - 1,
            DataHigh = (8 * (lanes + ahead)) - 1,
            PresentHigh = lanes + ahead - 1,
            HitsHigh = (lanes * design.Regexes.Length) - 1,
            CodesHigh = (lanes * Plan.LaneCode) - 1,
            Network = new NetworkView(Plan.Name, design.Netlist, design.CodeBits),
        };
        Core.Use(new HdlUnit("gates/matcher", view) { IsGateNetwork = true });
        feeders.ForEach(feeder => Core.PlaceMatcher([], feeder.Wires, feeder.Suffix));
        Core.TableCopies = feeders.Count;
        Core.Costliest = fabric => CostliestPatterns.OfLogic(Plan.Patterns, design, fabric);
        Core.Cost(fabric => NetlistCost.Of(design.Netlist, fabric, lanes).Parts.Select(part => feeders.Count * part));
    }
}

/// <summary>One of these may serve several streams from one copy of its tables.</summary>
internal sealed class TableMatchers(CoreBuilder core, TableDesign design) : Matchers(core)
{
    protected override void Place(List<Feeder> feeders)
    {
        var groups = feeders.Chunk(design.Streams).ToList();
        Core.Use(design, new { Engine = design.Model });
        foreach (var (index, served) in groups.Index())
        {
            var connections = Connection.SideBySide(served.Select(feeder => feeder.Wires));
            Core.PlaceMatcher(new() { ["STREAMS"] = served.Length }, connections, groups.Count == 1 ? "" : $"{index}");
        }

        Core.TableCopies = groups.Count;
        Core.Cost(fabric => groups.SelectMany(served => design.Cost?.Parts(fabric.LutInputs, served.Length) ?? []));
    }
}
