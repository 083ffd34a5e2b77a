using RuleFab.Engines;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Stages.Matching;

/// <summary>Matchers that take a beat in every cycle: one as wide as the bus, or replicas that share it.</summary>
internal sealed record MatchingStage : Stage
{
    public const int WidestBus = 64;

    [Setting("Narrower engines that share the bus, each taking whole packets", Min = 1, Max = 64)]
    public int Replicas { get; init; } = 1;

    [Setting("Bytes that can wait for each replica; best at twice the longest packet", Min = 16, Max = 1 << 20)]
    public int ReplicaBuffer { get; init; } = 4096;

    /// <summary>An engine's narrowest width that divides the bus and lets the replicas keep up with it.</summary>
    public int LanesFor(Engine engine, int bus)
    {
        List<int> divisors = [.. engine.Widths.Where(width => bus % width == 0).Order()];
        return divisors.FirstOrDefault(width => width * Replicas >= bus, divisors[^1]);
    }

    /// <summary>An engine that has only one width reaches the others through replicas.</summary>
    /// <returns>The bus's width, its replicas, and what to do if that width cannot be built.</returns>
    public (int Width, int Replicas, string? Remedy) BusFor(Engine engine, int? asked)
    {
        var isPast = engine.ReplicatesPastWidths && Replicas == 1 && asked > engine.Widths.Max();
        var narrowest = isPast ? engine.Widths.Max() : engine.Widths.Min();
        var width = asked ?? Math.Min(WidestBus, engine.Widths[0] * Replicas);
        if (Replicas == 1 && engine.Widths.Length > 1 && !isPast)
        {
            var widths = $"use {string.Join(", ", engine.Widths)} bytes a beat";
            return (width, 1, engine.Widths.Contains(width) ? null : widths);
        }

        var fits = width is > 0 and <= WidestBus && width % narrowest == 0;
        var multiples = $"use a multiple of {narrowest}, up to {WidestBus}";
        return (width, Replicas == 1 ? width / narrowest : Replicas, fits ? null : multiples);
    }

    public override bool IsIn(Blueprint core) => core.Design is LogicDesign or TableDesign { Stream: null };

    public override string? FaultIn(IStoredParts stored) =>
        ManifestRegex.AreSound(stored.Regexes ?? [], stored.Codes.Select(code => code.Code), stored.Control is not null)
            ? null
            : "its regexes are not all whole";

    public override IEnumerable<StageTraits> TraitsIn(IStoredParts stored)
    {
        if (stored.Regexes is [_, ..])
        {
            yield return RegexCodes.Traits;
        }

        if (stored.Settings.GetValueOrDefault("replicas", "1") != "1")
        {
            yield return Dispatcher.TraitsOf(sharesTables: stored.Control is not null);
        }
    }

    public override Loadable? LoadableIn(Design design) =>
        design is TableDesign { Stream: null } tables ? tables.Loadable : null;

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var matchers = Matchers.Of(core);
        var coded = Replicas == 1
            ? matchers.Connect([input])[0]
            : new Dispatcher(core, ReplicaBuffer).Connect(input, matchers);
        RegexCodes.Of(core.Plan)?.Describe(core);
        return later(coded);
    }
}
