using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Codes;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines;

/// <summary>What an engine added to a network.</summary>
/// <param name="Hits">For each pattern, the signal that is true at its last byte.</param>
/// <param name="Figures">Its parts, counted.</param>
internal sealed record EngineLogic(IReadOnlyDictionary<Pattern, Signal> Hits, ImmutableArray<Figure> Figures);

/// <summary>The settings of an engine that is all one <see cref="GateNetwork"/>, and so needs no template.</summary>
internal abstract record LogicSettings : EngineSettings
{
    /// <summary>Each lane has the same gates at any width, so one lane's netlist tells the area at all.</summary>
    public virtual bool IsSameInEveryLane => true;

    public virtual RegexSettings ForRegexes() => new();

    public abstract EngineLogic Build(GateNetwork network, PatternSet patterns);

    public sealed override PatternSet AsMatched(PatternSet patterns) => patterns;

    public sealed override Design Compile(PatternSet patterns, int width)
    {
        HardwareLimits.CheckLogicPatternBytes(patterns.TotalBytes);
        var network = new GateNetwork(width);
        var logic = patterns.Count > 0 ? Build(network, patterns) : new(new Dictionary<Pattern, Signal>(), []);
        var regexes = RegexLogic.Build(network, patterns, ForRegexes());
        var codes = new MatchCodes(patterns);
        var netlist = MatchEncoder.Finish(network, codes, logic.Hits, [.. regexes.Hits]);
        return new LogicDesign(netlist)
        {
            Codes = codes.Groups.SelectMany(group => group).ToImmutableSortedDictionary(c => c.Code, c => c.Literal),
            CodeBits = codes.Width,
            LaneSlots = netlist.CodeBits.Length / codes.Width,
            Stages = netlist.Latency,
            Tables = [.. netlist.Roms.Select(rom => rom.Memory)],
            TableBits = netlist.TableBits,
            Hits = logic.Hits,
            Figures = [.. regexes.Figures, .. logic.Figures],
            Regexes = regexes.Plans,
            RegexHits = regexes.Plans.IsEmpty ? null : new(
                [.. regexes.Plans.Select((plan, index) => (index + 1, plan))],
                regexes.Plans.Length,
                Math.Max(1, netlist.LookAhead)),
        };
    }
}
